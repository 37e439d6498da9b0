"""Figures of the runs on a beach."""

from collections.abc import Mapping
from typing import Any

import cmocean
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nearshore.analysis import alongshore
from nearshore.analysis.spectra import spectrum
from nearshore.plots import style

Runs = Mapping[str, xr.Dataset]

_X, _Y = "x, shoreward (m)", "y (m)"
_NEARSHORE = 0.4  # the part of the bed, next to the land, that maps of the flow show
_ARROWS = 14  # along each side of a map


def bed(run: xr.Dataset) -> Figure:
    """Draw the bed from above with the gauges, and its mean profile."""
    figure, (plan, side) = style.subplots(1, 2, height=3.1)
    figure.suptitle("The beach of the simulations")
    reach = float(abs(run.depth).max())
    image = plan.pcolormesh(run.x, run.y, -run.depth, cmap=cmocean.cm.topo, vmin=-reach, vmax=reach)
    plan.plot(run.gauge_x, run.gauge_y, "ko", mfc="w")
    plan.set(title="The bed, and the gauges", xlabel=_X, ylabel=_Y)
    figure.colorbar(image, ax=plan, label="Elevation (m)")
    _profile(side, run)
    side.set_title("Its mean profile")
    return figure


def beach_transects(runs: Runs) -> Figure:
    """Draw height, longshore current and vorticity along three lines across each beach."""
    labels = {
        "hrms": "$H_{rms}$ (m)",
        "v_mean": "Longshore current (m/s)",
        "vorticity_std": "Vorticity intensity (1/s)",
    }
    figure, axes = style.subplots(4, len(runs), height=8, sharex=True, sharey="row", squeeze=False)
    figure.suptitle("Three lines across the beach (simulated)")
    for column, (title, run) in zip(axes.T, runs.items(), strict=True):
        lines = _near_shore(run).isel(y=(run.y.size * np.array([0.1, 0.5, 0.9])).astype(int))
        lines = lines.where(lines.setup.notnull())
        for axis, (name, label) in zip(column, labels.items(), strict=False):
            for y in lines.y.values:
                axis.plot(lines.x, lines[name].sel(y=y), label=f"y = {y:.0f} m")
            axis.set_ylabel(label)
        _profile(column[-1], _near_shore(run))
        column[0].set_title(title)
    for axis in axes.flat:
        axis.label_outer()
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def deviations(runs: Runs) -> Figure:
    """Draw the alongshore standard deviations of the height and of the longshore current."""
    figure, (heights, currents, side) = style.subplots(3, 1, height=6, sharex=True)
    figure.suptitle("Alongshore standard deviations (simulated)")
    for title, run in runs.items():
        wet = run.setup.notnull()
        heights.plot(run.x, alongshore.deviation(run.hrms.where(wet)), label=title)
        currents.plot(run.x, alongshore.deviation(run.v_mean.where(wet)))
    heights.set(ylabel="of $H_{rms}$ (m)", ylim=(0, None))
    currents.set(ylabel="of the current (m/s)", ylim=(0, None))
    _profile(side, run)
    figure.legend(*heights.get_legend_handles_labels(), loc="outside lower center", ncols=len(runs))
    return figure


def beach_maps(runs: Runs, intensity: bool = False) -> Figure:
    """Draw surface, height, mean level and mean flow, and if asked the vorticity ``intensity``."""
    near = [_near_shore(run) for run in runs.values()]
    rows = [
        ("eta_final", "Surface (m)", cmocean.cm.balance, 0.0),
        ("hrms", "$H_{rms}$ over its target", "RdBu_r", 1.0),
        ("setup", "Mean level (m)", cmocean.cm.balance, 0.0),
        ("vorticity_mean", "Mean vorticity (1/s)", "PuOr_r", 0.0),
    ]
    rows += [("vorticity_std", "Vorticity intensity (1/s)", cmocean.cm.amp, np.nan)] * intensity
    figure, axes = style.subplots(
        len(rows), len(runs), height=2.15 * len(rows), sharex=True, sharey=True, squeeze=False
    )
    figure.suptitle("Waves and mean flow near the shore (simulated)")
    for line, (name, label, colours, centre) in zip(axes, rows, strict=True):
        fields = [run[name].where(run.depth > 0) for run in near]
        if name == "hrms":
            fields = [f / (run.wave_height / 2**0.5) for f, run in zip(fields, near, strict=True)]
        limits = _limits(fields, centre)
        for axis, field in zip(line, fields, strict=True):
            image = axis.pcolormesh(field.x, field.y, field, cmap=colours, **limits)
            axis.set(xlabel=_X, ylabel=_Y, facecolor=style.SAND)
            axis.label_outer()
        figure.colorbar(image, ax=line, label=label, pad=0.01, aspect=12)
    _arrows(axes[3], near)
    for axis, title in zip(axes[0], runs, strict=True):
        axis.set_title(title)
    return figure


