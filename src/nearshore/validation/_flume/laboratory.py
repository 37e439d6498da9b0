"""Regular and irregular waves in small flumes."""

from functools import partial

import xarray as xr

from nearshore.validation import _mase_kirby
from nearshore.validation._case import (
    HARMONICS,
    Case,
    Quantity,
    Simulate,
    harmonic_amplitudes,
    side_by_side,
)


def _submerged_bar(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
    recipe = {
        "model": "nonhydrostatic",
        "spin_up": 40.0,
        "duration": 10.1,
        "bed": {"x": [0, 26, 32, 34, 37, 45], "depth": [0.4, 0.4, 0.1, 0.1, 0.4, 0.4]},
        "grid": {"dx": 0.02, "layers": 3},
        "waves": {"kind": "regular", "height": 0.02, "period": 2.02},
        "output": {"rate": 20.0, "gauges": measured.x.values.tolist()},
    }
    return side_by_side(
        harmonic_amplitudes(measured, 2.02), harmonic_amplitudes(simulate(recipe), 2.02)
    )


def _hansen_svendsen(
    measured: xr.Dataset, simulate: Simulate, dx: float, layers: int
) -> xr.Dataset:
    period, waves = 3.33, 5
    recipe = {
        "model": "nonhydrostatic",
        "spin_up": 30.0,
        "duration": waves * period,
        "bed": {"x": [-2, 0, 15], "depth": [0.36, 0.36, 0.36 - 15 * 0.0292]},
        "grid": {"dx": dx, "layers": layers},
        "waves": {"kind": "regular", "height": 0.041, "period": period},
        "output": {"rate": 50.0, "gauges": measured.x.values.tolist()},
    }
    eta = simulate(recipe).eta
    each = eta.coarsen(time=eta.sizes["time"] // waves, boundary="trim").construct(
        time=("wave", "phase")
    )
    height = (each.max("phase") - each.min("phase")).mean("wave")
    simulated = xr.Dataset({"height": height, "setup": eta.mean("time")})
    return side_by_side(measured[["height", "setup"]], simulated)


def _plunging(suffix: str, dx: float, layers: int) -> Case:
    return Case(
        f"flume_hansen_svendsen{suffix}",
        f"Plunging waves (Hansen and Svendsen 1979): {100 * dx:g} cm cells, {layers} layers",
        "hansen_svendsen",
        partial(_hansen_svendsen, dx=dx, layers=layers),
        (
            Quantity("height", "Wave height"),
            Quantity("setup", "Set-up", over=None),
        ),
        tuned=True,
    )


CASES = (
    Case(
        "flume_submerged_bar",
        "Regular waves over a bar (Luth et al. 1994, case A): 2 cm cells, 3 layers",
        "submerged_bar",
        _submerged_bar,
        tuple(Quantity(name, f"{name.title()} harmonic", over=0.01) for name in HARMONICS),
        tuned=False,
    ),
    _plunging("_coarse", 0.05, 3),
    _plunging("", 0.025, 3),
    _plunging("_fine", 0.0125, 3),
    _plunging("_ten_layers", 0.025, 10),
    _mase_kirby.case("flume", "nonhydrostatic", {"dx": 0.02, "layers": 3}, "2 cm cells, 3 layers"),
)
