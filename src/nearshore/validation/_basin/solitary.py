"""Solitary waves that run up a plane beach, and round a conical island."""

from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr

from nearshore._variables import attributes
from nearshore.validation import _synolakis
from nearshore.validation._case import Case, Quantity, Simulate, side_by_side

_DEPTH, _CENTRE, _TOE, _SLOPE = 0.32, (12.96, 13.80), 3.6, 0.25  # of the island (m)
# The four gauges stood half a length of the nominal wave before the toe (m).
_INCIDENT_X = {"A": 5.76, "B": 6.82, "C": 7.56}
_LEAD, _DURATION = 4.0, 13.0  # seconds before the crest passes them, and in all
_HALF_WIDTH = 7.0  # m; echoes from the sides come after the crests and the runup
_PLANE_BEACH = replace(_synolakis.case("basin", "boussinesq"), tuned=True)


def _on_a_smooth_beach(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
    smooth = {"physics": {"roughness": 1e-5}}
    return _PLANE_BEACH.compare(measured, lambda recipe: simulate(recipe | smooth))


def _island(measured: xr.Dataset, simulate: Simulate, case: str) -> xr.Dataset:
    measured = measured.sel(case=case, drop=True)
    crests = measured.eta.max("time")[measured.x.notnull()]
    incident = _incident_wave(measured)
    x = np.arange(_INCIDENT_X[case], 17.0, 0.025)
    y = _CENTRE[1] + np.linspace(-_HALF_WIDTH, _HALF_WIDTH, 561)
    radius = np.hypot(x - _CENTRE[0], y[:, None] - _CENTRE[1])
    depth = _DEPTH - _SLOPE * np.clip(_TOE - radius, 0, 2.5)
    recipe = {
        "model": "boussinesq",
        "duration": _DURATION,
        "bed": {"file": xr.Dataset({"depth": (("y", "x"), depth)}, {"x": x, "y": y})},
        "grid": {"dx": 0.05, "width": 2 * _HALF_WIDTH},
        "waves": {"kind": "series", "file": incident},
        "physics": {"sponge": 2.0},
        "output": {"rate": 25.0, "gauges": np.c_[crests.x, crests.y].tolist()},
    }
    run = simulate(recipe)
    runup = measured.runup.dropna("angle")
    observed = xr.Dataset({"crest": crests.assign_attrs(attributes("crest")), "runup": runup})
    observed = observed.reset_coords(drop=True)
    found = {
        "crest": run.eta.max("time").values,
        "runup": _round_the_island(run, runup.angle.values),
    }
    return side_by_side(observed, observed.copy(data=found))


def _incident_wave(measured: xr.Dataset) -> xr.Dataset:
    """Return the mean of the four gauges before the island, up to where it falls to still water.

    It is narrower than a true solitary wave of its height. Later the gauges hear the island's echo.
    """
    eta = measured.eta.isel(gauge=measured.x.isnull()).mean("gauge")
    eta = eta.rolling(time=2).mean()  # the gauges hum at half their sampling rate
    start = float(eta.idxmax()) - _LEAD
    eta = eta.sel(time=slice(start, start + _DURATION + 1))
    above = eta.time[eta <= 0].values - (start + _LEAD)
    first, last = start + _LEAD + above[above < 0].max(), start + _LEAD + above[above > 0].min()
    pulse = eta.where((eta.time > first) & (eta.time < last), 0.0)
    return xr.Dataset({"eta": ("time", pulse.values)}, {"time": eta.time.values - start})


def _round_the_island(run: xr.Dataset, angles: np.ndarray) -> np.ndarray:
    """Return the highest level (m) of the water in the last cells that it reached, on each ray."""
    radius = np.arange(0, _TOE, 0.01)
    turn = np.radians(angles)[:, None]
    x, y = _CENTRE[0] - radius * np.cos(turn), _CENTRE[1] - radius * np.sin(turn)
    place = {name: xr.DataArray(values) for name, values in {"x": x, "y": y}.items()}
    highest = run.eta_max.sel(place, method="nearest").values
    return highest[np.arange(angles.size), np.isfinite(highest).argmax(axis=1)]


def _island_case(case: str) -> Case:
    return Case(
        f"basin_conical_island_{case.lower()}",
        f"A solitary wave round a conical island (Briggs et al. 1995, case {case}): 5 cm cells",
        "conical_island",
        partial(_island, case=case),
        (
            Quantity("crest", "Crest", over="each"),
            Quantity("runup", "Runup"),
        ),
        tuned=False,
        scatter=0.1,
    )


CASES = (
    _PLANE_BEACH,
    replace(
        _PLANE_BEACH,
        name="basin_synolakis_smooth",
        title="Solitary waves on a 1:19.85 beach (Synolakis 1987), with a roughness of 0.01 mm",
        compare=_on_a_smooth_beach,
        long=True,
        scatter=0.15,
    ),
    *map(_island_case, _INCIDENT_X),
)
