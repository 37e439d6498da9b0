"""Regular waves that focus behind Berkhoff's elliptic shoal."""

from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from nearshore.validation._case import MEASURED, SIMULATED, Case, Quantity, Simulate, side_by_side

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AMPLITUDE, PERIOD = 0.0232, 1.0
QUANTITY = Quantity("amplitude", "Amplitude", over=AMPLITUDE)


def depth(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return the depth (m) by (y, x), about the centre of the shoal."""
    turn, y = np.radians(20), y[:, None]
    p, q = x * np.cos(turn) - y * np.sin(turn), y * np.cos(turn) + x * np.sin(turn)
    slope = np.clip(0.45 - 0.02 * (5.84 + p), 0.07, 0.45)
    shoal = 0.3 - 0.5 * np.sqrt(np.maximum(1 - (q / 5) ** 2 - (p / 3.75) ** 2, 0))
    return slope + np.where((q / 4) ** 2 + (p / 3) ** 2 < 1, shoal, 0)


def recipe() -> dict[str, Any]:
    """The tank is 20 m wide between walls, so the basin holds it and its mirror image."""
    x, y = np.linspace(-10, 12, 441), np.linspace(-10, 30, 401)
    bed = xr.Dataset({"depth": (("y", "x"), depth(x, 10 - np.abs(y - 10)))}, {"x": x, "y": y})
    return {
        "model": "boussinesq",
        "spin_up": 32.0,
        "duration": 4.0,
        "bed": {"file": bed},
        "grid": {"dx": 0.05, "dy": 0.1, "width": 40.0},
        "waves": {"kind": "regular", "height": 2 * AMPLITUDE, "period": PERIOD},
        "output": {"rate": 5.0, "gauges": [[0, 0]]},
    }


def at_gauges(measured: xr.Dataset, height: xr.DataArray) -> xr.Dataset:
    """Return the comparison for a map of the wave ``height`` (m)."""
    amplitude = height.interp(x=measured.x, y=measured.y) / 2
    return side_by_side(measured, amplitude.to_dataset(name="amplitude"))


def _compare(measured: xr.Dataset, simulate: Simulate) -> xr.Dataset:
    return at_gauges(measured, simulate(recipe()).hrms)


def _draw(comparison: xr.Dataset) -> "Figure":
    from nearshore.plots import style
    from nearshore.validation._figure import with_error

    figure, panels = style.subplots(2, 4, height=4.6, sharey=True)
    for panel, (number, section) in zip(panels.flat, comparison.groupby("section"), strict=True):
        along, fixed = ("y", "x") if number <= 5 else ("x", "y")
        section = section.sortby(along)
        ratio = section.amplitude / AMPLITUDE
        panel.plot(section[along], ratio.sel(source=MEASURED), "ko", markersize=3, label=MEASURED)
        for source, line in (SIMULATED, "-"), ("FUNWAVE", "--"):
            label = with_error(source, QUANTITY.error(comparison, source), "%")
            panel.plot(section[along], ratio.sel(source=source), line, label=label)
        panel.set(title=f"{fixed} = {float(section[fixed][0]):g} m", xlabel=f"{along} (m)")
    figure.supylabel("Amplitude over the incident one", fontsize="medium")
    lines = panel.get_legend_handles_labels()
    figure.legend(*lines, loc="outside lower center", ncols=3)
    return figure


CASES = (
    Case(
        "basin_berkhoff",
        "Regular waves over an elliptic shoal (Berkhoff et al. 1982): cells of 5 by 10 cm",
        "berkhoff",
        _compare,
        (QUANTITY,),
        tuned=True,  # the form of the laminar friction was chosen with this case in view
        draw=_draw,
    ),
)
