"""Irregular waves on a 1:20 slope, which the flume and the basin both repeat."""

from typing import Any

import xarray as xr

from nearshore.analysis import statistics
from nearshore.validation._case import Case, Quantity, Simulate, side_by_side

_SPIN_UP, _DURATION = 20.0, 700.0


def case(solver: str, model: str, grid: dict[str, Any], cells: str) -> Case:
    """Return the case of one solver, driven by the record of the gauge at the toe."""

    def compare(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
        recipe = {
            "model": model,
            "spin_up": _SPIN_UP,
            "duration": _DURATION,
            "bed": {"x": [0, 11], "depth": [0.47, -0.08]},
            "grid": grid,
            "waves": {"kind": "series", "file": measured[["eta"]].isel(depth=0, drop=True)},
            "output": {"rate": 20.0, "gauges": (20 * (0.47 - measured.depth.values)).tolist()},
        }
        simulated = simulate(recipe).eta.rename(x="depth")
        same_time = measured.eta.sel(time=slice(_SPIN_UP, _SPIN_UP + _DURATION))
        return side_by_side(_height_and_shape(same_time), _height_and_shape(simulated))

    return Case(
        f"{solver}_mase_kirby",
        f"Irregular waves on a 1:20 slope (Mase and Kirby 1992): {cells}",
        "mase_kirby",
        compare,
        (
            Quantity("hm0", "Hm0"),
            Quantity("skewness", "Skewness", over=None),
            Quantity("asymmetry", "Asymmetry", over=None),
        ),
        tuned=True,
        scatter=0.15,
    )


def _height_and_shape(eta: xr.DataArray) -> xr.Dataset:
    return xr.Dataset(
        {
            "hm0": (4 * eta.std("time")).drop_attrs(deep=False),
            "skewness": statistics.skewness(eta),
            "asymmetry": statistics.asymmetry(eta),
        }
    )
