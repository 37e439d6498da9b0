"""The validation cases of the basin, shared by its tests and the figures of its page."""

import numpy as np
import xarray as xr

from nearshore import models
from nearshore.analysis.statistics import asymmetry, skewness
from nearshore.theory.linear import GRAVITY, wavenumber


def recipe(**changes):
    """Small regular waves over a flat bed; a table given here adds to the one below."""
    base = {
        "model": "boussinesq",
        "duration": 24.0,
        "spin_up": 90.0,
        "bed": {"x": [0, 120], "depth": [8.0, 8.0]},
        "grid": {"dx": 2.0},
        "waves": {"kind": "regular", "height": 0.04, "period": 6.0},
        "output": {"rate": 4.0},
    }
    for key, value in changes.items():
        base[key] = base.get(key, {}) | value if isinstance(value, dict) and key != "bed" else value
    return base


def complex_amplitude(eta, period):
    """Return A of Re A exp(−iωt), from a whole number of periods."""
    return 2 * (eta * np.exp(2j * np.pi * eta.time / period)).mean("time")


def hansen_svendsen(dx=0.025):
    return models.run(
        recipe(
            spin_up=12 * 3.33,
            duration=6 * 3.33,
            bed={"x": [0, 14], "depth": [0.36, 0.36 - 14 * 0.0292]},
            grid={"dx": dx},
            waves={"height": 0.041, "period": 3.33},
            output={"rate": 10.0},
        )
    )


def height_error(run, measured):
    """The rms error of the heights over their mean."""
    error = run.hrms.interp(x=measured.x) - measured.height
    return float(np.sqrt((error**2).mean()) / measured.height.mean())


def berkhoff(folder, dx=0.05, dy=0.1):
    """The tank is 20 m wide between walls, so the basin holds it and its mirror image."""
    x, y = np.arange(-10, 12.01, dx), np.arange(-10, 30, dy)
    across, along = np.meshgrid(x, 10 - np.abs(y - 10))
    turn = np.radians(20)
    p = across * np.cos(turn) - along * np.sin(turn)
    q = along * np.cos(turn) + across * np.sin(turn)
    shoal = 0.3 - 0.5 * np.sqrt(np.maximum(1 - (q / 5) ** 2 - (p / 3.75) ** 2, 0))
    depth = np.clip(0.45 - 0.02 * (5.84 + p), 0.07, 0.45)
    depth += np.where((q / 4) ** 2 + (p / 3) ** 2 < 1, shoal, 0)
    xr.Dataset({"depth": (("y", "x"), depth)}, {"x": x, "y": y}).to_netcdf(folder / "shoal.nc")
    return models.run(
        recipe(
            spin_up=32.0,
            duration=4.0,
            bed={"file": str(folder / "shoal.nc")},
            grid={"dx": dx, "dy": dy, "width": 40.0},
            waves={"height": 2 * 0.0232, "period": 1.0},
            output={"rate": 1.0, "gauges": [[0, 0]]},
        )
    )


def amplitude_error(run, measured):
    """The rms error of the amplitudes over the incident one."""
    error = run.hrms.interp(x=measured.x, y=measured.y) / 2 - measured.amplitude
    return float(np.sqrt((error**2).mean()) / 0.0232)


def mase_kirby(folder, measured, duration=700.0, dx=0.025):
    """Return Hm0, skewness and asymmetry by (source, depth), driven by the record at the toe."""
    toe = measured.eta.isel(depth=0, drop=True)
    toe.to_dataset().to_netcdf(folder / "toe.nc")
    run = models.run(
        recipe(
            spin_up=20.0,
            duration=duration,
            bed={"x": [0, 11], "depth": [0.47, -0.08]},
            grid={"dx": dx},
            waves={
                "kind": "series",
                "file": str(folder / "toe.nc"),
                "height": None,
                "period": None,
            },
            output={"rate": 20.0, "gauges": list(20 * (0.47 - measured.depth.values))},
        )
    )
    simulated = run.eta.drop_vars("x").rename(x="depth").assign_coords(depth=measured.depth.values)
    same_time = measured.eta.isel(time=slice(400, 400 + run.time.size))
    both = xr.concat([same_time.assign_coords(time=run.time), simulated], "source")
    both = both.assign_coords(source=["measured", "simulated"])
    return xr.Dataset(
        {"hm0": 4 * both.std("time"), "skewness": skewness(both), "asymmetry": asymmetry(both)}
    )


def longshore_balance(dx=1.0):
    """Return by x the bed stress along a plane beach, the current, and the incident Sxy over ρ.

    Integrated across the surf zone, mixing drops out and the stress must equal Sxy.
    """
    height, period, direction, depth, friction = 0.8, 8.0, 20.0, 5.0, 0.01
    k = float(wavenumber(1 / period, depth))
    width = 2 * np.pi / (k * np.sin(np.radians(direction)))
    run = models.run(
        recipe(
            spin_up=800.0,
            duration=10 * period,
            bed={"x": [0, 180], "depth": [depth, -1.0]},
            grid={"dx": dx, "dy": width / 42, "width": width},
            waves={"height": height, "period": period, "direction": direction},
            physics={"friction": friction},
            output={"rate": 4.0, "variables": ["u", "v"]},
        )
    )
    stress = (friction * np.hypot(run.u, run.v) * run.v).mean("time")
    share = 0.5 + k * depth / np.sinh(2 * k * depth)
    radiation = GRAVITY * height**2 / 8 * share * np.sin(np.radians(2 * direction)) / 2
    return xr.Dataset(
        {
            "stress": ("x", stress.values),
            "current": run.v_mean.mean("y"),
            "height": run.hrms.mean("y"),
            "radiation": radiation,
        }
    )
