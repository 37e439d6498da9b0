"""Print the convergence table of docs/models/potential_flow.md.

Each row reruns an archive's recipe with other settings and the same random phases. The shelf is
cut to 2 m, which holds the peaks of skewness and kurtosis.
"""

import tomllib
import warnings

import xarray as xr

from nearshore import models
from nearshore.analysis import equilibration
from nearshore.errors import NearshoreWarning
from nearshore.files import bundled

PAPER = {"dx": 0.01, "dt": 0.01, "scheme": "ssp_rk3", "tolerance": 3e-4}
REALISATIONS = 2
STUDIES = {
    "step_1": [PAPER, {}, {"smoothing": 0.25}, {"smoothing": 4.0}],
    "step_5": [PAPER, {}],  # the steepest case on the coarser of the two grids
    "step_7": [PAPER, {}],
}


def parameters(name, grid):
    recipe = tomllib.loads(bundled("data_registry", "recipes", f"{name}.toml").read_text())
    recipe["grid"] |= grid
    recipe["realisations"] = REALISATIONS
    recipe["bed"]["x"][-1] = 2.0
    recipe["zones"] = {"absorption": 3.0}
    recipe["output"]["spans"] = [[0.0, 1.6, 0.2]]
    recipe["spin_up"] = 30.0
    with xr.open_dataset(models.cached(recipe)) as run:
        summary = equilibration.summarise(run)
    return equilibration.parameters(summary).assign(spilling=summary["spilling_crests"])


def main():
    warnings.simplefilter("ignore", NearshoreWarning)  # the rows count what stopped or spilled
    for name, grids in STUDIES.items():
        results = [parameters(name, grid) for grid in grids]
        for grid, own, shared in zip(grids, results, xr.align(*results), strict=True):
            peak = shared.mean("realisation").max("x")
            names = ["short_skewness", "short_kurtosis", "skewness", "kurtosis"]
            peaks = ", ".join(f"{key} {peak[key]:.3f}" for key in names)
            print(
                f"{name} {grid}: {own.sizes['realisation']} finished; in those that all "
                f"did, {peaks}, {shared['spilling'].sum():.0f} spilling",
                flush=True,
            )


if __name__ == "__main__":
    main()