def runup(found: Runs, empirical: Runs, runs: Runs | None = None) -> Figure:
    """Draw setup, swash and 2% runup by ``shore``, beside Stockdon's; with ``runs``, spectra too.

    ``found`` and ``empirical`` hold the results of :mod:`nearshore.analysis.swash`.
    """
    labels = {"setup": "Setup (m)", "swash": "Significant swash (m)", "runup": "2% runup (m)"}
    rows = 3 + (runs is not None)
    figure, axes = style.subplots(rows, len(found), height=1.9 * rows, sharey="row", squeeze=False)
    figure.suptitle("Runup along the shore (simulated)")
    for column, (title, ours) in zip(axes.T, found.items(), strict=True):
        for axis, name in zip(column, labels, strict=False):
            axis.plot(ours.shore, ours[name], label="time domain")
            if name != "setup":
                axis.plot(ours.shore, ours[f"{name}_spectral"], "--", label="spectral")
            axis.plot(ours.shore, empirical[title][name], ":", color="k", label="Stockdon et al.")
        column[0].set_title(title)
        column[2].set_xlabel(_Y)
        if runs is not None:
            _runup_spectra(column[3], runs[title])
    for axis, label in zip(axes[:, 0], [*labels.values(), "Density (m²/Hz)"], strict=False):
        axis.set_ylabel(label)
    for axis in axes[:3, 0]:
        axis.set_ylim(min(axis.dataLim.y0, 0), 1.1 * axis.get_ylim()[1])
    handles = [handle for axis in axes[2:, 0] for handle in axis.get_legend_handles_labels()[0]]
    figure.legend(handles=handles, loc="outside lower center", ncols=5)
    return figure


def _runup_spectra(axis: Axes, run: xr.Dataset) -> None:
    block = min(256.0, float(run.time[-1]) / 2)
    edge, gauges = (
        spectrum(record, block=block).sel(frequency=slice(1 / block, 4 / run.peak_period))
        for record in (run.runup, run.eta)
    )
    envelope = edge.min("shore"), edge.max("shore")
    axis.fill_between(edge.frequency, *envelope, color=style.GREY, alpha=0.5, label="runup, range")
    lines = axis.plot(
        gauges.frequency, gauges.transpose("frequency", ...), color=style.GREEN, lw=0.8
    )
    lines[0].set_label("surface at the gauges")
    axis.set(xlabel="Frequency (Hz)", yscale="log")


def _near_shore(run: xr.Dataset) -> xr.Dataset:
    maps = run[[name for name, values in run.data_vars.items() if "x" in values.dims]]
    return maps.sel(x=slice(float(run.x[-1] - _NEARSHORE * (run.x[-1] - run.x[0])), None))


def _profile(axis: Axes, run: xr.Dataset) -> None:
    elevation = -run.depth.mean("y")
    axis.fill_between(run.x, elevation, 0, where=elevation < 0, color=style.SKY, alpha=0.3, lw=0)
    axis.fill_between(run.x, elevation, float(elevation.min()) - 0.5, color=style.SAND)
    axis.plot(run.x, elevation, color=style.BLACK, linewidth=1)
    axis.set(xlabel=_X, ylabel="Elevation (m)")


def _limits(fields: list[xr.DataArray], centre: float) -> dict[str, Any]:
    """Return a range of colours for all but the extremes; from zero if ``centre`` is NaN."""
    values = np.concatenate([field.values.ravel() for field in fields])
    reach = float(np.nanquantile(np.abs(values - np.nan_to_num(centre)), 0.99))
    if np.isnan(centre):
        return {"vmin": 0, "vmax": reach}
    return {"vmin": centre - reach, "vmax": centre + reach}


def _arrows(axes: np.ndarray, runs: list[xr.Dataset]) -> None:
    flows = []
    for run in runs:
        x = np.linspace(float(run.x[0]), float(run.x[run.depth.min("y") > 0][-1]), _ARROWS + 1)[1:]
        every = max(run.y.size // _ARROWS, 1)
        flows.append(run[["u_mean", "v_mean"]].interp(x=x).isel(y=slice(None, None, every)))
    fastest = max(float(np.hypot(flow.u_mean, flow.v_mean).max()) for flow in flows) or 1
    for axis, flow in zip(axes, flows, strict=True):
        arrows = axis.quiver(
            flow.x, flow.y, flow.u_mean, flow.v_mean, scale=9 * fastest, width=0.004, minlength=0.3
        )
    key = float(f"{fastest:.1g}")
    axis.quiverkey(arrows, 0.6, 1.04, key, f"{key:g} m/s", labelpos="W")
    axis.set_title(" ")  # keeps room for the key
