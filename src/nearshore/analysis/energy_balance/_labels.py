"""Positions, units and long names for the results."""

import numpy as np
import xarray as xr

from nearshore.analysis.energy_balance._transect import Transect
from nearshore.theory.linear import Array

_FLUX, _SOURCE = "m4 s-3", "m3 s-3"

_TERMS = {
    "energy": ("m3 s-2", "energy"),
    "tendency": (_SOURCE, "rate of change of the energy through the record"),
    "flux": (_FLUX, "shoreward energy flux"),
    "flux_linear": (_FLUX, "linear shoreward energy flux"),
    "flux_nonlinear": (_FLUX, "nonlinear shoreward energy flux"),
    "flux_gradient": (_SOURCE, "gradient of the energy flux"),
    "transfer": (_SOURCE, "nonlinear energy transfer"),
    "friction": (_SOURCE, "work of the bed stress"),
    "residual": (_SOURCE, "flux gradient less the sources"),
    "triad_flux": (_FLUX, "nonlinear shoreward energy flux of each triad"),
    "triad_transfer": (_SOURCE, "nonlinear energy transfer of each triad"),
}
_BANDS = {
    "vlf": "mean and very low frequencies",
    "ig": "infragravity band",
    "ss": "primary sea-swell band",
    "sh": "superharmonic band",
    "total": "all frequencies",
}
_OTHERS = {
    "x": ("m", "position, positive shoreward"),
    "input_x": ("m", "x as the run gave it"),
    "depth": ("m", "still-water depth"),
    "wet": ("1", "1 where the cell never dries"),
    "frequency": ("Hz", "frequency"),
    "triad_frequency": ("Hz", "frequency"),
    "bandwidth": ("Hz", "width of the frequency bin"),
    "triad": ("1", "bands of the three waves; vlf if any is of very low frequency"),
    "theory": ("1", "older infragravity balance"),
    "term": ("1", "term of the balance, or triad of the transfer"),
    "bound": ("1", "end of the interval"),
    "spectrum": ("m2 Hz-1", "variance density of the surface"),
    "runup": ("m", "elevation of the water's edge"),
    "runup_time": ("s", "time"),
    "runup_spectrum": ("m2 Hz-1", "variance density of the runup"),
    "setup": ("m", "mean surface elevation"),
    "hm0": ("m", "significant height"),
    "hm0_vlf": ("m", "significant height at very low frequencies"),
    "hm0_ig": ("m", "significant infragravity height"),
    "hm0_ss": ("m", "significant sea-swell height, with the superharmonics"),
    "tm01_ig": ("s", "mean infragravity period"),
    "tm01_ss": ("s", "mean sea-swell period, with the superharmonics"),
    "ursell_ig": ("1", "Ursell number of the infragravity waves"),
    "ursell_ss": ("1", "Ursell number of the sea-swell"),
    "within_ig_gain": (_SOURCE, "positive part of the transfer among three infragravity waves"),
    "within_ig_loss": (_SOURCE, "negative part of the transfer among three infragravity waves"),
    "biphase": ("degree", "biphase of each triad; -90 is pitched forward"),
    "bicoherence": ("1", "magnitude of the skewness and asymmetry of each triad"),
    "flux_shoreward_ig": (_FLUX, "linear flux of shoreward infragravity waves"),
    "flux_seaward_ig": (_FLUX, "linear flux of seaward infragravity waves, positive seaward"),
    "gain": (_FLUX, "infragravity term integrated over the wet cells where it is positive"),
    "loss": (_FLUX, "infragravity term integrated over the wet cells where it is negative"),
    "gain_interval": (_FLUX, "95% block-bootstrap interval of the gain"),
    "loss_interval": (_FLUX, "95% block-bootstrap interval of the loss"),
}


def describe(result: xr.Dataset) -> xr.Dataset:
    """Give every variable of ``result`` that lacks them its units and long name."""
    for name, variable in result.variables.items():
        if "long_name" not in variable.attrs:
            units, long_name = _OTHERS.get(str(name)) or _describe_term(str(name), variable.dims)
            variable.attrs = {"units": units, "long_name": long_name}
    return result


def _describe_term(name: str, dims: tuple) -> tuple[str, str]:
    if name in _TERMS:
        units, long_name = _TERMS[name]
        return units + " Hz-1" * str(dims[-1]).endswith("frequency"), long_name
    term, _, band = name.removeprefix("rival_").rpartition("_")
    units, long_name = _TERMS[term]
    return units, f"{long_name}, {_BANDS[band]}" + ", by older theories" * ("theory" in dims)


def locate(result: xr.Dataset, transect: Transect) -> xr.Dataset:
    """Add x, the depth, the wet cells and the paper's ``distance`` from the waterline."""
    waterline = _waterline(transect.x, transect.depth)
    origin = "the last cell" if waterline is None else "the still waterline"
    distance = (transect.x[-1] if waterline is None else waterline) - transect.x
    result = result.assign_coords(
        x=transect.x,
        distance=("x", distance, {"units": "m", "long_name": f"distance seaward of {origin}"}),
    )
    if transect.mirrored:
        result = result.assign_coords(input_x=("x", -transect.x))
    return result.assign(depth=("x", transect.depth), wet=("x", transect.wet.astype(np.int8)))


def _waterline(x: Array, depth: Array) -> float | None:
    """Return where the bed rises through still water, in the transect or just beyond its end."""
    emerged = np.flatnonzero(depth[1:] <= 0)
    last = emerged[0] + 1 if emerged.size else x.size - 1
    rise = depth[last - 1] - depth[last]
    if rise <= 0:
        return None
    beyond = depth[last] * (x[last] - x[last - 1]) / rise
    return float(x[last] + beyond) if beyond < 0.25 * (x[-1] - x[0]) else None
