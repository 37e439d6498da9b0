"""The distributions of crests and wave heights, and the probability of a freak wave."""

import math

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import special

from nearshore._variables import describe
from nearshore.analysis import spectra, statistics
from nearshore.errors import unknown_name
from nearshore.theory.linear import Array

_LEVELS = {"height": np.arange(33) / 10, "crest": np.arange(49) / 20}  # over Hs
_FREAK = {"height": 2.0, "crest": 1.25}
_SAMPLES_A_PERIOD = 80  # a sharp crest is missed by less than 1%


def count_waves(eta: xr.DataArray, period: float) -> xr.Dataset:
    """Count the down-crossing waves whose height, and whose crest, exceed each level.

    ``eta`` is by (x, time). Levels are multiples of four standard deviations of each record.
    """
    from scipy import signal  # a slow import, which a stored summary does not need

    rate = spectra.sampling_rate(eta)
    factor = math.ceil(_SAMPLES_A_PERIOD / (rate * period))
    time = xr.Coordinates({"time": np.arange(eta.sizes["time"] * factor) / (rate * factor)})
    counts = {name: np.zeros((len(eta), each.size), np.int32) for name, each in _LEVELS.items()}
    for gauge, values in enumerate(eta.values):
        if not values.std() > 0:
            continue
        fine = signal.resample(values / (4 * values.std()), values.size * factor)
        waves = statistics.waves(xr.DataArray(fine, time))
        for name, levels in _LEVELS.items():
            counts[name][gauge] = (waves[name].values[:, None] > levels).sum(axis=0)
    result = xr.Dataset(coords={"x": eta["x"]})
    for name, levels in _LEVELS.items():
        result.coords[f"{name}_level"] = levels
        result[f"{name}_count"] = ("x", f"{name}_level"), counts[name]
    return describe(result)


def exceedance(summary: xr.Dataset, kind: str = "height") -> xr.Dataset:
    """Return the ``probability`` that a wave's ``"height"`` or ``"crest"`` exceeds ``level`` × Hs.

    All realisations are pooled. ``low`` and ``high`` bound the exact binomial 95% interval, which
    takes the waves as independent; high waves come in groups, so it is somewhat too narrow.
    """
    if kind not in _LEVELS:
        raise unknown_name("kind", kind, _LEVELS)
    count = summary[f"{kind}_count"].sum("realisation").rename({f"{kind}_level": "level"})
    total = count.isel(level=0, drop=True)
    total = total.where(total > 0)
    low = xr.apply_ufunc(special.betaincinv, count, total - count + 1, 0.025).where(count > 0, 0)
    high = xr.apply_ufunc(special.betaincinv, count + 1, total - count, 0.975).where(
        count != total, 1
    )
    return xr.Dataset({"probability": count / total, "low": low, "high": high, "waves": total})


def freak_probability(summary: xr.Dataset, kind: str = "height") -> xr.Dataset:
    """Return :func:`exceedance` along the tank for a height of 2 Hs, or for a crest of 1.25 Hs."""
    return exceedance(summary, kind).sel(level=_FREAK[kind], method="nearest")


def rayleigh(level: ArrayLike, kind: str = "height") -> Array:
    """Return the probability that a ``"height"`` or ``"crest"`` exceeds ``level`` × Hs.

    This is the law of a linear sea with a narrow spectrum.
    """
    if kind not in _LEVELS:
        raise unknown_name("kind", kind, _LEVELS)
    return np.exp(-(2 if kind == "height" else 8) * np.square(level))


def second_order_crests(level: ArrayLike, skewness: ArrayLike) -> Array:
    """Return the probability that a crest exceeds ``level`` × Hs in a narrow second-order sea.

    In standard deviations, an amplitude a of Rayleigh's law has the crest a + μ a²/2, and
    μ is a third of the ``skewness``. Troughs rise as much, so heights keep Rayleigh's law.
    """
    crest, mu = 4 * np.asarray(level), np.maximum(skewness, 0) / 3
    amplitude = 2 * crest / (1 + np.sqrt(1 + 2 * mu * crest))
    return np.exp(-(amplitude**2) / 2)
