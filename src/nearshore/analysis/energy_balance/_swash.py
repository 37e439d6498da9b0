"""The runup spectrum that goes with a balance (Rijnsdorp et al. 2022, Figure 1)."""

import numpy as np
import xarray as xr

from nearshore.analysis import runup, spectra
from nearshore.analysis.energy_balance._fourier import Blocks
from nearshore.analysis.energy_balance._transect import Transect
from nearshore.theory.linear import Array


def swash(run: xr.Dataset, transect: Transect, blocks: Blocks) -> xr.Dataset:
    """Return the runup of the first realisation and the spectrum of all, if the run shows it.

    That is its own ``runup``, or else the water's edge if it stays within the transect.
    """
    if "runup" in run and "time" in run["runup"].dims:
        records = run["runup"].transpose(..., "time").values.reshape(-1, transect.samples)
    else:
        records = _water_edge(transect, blocks.step)
    if not np.isfinite(records).all():
        return xr.Dataset()
    time = np.arange(transect.samples) / transect.rate
    record = xr.DataArray(records, {"time": time}, ("realisation", "time"))
    spectrum = spectra.spectrum(record, blocks.size / blocks.rate, detrend="constant")
    return xr.Dataset(
        {
            "runup": ("runup_time", records[0]),
            "runup_spectrum": ("frequency", spectrum.mean("realisation").values),
        },
        {"runup_time": time},
    )


def _water_edge(transect: Transect, step: int) -> Array:
    cells = slice(np.flatnonzero(transect.wet)[-1], transect.x.size)
    if cells.stop - cells.start < 2:
        return np.full(1, np.nan)
    depth = xr.DataArray(transect.depth[cells], dims="x")
    edges = [
        runup.from_surface(xr.DataArray(tile.eta, dims=("time", "x")), depth, transect.dry_depth)
        for member in range(transect.realisations)
        for tile in transect.tiles(member, cells, step, transect.samples)
    ]
    return np.concatenate(edges).reshape(transect.realisations, -1)
