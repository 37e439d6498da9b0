"""The flume's laboratory cases, shared by its tests and by the figures of its manual.

Each returns a dataset whose variables have a ``source`` of "measured" and "simulated". No case
sets a coefficient; ``changes`` replace keys of the recipe's tables, for studies of sensitivity.
"""

import tempfile
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from nearshore import models
from nearshore.analysis import statistics
from nearshore.archives.reconstruction import cross_shore_statistics
from nearshore.files import bundled

DATA = Path(__file__).parents[1] / "data" / "flume"
GLOBEX_ERRORS_OF_SWASH = {
    "A2": {"sea_swell": 0.076, "infragravity": 0.059},
    "A3": {"sea_swell": 0.051, "infragravity": 0.065},
}


def recipe(**tables):
    """Return a small valid recipe, with the keys of ``tables`` put in."""
    base = {
        "model": "nonhydrostatic",
        "duration": 10.0,
        "bed": {"x": [0, 10], "depth": [0.5, 0.5]},
        "grid": {"dx": 0.05},
        "waves": {"kind": "regular", "height": 0.02, "period": 2.0},
        "output": {"rate": 20.0},
    }
    return changed(base, **tables)


def changed(base, **tables):
    return base | {
        key: base.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in tables.items()
    }


def side_by_side(measured, simulated):
    pair = xr.concat([measured, simulated], "source", join="override", coords="minimal")
    return pair.assign_coords(source=["measured", "simulated"])


def rms_error(pair):
    error = pair.sel(source="simulated") - pair.sel(source="measured")
    return float(np.sqrt((error**2).mean()))


def relative_error(pair):
    """Return the rms error over the mean measured value."""
    return rms_error(pair) / float(pair.sel(source="measured").mean())


def harmonics(time, eta, period, count=3):
    """Return the complex amplitudes of the first harmonics, by least squares."""
    known = np.isfinite(eta)
    phase = 2 * np.pi / period * np.outer(time[known], np.arange(1, count + 3))
    basis = np.hstack([np.cos(phase), -np.sin(phase), np.ones((known.sum(), 1))])
    fit = np.linalg.lstsq(basis, eta[known], rcond=None)[0]
    return (fit[: count + 2] + 1j * fit[count + 2 : -1])[:count]


def submerged_bar(data, **changes):
    """Case A of Luth et al. (1994): the amplitudes of three harmonics."""
    case = recipe(
        spin_up=40.0,
        duration=10.1,
        bed={"x": [0, 26, 32, 34, 37, 45], "depth": [0.4, 0.4, 0.1, 0.1, 0.4, 0.4]},
        grid={"dx": 0.02, "layers": 3},
        waves={"height": 0.02, "period": 2.02},
        output={"gauges": data.x.values.tolist()},
    )
    run = models.run(changed(case, **changes))

    def amplitudes(records):
        gauges = [records.isel(x=i) for i in range(records.sizes["x"])]
        values = [abs(harmonics(gauge.time.values, gauge.eta.values, 2.02)) for gauge in gauges]
        return xr.Dataset({"amplitude": (("x", "harmonic"), values)}, {"x": records.x.values})

    return side_by_side(amplitudes(data), amplitudes(run))


def hansen_svendsen(data, **changes):
    """Test 031041 of Hansen and Svendsen (1979): heights and set-up of plunging waves."""
    case = recipe(
        spin_up=30.0,
        duration=16.65,
        bed={"x": [-2, 0, 15], "depth": [0.36, 0.36, 0.36 - 15 * 0.0292]},
        grid={"dx": 0.025, "layers": 3},
        waves={"height": 0.041, "period": 3.33},
        output={"rate": 50.0, "gauges": data.x.values.tolist()},
    )
    eta = models.run(changed(case, **changes)).eta
    each = eta.coarsen(time=eta.sizes["time"] // 5, boundary="trim")
    height = (each.max() - each.min()).mean("time")
    simulated = xr.Dataset({"height": height, "setup": eta.mean("time")})
    return side_by_side(data[["height", "setup"]], simulated)


def mase_kirby(data, duration=720.0, **changes):
    """Irregular waves on a 1:20 slope (Mase and Kirby 1992), driven by the gauge at its toe."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "toe.csv"
        data.eta.isel(depth=0).to_series().to_csv(path)
        case = recipe(
            spin_up=20.0,
            duration=duration,
            bed={"x": [0, 11], "depth": [0.47, -0.08]},
            grid={"dx": 0.02, "layers": 3},
            output={"gauges": (20 * (0.47 - data.depth.values)).tolist()},
        )
        case["waves"] = {"kind": "series", "file": str(path)}
        eta = models.run(changed(case, **changes)).eta.rename(x="depth")

    def shape(record):
        return xr.Dataset(
            {
                "hm0": 4 * record.std("time"),
                "skewness": statistics.skewness(record),
                "asymmetry": statistics.asymmetry(record),
            }
        )

    return side_by_side(shape(data.eta.sel(time=slice(20, 20 + duration))), shape(eta))


def globex_heights(test):
    """Rerun the archive of test "A2" or "A3" on the grid of the Hansen–Svendsen case."""
    path = bundled("data_registry", "recipes", f"globex_{test.lower()}.toml")
    case = changed(tomllib.loads(path.read_text("utf-8")), output={"variables": ["eta"]})
    run = xr.load_dataset(models.cached(case | {"grid": {"dx": 0.025, "layers": 3}}))
    return cross_shore_statistics(run.isel(realisation=0, drop=True, missing_dims="ignore"))


def globex(test, heights):
    """Set the ``heights`` of test "A2" or "A3" beside those that Ruessink et al. (2013) gave."""
    table = pd.read_csv(DATA / "globex_heights.csv", index_col="x_m").rename_axis("x")
    names = {f"{test}_{band}_m": f"{band}_height" for band in ("sea_swell", "infragravity")}
    measured = table[list(names)].rename(columns=names).to_xarray()
    return side_by_side(measured, heights[list(names.values())].interp(x=measured.x))
