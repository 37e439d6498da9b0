"""Figures of a wavemaker's components, and of the pattern that they make."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

from nearshore.plots import style

__all__ = ["components", "prediction"]

_FREQUENCY, _DIRECTION = "Frequency (Hz)", "Direction (°)"


def prediction(waves: xr.Dataset, pattern: xr.Dataset) -> Figure:
    """Draw the components, and the pattern from `nearshore.models.boussinesq.linear_pattern`."""
    figure, (left, middle, right) = style.subplots(1, 3, height=3.5, width=10)
    figure.suptitle("The pattern of wave height that linear theory predicts over a level bed")
    dots = _scatter(left, waves, float(waves.amplitude.max()))
    figure.colorbar(dots, label="Amplitude (m)")
    left.set(title=f"{waves.frequency.size} components", ylabel=_DIRECTION)

    mean = float(pattern.hrms.mean()) or 1
    ratio = pattern.hrms / mean
    reach = max(float(abs(ratio - 1).max()), 0.1)
    image = middle.pcolormesh(
        ratio.x, ratio.y, ratio, cmap="RdBu_r", vmin=1 - reach, vmax=1 + reach, shading="gouraud"
    )
    figure.colorbar(image, label="$H_{rms}$ over its mean")
    middle.set(title=f"A record of {pattern.duration:g} s", xlabel="x (m)", ylabel="y (m)")

    for prefix, label, line in ("", "this record", "-"), ("standing_", "endless", "--"):
        label += f": {float(pattern[f'{prefix}variation']):.1f}%"
        right.plot(pattern[f"{prefix}hrms"].isel(x=0) / mean, pattern.y, line, label=label)
    right.set(title="At the first x", xlabel="$H_{rms}$ over its mean", ylabel="y (m)")
    right.set_xlim(1 - 1.1 * reach, 1 + 1.1 * reach)
    figure.legend(loc="outside lower right", ncols=2, title="Alongshore variation")
    return figure


def components(seas: Mapping[str, xr.Dataset]) -> Figure:
    """Draw sets of components side by side: whole, around the peak, and summed each way."""
    figure, axes = style.subplots(4, len(seas), height=8.6, sharey="row", squeeze=False)
    first = next(iter(seas.values()))
    peak = first.isel(component=int(np.argmax(first.amplitude.values)))
    low, high = float(first.frequency.min()), float(first.frequency.max())
    largest = max(float(waves.amplitude.max()) for waves in seas.values())
    for column, (label, waves) in zip(axes.T, seas.items(), strict=True):
        dots = _scatter(column[0], waves, largest)
        _scatter(column[1], waves, largest, size=16)
        column[0].set_title(label)
        column[1].set_title("Around the peak")
        column[1].set_xlim(float(peak.frequency) + (high - low) / 25 * np.array([-1, 1]))
        column[1].locator_params(axis="x", nbins=4)
        _histogram(column[2], waves.frequency, waves, np.linspace(low, high, 26), _FREQUENCY)
        _histogram(column[3], waves.direction, waves, np.arange(-93, 94, 6), _DIRECTION)
    labels = _DIRECTION, _DIRECTION, "Density (m²/Hz)", "Density (m²/degree)"
    for axis, label in zip(axes[:, 0], labels, strict=True):
        axis.set_ylabel(label)
    figure.colorbar(dots, ax=axes[:2], label="Amplitude (m)", aspect=35)
    return figure


def _scatter(axis: Axes, waves: xr.Dataset, largest: float, size: float = 5) -> PathCollection:
    waves = waves.sortby("amplitude")
    axis.set(xlabel=_FREQUENCY, ylim=(-95, 95), yticks=np.arange(-90, 91, 45))
    return axis.scatter(
        waves.frequency,
        waves.direction,
        s=size if waves.frequency.size > 100 else 25,
        c=waves.amplitude,
        cmap="viridis_r",
        vmin=0,
        vmax=largest or 1,
        linewidths=0,
    )


def _histogram(
    axis: Axes, values: xr.DataArray, waves: xr.Dataset, edges: np.ndarray, label: str
) -> None:
    variance = np.histogram(values, edges, weights=waves.amplitude**2 / 2)[0]
    axis.stairs(variance / np.diff(edges), edges, fill=True, alpha=0.8)
    axis.set_xlabel(label)
