"""The potential-flow tank against laboratory flumes."""

from functools import partial
from typing import Any

import xarray as xr

from nearshore.validation._case import (
    HARMONICS,
    Case,
    Quantity,
    Simulate,
    changed,
    harmonic_amplitudes,
    side_by_side,
)

_LAMINAR = {"friction": "laminar", "flume_width": 0.8}


def _submerged_bar(measured: xr.Dataset, simulate: Simulate, physics: dict[str, Any]) -> xr.Dataset:
    """Send in the wave that gives the measured height at the two gauges before the bar.

    That is 8% over the nominal 0.02 m. The gauges also feel the bar's reflection, so a first run
    finds how much they read for a given wave.
    """
    period, nominal = 2.02, 0.02
    recipe = {
        "model": "potential_flow",
        "spin_up": 40.0,
        "duration": 5 * period,
        "bed": {"x": [22, 26, 32, 34, 37, 42], "depth": [0.4, 0.4, 0.1, 0.1, 0.4, 0.4]},
        "grid": {"dx": 0.025, "scheme": "merson"},
        "waves": {"kind": "regular", "height": nominal, "period": period},
        "physics": physics,
        "output": {"rate": 20.0, "gauges": measured.x.values.tolist()},
    }
    wanted, trial = (harmonic_amplitudes(run, period) for run in (measured, simulate(recipe)))
    gain = wanted["first"].sel(x=slice(26)).mean() / trial["first"].sel(x=slice(26)).mean()
    run = simulate(changed(recipe, waves={"height": round(nominal * float(gain), 5)}))
    return side_by_side(wanted, harmonic_amplitudes(run, period))


def _bar(suffix: str, title: str, physics: dict[str, Any], tuned: bool = False) -> Case:
    return Case(
        f"tank_submerged_bar{suffix}",
        f"Regular waves over a bar (Luth et al. 1994, case A): {title}",
        "submerged_bar",
        partial(_submerged_bar, physics=physics),
        tuple(Quantity(name, f"{name.title()} harmonic", over=0.01) for name in HARMONICS),
        tuned=tuned,
    )


CASES = (
    _bar("", "laminar bed and walls", _LAMINAR),
    # The film has no coefficient, but it was added because the first case damps too little.
    _bar("_film", "laminar bed, walls and film", _LAMINAR | {"surface_film": True}, tuned=True),
    _bar("_inviscid", "no friction", {}),
)
