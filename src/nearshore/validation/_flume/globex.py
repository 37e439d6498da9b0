"""Heights along the 1:80 beach of GLOBEX, on the archives' grid and with the default physics.

``globex_heights.csv`` holds the significant heights that Ruessink et al. (2013) measured, split at
half the peak frequency. It is a thinned transcription of the table in YuanLi-coastlab/EWAVE-v1.0.
"""

import tomllib
from functools import partial
from pathlib import Path

import pandas as pd
import xarray as xr

from nearshore._variables import describe
from nearshore.analysis._cross_shore import cross_shore_statistics
from nearshore.files import bundled
from nearshore.validation._case import Case, Quantity, Simulate, side_by_side


def beside_measured(test: str, heights: xr.Dataset) -> xr.Dataset:
    """Compare the ``heights`` of a run or an archive with those of test "A2" or "A3"."""
    table = pd.read_csv(Path(__file__).with_name("globex_heights.csv"), index_col="x_m")
    names = {f"{test}_{band}_m": f"{band}_height" for band in ("sea_swell", "infragravity")}
    measured = table[list(names)].rename(columns=names).rename_axis("x").to_xarray()
    describe(measured, sea_swell_height="hm0_ss", infragravity_height="hm0_ig")
    return side_by_side(measured, heights[list(names.values())].interp(x=measured.x))


def _compare(_: xr.Dataset, simulate: Simulate, test: str) -> xr.Dataset:
    recipe = bundled("data_registry", "recipes", f"globex_{test.lower()}.toml")
    run = simulate(tomllib.loads(recipe.read_text("utf-8")))
    first = run.isel(realisation=0, drop=True, missing_dims="ignore")
    return beside_measured(test, cross_shore_statistics(first))


CASES = tuple(
    Case(
        f"flume_globex_{test.lower()}",
        f"Irregular waves on a 1:80 beach (GLOBEX {test}): 4 cm cells, 6 layers",
        None,
        partial(_compare, test=test),
        (
            Quantity("sea_swell_height", "Sea-swell Hm0"),
            Quantity("infragravity_height", "Infragravity Hm0"),
        ),
        tuned=True,
        long=True,
        scatter=0.2,
    )
    for test in ("A2", "A3")
)
