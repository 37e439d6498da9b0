"""Waves that break on a beach, and the longshore current that they drive."""

from functools import partial

import numpy as np
import xarray as xr

from nearshore.theory.linear import wavenumber
from nearshore.validation import _mase_kirby
from nearshore.validation._case import Case, Quantity, Simulate, side_by_side


def _hansen_svendsen(measured: xr.Dataset, simulate: Simulate, dx: float) -> xr.Dataset:
    period = 3.33
    recipe = {
        "model": "boussinesq",
        "spin_up": 12 * period,
        "duration": 6 * period,
        "bed": {"x": [0, 14], "depth": [0.36, 0.36 - 14 * 0.0292]},
        "grid": {"dx": dx},
        "waves": {"kind": "regular", "height": 0.041, "period": period},
        "output": {"rate": 2.0, "gauges": measured.x.values.tolist()},
    }
    simulated = simulate(recipe)[["hrms", "setup"]].rename(hrms="height")
    return side_by_side(measured[["height", "setup"]], simulated)


def _lstf(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
    """Start at the outermost gauge, with its Hm0. The measured Hrms is Hm0/√2, and so is ours."""
    means = measured[["hm0", "hrms", "v", "setup"]].mean("y", keep_attrs=True)
    x = np.r_[means.x[0], measured.bed_x[measured.bed_x > means.x[0]]]
    depth = np.interp(x, measured.bed_x, measured.depth)
    period, direction = 1.5, 10.0
    # One crest of the peak period fits along the shore.
    width = 2 * np.pi / float(wavenumber(1 / period, depth[0]) * np.sin(np.radians(direction)))
    waves = {"kind": "tma", "height": float(means.hm0[0]), "period": period, "direction": direction}
    recipe = {
        "model": "boussinesq",
        "spin_up": 270.0,  # the current takes minutes to settle
        "duration": 170.0,  # the sea repeats after about as long
        "bed": {"x": x.tolist(), "depth": depth.tolist()},
        "grid": {"dx": 0.05, "dx_offshore": 0.08, "dy": width / 32, "width": width},
        "waves": waves | {"frequencies": 160, "directions": 1},
        "output": {"rate": 4.0, "gauges": [[x[0], 0]]},
    }
    run = simulate(recipe)[["hm0", "v_mean", "setup"]].mean("y").interp(x=means.x)
    simulated = xr.Dataset({"hrms": run.hm0 / np.sqrt(2), "v": run.v_mean, "setup": run.setup})
    return side_by_side(means[["hrms", "v", "setup"]], simulated)


def _plunging(suffix: str, dx: float) -> Case:
    return Case(
        f"basin_hansen_svendsen{suffix}",
        f"Plunging waves (Hansen and Svendsen 1979): {100 * dx:g} cm cells",
        "hansen_svendsen",
        partial(_hansen_svendsen, dx=dx),
        (
            Quantity("height", "Wave height"),
            Quantity("setup", "Set-up", over=None),
        ),
        tuned=True,
        long=dx < 0.02,
    )


CASES = (
    _plunging("_coarse", 0.05),
    _plunging("", 0.025),
    _plunging("_fine", 0.0125),
    _mase_kirby.case("basin", "boussinesq", {"dx": 0.025}, "2.5 cm cells"),
    Case(
        "basin_lstf",
        "Oblique waves and their longshore current (LSTF, test 1, case 3)",
        "lstf",
        _lstf,
        (
            Quantity("hrms", "Hrms", over=None),
            Quantity("v", "Longshore current", over=None),
            Quantity("setup", "Set-up", over=None),
        ),
        tuned=True,
        scatter=0.15,
    ),
)
