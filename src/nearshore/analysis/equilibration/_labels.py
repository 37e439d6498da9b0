"""Units and long names."""

import xarray as xr


def labelled(values: xr.DataArray, long_name: str, units: str = "1") -> xr.DataArray:
    """Return ``values`` with these two attributes and no others."""
    return values.drop_attrs(deep=False).assign_attrs(long_name=long_name, units=units)
