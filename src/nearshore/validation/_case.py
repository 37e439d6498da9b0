"""What a validation case is, and the pieces that cases share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from nearshore._variables import attributes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MEASURED, SIMULATED = "measured", "simulated"
HARMONICS = "first", "second", "third"

Simulate = Callable[[dict[str, Any]], xr.Dataset]
"""Runs a recipe. Where the recipe names a ``file``, it may hold a Dataset instead of a path."""


@dataclass(frozen=True)
class Quantity:
    """One compared variable. Its error is the root mean square of simulated less measured."""

    name: str
    """The variable of the comparison."""
    title: str
    """Its name in the table and the figure."""
    over: float | str | None = "mean"
    """What divides the error, which is then in per cent: the ``"mean"`` measured value, ``"each"``
    measured value, or a number. With None the error keeps the variable's units."""

    def error(self, comparison: xr.Dataset, source: str = SIMULATED) -> float:
        """Return the error of ``source``, which is NaN if it lacks a value that was measured."""
        measured = comparison[self.name].sel(source=MEASURED).values
        known = np.isfinite(measured)
        miss = (comparison[self.name].sel(source=source).values - measured)[known]
        if self.over is not None:
            scales = {"mean": measured[known].mean(), "each": measured[known]}
            miss = 100 * miss / (scales[self.over] if isinstance(self.over, str) else self.over)
        return float(np.sqrt(np.mean(miss**2)))

    def unit(self, comparison: xr.Dataset) -> str:
        """Return the unit of the error, which is empty for a pure number."""
        units = "%" if self.over is not None else comparison[self.name].attrs["units"]
        return "" if units == "1" else units

    def peer_error(self, comparison: xr.Dataset) -> tuple[str, float]:
        """Return the closest peer and its error, or an empty name and NaN."""
        errors = {}
        for source in set(comparison.source.values.tolist()) - {MEASURED, SIMULATED}:
            if np.isfinite(error := self.error(comparison, source)):
                errors[source] = error
        return min(errors.items(), key=lambda peer: peer[1], default=("", np.nan))


@dataclass(frozen=True)
class Case:
    """One solver against one measurement."""

    name: str
    """The solver's short name, an underscore, and the case's own: ``flume_submerged_bar``."""
    title: str
    dataset: str | None
    """The registered measurement. With None, ``compare`` is given an empty dataset."""
    compare: Callable[[xr.Dataset, Simulate], xr.Dataset]
    """Given the measurement and a way to run recipes, returns what `side_by_side` makes."""
    quantities: tuple[Quantity, ...]
    tuned: bool
    """Whether a default coefficient was chosen on this case, which then is not independent."""
    long: bool = False
    """Whether the case is too slow to run unless it is asked for."""
    draw: "Callable[[xr.Dataset], Figure] | None" = None
    """Draws the comparison, if a panel for each quantity along its one dimension will not do."""
    scatter: float = 0.05
    """By what share of itself an error may differ on another machine, as chaotic flows do."""

    @property
    def solver(self) -> str:
        """The solver's short name."""
        return self.name.partition("_")[0]


def side_by_side(measured: xr.Dataset, simulated: xr.Dataset, **peers: xr.Dataset) -> xr.Dataset:
    """Stack datasets of one shape along ``source``, with the coordinates of the measured one.

    A peer may lack some of the variables.
    """
    sources = {MEASURED: measured, SIMULATED: simulated, **peers}
    stacked = xr.concat(
        list(sources.values()),
        "source",
        data_vars="all",
        coords="minimal",
        compat="override",
        join="override",
    )
    return stacked.assign_coords(source=list(sources))


def changed(recipe: dict[str, Any], **changes: Any) -> dict[str, Any]:
    """Return ``recipe`` with other values. A table among the ``changes`` adds to its namesake."""
    return recipe | {
        key: recipe.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in changes.items()
    }


def harmonics(time: np.ndarray, eta: np.ndarray, period: float, count: int = 3) -> np.ndarray:
    """Return the complex amplitudes of the first harmonics, by least squares. NaN is left out."""
    known, fitted = np.isfinite(eta), count + 2
    phase = 2 * np.pi / period * np.outer(time[known], np.arange(1, fitted + 1))
    basis = np.hstack([np.cos(phase), -np.sin(phase), np.ones((known.sum(), 1))])
    fit = np.linalg.lstsq(basis, eta[known], rcond=None)[0]
    return (fit[:fitted] + 1j * fit[fitted:-1])[:count]


def harmonic_amplitudes(records: xr.Dataset, period: float) -> xr.Dataset:
    """Return the amplitude of each of the `HARMONICS` by ``x``, from records of ``eta``."""
    gauges = [records.isel(x=i) for i in range(records.sizes["x"])]
    values = np.abs([harmonics(gauge.time.values, gauge.eta.values, period) for gauge in gauges])
    variables = {
        name: ("x", column, attributes("amplitude"))
        for name, column in zip(HARMONICS, values.T, strict=True)
    }
    return xr.Dataset(variables, {"x": records.x.values})
