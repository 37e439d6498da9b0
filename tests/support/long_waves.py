"""Flows whose energy balance is known, and a SWASH run."""

from pathlib import Path

import numpy as np
import xarray as xr

from nearshore.theory.linear import GRAVITY

SWASH = Path(__file__).parents[1] / "data" / "swash_slope30"


def seconds(duration=800.0, rate=4.0):
    return np.arange(round(duration * rate)) / rate


def as_run(time, x, eta, u, depth, bed_stress=0.0):
    """Wrap arrays by (time, x) as a run with a peak period of 10 s."""
    records = {"eta": eta, "u": u, "bed_stress": bed_stress + 0 * u}
    run = xr.Dataset(
        {name: (("time", "x"), values) for name, values in records.items()},
        {"time": time, "x": x},
        {"peak_period": 10.0},
    )
    return run.assign(depth=("x", depth + 0.0 * x))


def progressive(waves, depth=4.0, x=None, time=None):
    """Return linear long waves, each (amplitude, frequency, phase, direction)."""
    x = np.arange(6.0) if x is None else x
    time = seconds() if time is None else time
    speed = np.sqrt(GRAVITY * depth)
    eta = u = 0
    for amplitude, frequency, phase, direction in waves:
        wave = amplitude * np.cos(
            2 * np.pi * frequency * (time[:, None] - direction * x / speed) + phase
        )
        eta, u = eta + wave, u + direction * wave * speed / depth
    return as_run(time, x, eta, u, depth)


def simple_wave(x, scale=1.0, depth=4.0):
    """Return Riemann's exact solution for two wave trains and a long wave, before they break."""
    time = seconds()
    still = np.sqrt(GRAVITY * depth)
    trains = [(0.25, 0.09, 0.0), (0.2, 0.11, 0.4), (0.08, 0.02, 1.0)]
    u = np.zeros((time.size, x.size))
    for _ in range(40):  # u is constant along the characteristic dx/dt = c₀ + 3u/2
        left_at = time[:, None] - x / (still + 1.5 * u)
        u = scale * sum(a * np.cos(2 * np.pi * f * left_at + phase) for a, f, phase in trains)
    return as_run(time, x, (still + u / 2) ** 2 / GRAVITY - depth, u, depth)


def swash_run():
    return xr.load_dataset(SWASH / "run.nc")
