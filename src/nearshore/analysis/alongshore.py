"""How much a map by ``(y, x)`` varies along the shore."""

import numpy as np
import xarray as xr

from nearshore.errors import InputError

__all__ = ["cross_shore_mean", "deviation", "peak", "variation"]


def deviation(field: xr.DataArray) -> xr.DataArray:
    """Return the standard deviation along ``y``, in the field's units.

    It is NaN where any of the line is missing, as in the swash zone.
    """
    _require_shore(field)
    label = f"alongshore standard deviation of {field.name or 'the field'}"
    return field.std("y", skipna=False, keep_attrs=True).assign_attrs(long_name=label)


def variation(field: xr.DataArray) -> xr.DataArray:
    """Return the standard deviation along ``y`` over the mean (%), or NaN where that is zero."""
    spread, mean = deviation(field), abs(field.mean("y"))
    label = f"alongshore variation of {field.name or 'the field'}"
    return (100 * spread / mean.where(mean > 0)).assign_attrs(units="%", long_name=label)


def peak(field: xr.DataArray) -> xr.DataArray:
    """Return the largest magnitude of the mean along ``y``, with the ``x`` where it lies."""
    _require_shore(field)
    profile = abs(field.mean("y", skipna=False, keep_attrs=True))
    return profile.isel(profile.argmax(["x"]))


def cross_shore_mean(profile: xr.DataArray) -> xr.DataArray:
    """Average along ``x``, weighting uneven cells by their size and leaving out missing values."""
    return profile.weighted(profile.x.copy(data=np.gradient(profile.x))).mean("x", keep_attrs=True)


def _require_shore(field: xr.DataArray) -> None:
    if field.sizes.get("y", 0) < 2:
        raise InputError("Alongshore statistics need a dimension y, with two points or more.")
