"""Frequency bands, and integrals of spectral terms over them."""

import math
from dataclasses import astuple, dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from nearshore.errors import InputError

# A bin on an edge belongs to the band below, even if rounded time stamps have nudged it.
_EDGE = 1 + 1e-5


@dataclass(frozen=True)
class Bands:
    """The upper edges of three bands, in peak frequencies; superharmonics lie above the last.

    The defaults are those of Rijnsdorp et al. (2022), sections 3.3 and 5.1.
    """

    very_low: float = 0.05
    infragravity: float = 0.5
    sea_swell: float = 3.0

    def __post_init__(self) -> None:
        if not 0 < self.very_low < self.infragravity < self.sea_swell:
            raise InputError(
                f"The band edges {astuple(self)} must be positive and rise, as (0.05, 0.5, 3) do."
            )

    def limits(self, peak_period: float) -> dict[str, tuple[float, float]]:
        """Return the limits (Hz) of ``vlf``, ``ig``, ``ss`` and ``sh`` for ``peak_period`` (s)."""
        edges = [0.0, *(edge / peak_period for edge in astuple(self)), math.inf]
        return {name: (edges[i], edges[i + 1]) for i, name in enumerate(("vlf", "ig", "ss", "sh"))}


def bins_between(frequency: np.ndarray, low: float, high: float) -> slice:
    """Return the bins with ``low < f <= high``; ``low = 0`` takes in the mean as well."""
    start, stop = np.searchsorted(frequency, [low * _EDGE, high * _EDGE], side="right")
    return slice(int(start) if low > 0 else 0, int(stop))


def band_integral(term: xr.DataArray, low: float = 0.0, high: float = math.inf) -> xr.DataArray:
    """Integrate a spectral ``term`` of a balance over ``low < f <= high`` (Hz).

    ``low = 0`` takes in the mean flow, so the default limits give the bulk term (Eq. 2.23 of
    Rijnsdorp et al. 2022). The result has the term's units times hertz.
    """
    if not 0 <= low < high:
        raise InputError(f"The band from {low:g} to {high:g} Hz is empty; put the lower first.")
    band = term.isel(frequency=bins_between(term["frequency"].values, low, high))
    total = xr.dot(band, band["bandwidth"], dim="frequency").rename(term.name)
    total.attrs = term.attrs | {"units": term.attrs.get("units", "").removesuffix(" Hz-1")}
    return total


def merge_bins(balance: xr.Dataset, edges: ArrayLike) -> xr.Dataset:
    """Return ``balance`` with its frequency bins merged between ``edges`` (Hz), to make it small.

    Bins up to the first edge are kept, and those above the last become one. Integrals between
    any two edges are unchanged.
    """
    frequency, width = balance["frequency"], balance["bandwidth"]
    cuts = np.searchsorted(frequency.values, np.sort(edges) * _EDGE, side="right")
    starts = np.union1d(np.arange(cuts[0]), cuts[cuts < frequency.size])
    merged_width = np.add.reduceat(width.values, starts)

    def mean(term: xr.DataArray) -> xr.Variable:
        term = term.transpose(..., "frequency")
        total = np.add.reduceat(term.values * width.values, starts, axis=-1)
        return xr.Variable(term.dims, total / merged_width, term.attrs)

    spectral = {name: mean(term) for name, term in balance.items() if "frequency" in term.dims}
    return (
        balance.drop_dims("frequency")
        .assign_coords(
            frequency=mean(frequency), bandwidth=("frequency", merged_width, width.attrs)
        )
        .assign(spectral)
    )
