"""Records whose surface is known exactly, for the tests of the analysis."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import raschii
import xarray as xr

from nearshore.theory.linear import DENSITY, GRAVITY

DATA = Path(__file__).parents[1] / "data" / "reconstruction"
EULER = {"windsea": (8.02, 3.0, 7.0), "deep": (13.12, 0.6, 13.0), "shallow": (7.23, 0.69, 13.0)}


def record(values, rate=4.0):
    time = np.arange(len(values)) / rate
    return xr.DataArray(np.asarray(values), coords={"time": time}, attrs={"units": "m"})


def white_noise(seed, count=4096, rate=4.0):
    return record(np.random.default_rng(seed).normal(size=count), rate)


@cache
def euler(name):
    table = pd.read_csv(DATA / f"euler_{name}.csv.gz")
    depth, sensor_height, peak_period = EULER[name]
    return xr.Dataset(
        {
            "eta": record(table["surface_m"]),
            "pressure": record(table["pressure_Pa"]),
            "velocity": record(table["u_m_s"]),
            "depth": depth,
            "sensor_height": sensor_height,
        },
        attrs={"peak_period": peak_period},
    )


@cache
def steady_wave(height, length, depth, sensor_height, periods=20.3):
    """A stream-function wave from raschii, with its pressure by Bernoulli's equation."""
    wave = raschii.FentonWave(height, depth, length, N=20, g=GRAVITY)
    samples = 64
    x = -length * np.arange(samples) / samples
    level = wave.surface_elevation(x)
    u, w = wave.velocity(x, np.full(samples, sensor_height)).T
    at_crest = wave.velocity(x[:1], level[:1] - 1e-9)[0, 0]
    kinetic = ((at_crest - wave.c) ** 2 - (u - wave.c) ** 2 - w**2) / 2
    pressure = DENSITY * (GRAVITY * (level[0] - sensor_height) + kinetic)
    series = {"eta": level - depth, "pressure": pressure, "velocity": u}
    count, rate = round(periods * samples), samples * wave.c / length
    return xr.Dataset(
        {name: record(np.resize(values, count), rate) for name, values in series.items()},
        attrs={"speed": wave.c},
    )
