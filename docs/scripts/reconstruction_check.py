"""Print the errors of every reconstruction under waves from the potential-flow tank.

None of these seas was used in choosing the constants of the method. It takes a few minutes.
"""

import warnings

import pandas as pd
import xarray as xr

from nearshore import models
from nearshore.analysis import reconstruction
from nearshore.errors import NearshoreWarning
from nearshore.theory import linear

# Depth (m), peak period (s), significant height (m), sensor height (m).
SEAS = [(4.0, 12.0, 0.8, 0.3), (9.0, 11.0, 1.8, 0.5), (6.0, 6.5, 0.9, 1.5), (16.0, 10.0, 2.0, 6.0)]


def simulate(depth: float, period: float, height: float, sensor_height: float) -> xr.Dataset:
    length = float(period * linear.phase_speed(1 / period, depth))
    recipe = {
        "model": "potential_flow",
        "duration": 90 * period,
        "spin_up": 12 * period,
        "seed": 1,
        "bed": {"x": [0, 3 * length], "depth": [depth, depth]},
        "grid": {"dx": length / 64, "scheme": "rk4"},
        "zones": {"absorption": 4 * length},
        "waves": {"kind": "jonswap", "height": height, "period": period},
        "output": {
            "rate": 4.0,
            "gauges": [2 * length],
            "variables": ["eta", "pressure"],
            "sensor_height": sensor_height,
        },
    }
    return models.run(recipe).squeeze(drop=True)


def errors(depth: float, period: float, height: float, sensor_height: float) -> dict:
    sea = simulate(depth, period, height, sensor_height)
    row = {"h": depth, "Tp": period, "Hs": height, "δ": sensor_height}
    for method in ("transfer-function", "weakly-dispersive", "nonlinear", "auto"):
        eta = reconstruction.from_pressure(sea["pressure"], None, sensor_height, method)
        error = reconstruction.errors(eta, sea["eta"], 0.6 / period, 5.5 / period, margin=60)
        row[method] = f"{error.rms:.1f}, {error.skewness:+.0f}, {error.crest:+.1f}"
    return row | {"Ursell": round(eta.ursell, 2)}


if __name__ == "__main__":
    warnings.simplefilter("ignore", NearshoreWarning)
    print(pd.DataFrame([errors(*sea) for sea in SEAS]).to_string(index=False))
