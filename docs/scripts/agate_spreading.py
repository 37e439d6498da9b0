"""Does the spread of real waves explain why the flume's infragravity waves are too high at Agate?

The basin, which can have directions, runs the storm twice: with long crests, and with a spread.
That spread is not fitted to any height. It is the one at which the swell has as little cross-shore
velocity as was measured at the outer station, beside what it has in the flume.
"""

import numpy as np
import pandas as pd
import xarray as xr

from nearshore import datasets
from nearshore.analysis import spectra
from nearshore.validation._flume import agate
from nearshore.validation._running import simulate

INFRAGRAVITY, SWELL, SEA_SWELL = (0.004, 0.04), (0.04, 0.12), (0.04, 0.25)  # Hz
LINES = 0.0, 250.0, 500.0, 750.0  # of gauges, along a shore of 1 km


def height(records, band):
    return 4 * spectra.band_pass(records, *band).std("time").values


def velocity_over_surface(station):
    return height(station.velocity, SWELL) / height(station.eta, SWELL)


def basin(measured, stations, spread):
    """Return the infragravity Hm0 (m) at the stations, under the measured sea-swell alone."""
    density = spectra.spectrum(measured.eta.isel(x=0, drop=True), 256).drop_attrs()
    recipe = {
        "model": "boussinesq",
        "spin_up": 400.0,
        "duration": 1500.0,
        "bed": agate.recipe(measured)["bed"],
        "grid": {"dx": 2.0, "dx_offshore": 3.0},
        "waves": {"kind": "spectrum", "band": SEA_SWELL, "spread": spread},
        "output": {"rate": 2.0, "gauges": stations.tolist()},
    }
    recipe["waves"]["file"] = xr.Dataset({"density": density.sel(frequency=slice(*SEA_SWELL))})
    if spread:
        recipe["grid"] |= {"dy": 10.0, "width": 1000.0}
        recipe["output"]["gauges"] = [[x, y] for x in stations for y in LINES]
    heights = height(simulate(recipe).eta, INFRAGRAVITY).reshape(stations.size, -1)
    return np.sqrt(np.mean(heights**2, axis=1))


if __name__ == "__main__":
    measured = datasets.load("agate_storm")
    stations = measured.x[measured.eta.notnull().all("time") & (measured.depth > 0)].values
    recipe = agate.recipe(measured)
    recipe["output"] |= {"gauges": stations.tolist(), "variables": ["eta", "velocity"]}
    flume = simulate(recipe)
    seen = measured.sel(x=stations, time=slice(recipe["spin_up"], None))

    # Under a normal distribution of directions, the mean of cos²θ is (1 + exp(−2σ²)) / 2.
    share = (velocity_over_surface(seen.isel(x=0)) / velocity_over_surface(flume.isel(x=0))) ** 2
    spread = round(float(np.degrees(np.sqrt(-np.log(2 * share - 1) / 2))))
    ratios = {
        "measured over the flume": height(seen.eta, INFRAGRAVITY) / height(flume.eta, INFRAGRAVITY),
        f"basin, {spread}° over 0°": basin(measured, stations, spread)
        / basin(measured, stations, 0),
    }
    print(pd.DataFrame(ratios, pd.Index(stations.round(), name="x (m)")).T.round(2))
