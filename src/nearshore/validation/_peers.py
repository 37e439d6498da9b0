"""The results of other models, which `_peers.toml` holds with their origins."""

import tomllib
from pathlib import Path

import numpy as np
import xarray as xr

from nearshore.validation._case import MEASURED, SIMULATED, Case, side_by_side


def with_peers(case: Case, comparison: xr.Dataset) -> xr.Dataset:
    """Add as further sources the peers that have simulated the measurement of ``case``."""
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    experiment = case.name.partition("_")[2]
    found = next((tables[key] for key in tables if experiment.startswith(key)), None)
    if found is None:
        return comparison
    measured, simulated = (comparison.sel(source=name, drop=True) for name in (MEASURED, SIMULATED))
    peers = {
        peer: xr.full_like(measured, np.nan, float).assign(
            {name: measured[name].copy(data=values) for name, values in table.items()}
        )
        for peer, table in found.items()
    }
    return side_by_side(measured, simulated, **peers)
