"""The figures that Rijnsdorp et al. (2022) quote from a balance."""

import numpy as np
import xarray as xr

_WEAKLY_NONLINEAR = ["herbers_burton_1997", "henderson_2006"]


def summary(balance: xr.Dataset, reflection_depth: float = 10.0) -> dict[str, float]:
    """Return the figures of sections 4 to 6 of Rijnsdorp et al. (2022) for one ``balance``.

    ``breakpoint_depth``, ``breakpoint_distance``
        Where the sea-swell is highest (m). The surf zone lies shoreward.
    ``peak_flux_distance``
        Where the infragravity flux is largest (m from the waterline).
    ``gain``, ``loss``
        The infragravity flux gained and lost across the wet cells, both positive (m⁴/s³).
    ``reflection``
        Seaward over shoreward infragravity flux in the wet cell nearest ``reflection_depth`` (m).
    ``friction_share``, ``one_ig_share``, ``two_ig_share``, ``residual_share``
        The loss to friction, to triads with one or two infragravity waves, and unexplained (%).
    ``closure``
        The rms infragravity residual over the largest value of any term.
    ``closure_ratio``
        The rms residual in the surf zone over that of the better weakly nonlinear theory.
    """
    wet = balance.drop_dims(["frequency"]).isel(x=balance["wet"].values > 0)
    breakpoint_ = _at_largest(wet, wet["hm0_ss"])
    peak = _at_largest(wet, wet["flux_linear_ig"] + wet["flux_nonlinear_ig"])
    offshore = _at_largest(wet, -abs(wet["depth"] - reflection_depth))
    share = 100 * balance["loss"] / balance["loss"].sel(term="flux_gradient")
    largest = abs(wet[["flux_gradient_ig", "transfer_ig", "friction_ig"]].to_dataarray()).max()
    surf = wet.sel(x=slice(breakpoint_["x"], None))
    rivals = _rms(surf["rival_residual_ig"].sel(theory=_WEAKLY_NONLINEAR))
    figures = {
        "breakpoint_depth": breakpoint_["depth"],
        "breakpoint_distance": breakpoint_["distance"],
        "peak_flux_distance": peak["distance"],
        "gain": balance["gain"].sel(term="flux_gradient"),
        "loss": -balance["loss"].sel(term="flux_gradient"),
        "reflection": offshore["flux_seaward_ig"] / offshore["flux_shoreward_ig"],
        "friction_share": share.sel(term="friction"),
        "one_ig_share": share.sel(term="ig_ss_ss"),
        "two_ig_share": share.sel(term="ig_ig_ss"),
        "residual_share": abs(share.sel(term="residual")),
        "closure": _rms(wet["residual_ig"]) / largest,
        "closure_ratio": _rms(surf["residual_ig"]) / rivals.min(),
    }
    return {name: float(value) for name, value in figures.items()}


def _at_largest(cells: xr.Dataset, values: xr.DataArray) -> xr.Dataset:
    return cells.isel(x=int(np.argmax(values.values)))


def _rms(values: xr.DataArray) -> xr.DataArray:
    return (values**2).mean("x") ** 0.5
