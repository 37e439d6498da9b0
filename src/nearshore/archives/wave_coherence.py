"""What the archives of the coherence paper keep of a run of the basin."""

import math
import tomllib

import xarray as xr

from nearshore.errors import InputError
from nearshore.models.boussinesq import Sea, incident_sea
from nearshore.theory.wavemaker_pattern import height_pattern

__all__ = ["linear_height", "reduce", "sea"]

_MOST_SHORE_LINES = 48
_WAVE_MAPS = ["depth", "hm0", "hrms", "eta_final"]
_FLOW_MAPS = ["setup", "u_mean", "v_mean", "vorticity_mean", "vorticity_std"]
_GAUGE_STEP, _RUNUP_STEP = 1 / 500, 1 / 150  # of the wave height: rounding adds under 0.01%


def reduce(run: xr.Dataset) -> xr.Dataset:
    """Keep the gauges, the maps, and the runup by ``shore`` on at most 48 lines.

    The maps of the mean flow are dropped from a level bed. An archive is returned as it is, and
    of several realisations the first is taken.
    """
    if run.attrs.get("reduction"):
        return run
    if "hrms" not in run or "y" not in run.hrms.dims:
        raise InputError("This needs a run of model = 'boussinesq' with a grid.width.")
    run = run.isel(realisation=0, drop=True, missing_dims="ignore")
    level = float(run.depth.max() - run.depth.min()) < 1e-6
    kept = run[["eta", *_WAVE_MAPS, *([] if level else _FLOW_MAPS)]].load()
    kept.eta.encoding = {"scale_factor": _GAUGE_STEP * run.wave_height}
    if "runup" in run:
        every = math.ceil(run.y.size / _MOST_SHORE_LINES)
        kept["runup"] = run.runup.load()[:, ::every].rename(y="shore")
        kept.runup.encoding = {"scale_factor": _RUNUP_STEP * run.wave_height}
    return kept


def sea(run: xr.Dataset) -> Sea:
    """Return the waves that drove a run, from the recipe that it carries."""
    return incident_sea(tomllib.loads(run.attrs["recipe"]), quiet=True)


def linear_height(run: xr.Dataset, every: int = 1) -> xr.DataArray:
    """Return linear theory's Hrms (m) for the waves and the record of a run over a level bed.

    It is found at every ``every``-th x of the run's grid.
    """
    waves, recipe, x = sea(run), tomllib.loads(run.attrs["recipe"]), run.x[::every]
    record = recipe["duration"], recipe.get("spin_up", 0)
    return height_pattern(waves.waves, waves.depth, x - x[0], run.y, *record).assign_coords(x=x)
