"""Print the convergence table of docs/models/boussinesq.md.

Each archive's recipe is rerun for a shorter time, on its own grid and on one with half the cell
size both ways. The waves are the same in both, phases included.
"""

import tomllib
import warnings

import xarray as xr

from nearshore import models
from nearshore.analysis import alongshore
from nearshore.errors import NearshoreWarning
from nearshore.files import bundled

RECORDS = {"flat_bdbf_double": (150.0, 250.0), "beach_oblique_single": (400.0, 400.0)}


def simulate(name, refinement):
    recipe = tomllib.loads(bundled("data_registry", "recipes", f"{name}.toml").read_text("utf-8"))
    recipe["spin_up"], recipe["duration"] = RECORDS[name]
    for key in recipe["grid"].keys() - {"width"}:
        recipe["grid"][key] /= refinement
    return xr.load_dataset(models.cached(recipe))


def main():
    warnings.simplefilter("ignore", NearshoreWarning)
    for name in RECORDS:
        own, fine = (simulate(name, refinement) for refinement in (1, 2))
        sea = own.x[own.depth.mean("y") > 0.3]
        for height in "hm0", "hrms":
            ours, finer = (run[height].mean("y").interp(x=sea) for run in (own, fine))
            change = 100 * (ours / finer - 1)
            print(
                f"{name} {height}: rms {float((change**2).mean() ** 0.5):.1f}%, from "
                f"{float(change.min()):+.1f}% to {float(change.max()):+.1f}%"
            )
        for run in own, fine:
            run = run.where(run.depth > 0)
            variation = alongshore.cross_shore_mean(alongshore.variation(run.hrms))
            print(
                f"  {run.y.size} cells along the shore: variation {float(variation):.1f}%, peak "
                f"current {float(alongshore.peak(run.v_mean)):.3f} m/s, peak vorticity intensity "
                f"{float(alongshore.peak(run.vorticity_std)):.3f} 1/s",
                flush=True,
            )


if __name__ == "__main__":
    main()
