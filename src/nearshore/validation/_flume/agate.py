"""An hour of a storm and of a calm day on Agate Beach."""

import numpy as np
import xarray as xr

from nearshore._variables import describe
from nearshore.analysis import spectra
from nearshore.theory.linear import GRAVITY, pressure_response, wavenumber
from nearshore.validation._case import Case, Quantity, Simulate, side_by_side

_BANDS = {"hm0_ss": (0.04, 0.25), "hm0_ig": (0.004, 0.04)}  # Hz; the records hold no higher ones
_SPIN_UP = 300.0


def recipe(measured: xr.Dataset) -> dict:
    """Send in the shoreward waves of the outer station. Record there and all along the beach."""
    gauges = np.union1d(measured.x, np.arange(float(measured.x[0]), -379, 20))
    bed = {"x": measured.profile_x, "depth": measured.profile_depth}
    return {
        "model": "nonhydrostatic",
        "spin_up": _SPIN_UP,
        "duration": float(measured.time[-1]) - _SPIN_UP,
        "bed": {key: column.values.tolist() for key, column in bed.items()},
        "grid": {"dx": 1.0, "layers": 3},
        "waves": {"kind": "series", "file": _shoreward_waves(measured.isel(x=0, drop=True))},
        "output": {"rate": 2.0, "gauges": gauges.tolist(), "variables": ["eta", "u"]},
    }


def _compare(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
    """Compare at the stations that worked, below still water."""
    eta = measured.eta[measured.eta.notnull().all("time") & (measured.depth > 0)]
    simulated = simulate(recipe(measured)).eta.sel(x=eta.x)
    return side_by_side(_heights(eta.sel(time=slice(_SPIN_UP, None))), _heights(simulated))


def _shoreward_waves(station: xr.Dataset) -> xr.Dataset:
    """Average the surface with that which linear theory gives for the velocity at the bed."""
    depth, count = float(station.depth), station.sizes["time"]
    frequency = np.fft.rfftfreq(count, 1 / spectra.sampling_rate(station))
    known = (frequency > 0) & (frequency <= _BANDS["hm0_ss"][1])
    k = wavenumber(frequency[known], depth)
    per_velocity = 2 * np.pi * frequency[known] / (GRAVITY * k * pressure_response(k, depth, 0.0))
    eta, velocity = np.fft.rfft([station.eta, station.velocity])
    shoreward = np.zeros_like(eta)
    shoreward[known] = (eta[known] + per_velocity * velocity[known]) / 2
    return describe(
        xr.Dataset({"eta": ("time", np.fft.irfft(shoreward, count))}, {"time": station.time})
    )


def _heights(eta: xr.DataArray) -> xr.Dataset:
    heights = {name: 4 * spectra.band_pass(eta, *band).std("time") for name, band in _BANDS.items()}
    return xr.Dataset(heights).drop_attrs()


CASES = tuple(
    Case(
        f"flume_agate_{day}",
        f"Agate Beach, the {day} hour of 2013: 1 m cells, 3 layers",
        f"agate_{day}",
        _compare,
        (
            Quantity("hm0_ss", "Sea-swell Hm0"),
            Quantity("hm0_ig", "Infragravity Hm0"),
        ),
        tuned=False,
        long=True,
        scatter=0.15,
    )
    for day in ("storm", "calm")
)
