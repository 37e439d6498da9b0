"""Print the figures on the grids of the archives, in docs/models/boussinesq.md.

An archive's recipe is rerun for a shorter time, on its own grid and on a finer one. The waves are
the same in both, phases included.
"""

import tomllib
import warnings

import xarray as xr

from nearshore import models
from nearshore.analysis import alongshore
from nearshore.errors import NearshoreWarning
from nearshore.files import bundled


def own(grid):
    return grid


def halved(grid):
    return {key: size if key == "width" else size / 2 for key, size in grid.items()}


STUDIES = {
    "flat_bdbf_double": ({"spin_up": 150.0, "duration": 250.0}, [own, halved]),
    "beach_oblique_single": ({"spin_up": 400.0, "duration": 400.0}, [own, halved]),
}


def simulate(name, times, regrid):
    recipe = tomllib.loads(bundled("data_registry", "recipes", f"{name}.toml").read_text("utf-8"))
    return xr.load_dataset(models.cached(recipe | times | {"grid": regrid(recipe["grid"])}))


def main():
    warnings.simplefilter("ignore", NearshoreWarning)
    for name, (times, grids) in STUDIES.items():
        coarse = simulate(name, times, own)
        sea = coarse.x[coarse.depth.mean("y") > 0.3]
        for regrid in grids:
            run = simulate(name, times, regrid)
            wet = run.where(run.depth > 0)
            variation = alongshore.cross_shore_mean(alongshore.variation(wet.hrms))
            print(
                f"{name}, {regrid.__name__}: variation {float(variation):.1f}%, peak current "
                f"{float(alongshore.peak(wet.v_mean)):.3f} m/s, peak vorticity intensity "
                f"{float(alongshore.peak(wet.vorticity_std)):.3f} 1/s"
            )
            for height in "hm0", "hrms":
                ours, finer = (each[height].mean("y").interp(x=sea) for each in (coarse, run))
                change = abs(100 * (ours / finer - 1))
                print(
                    f"  {height} changes by {float((change**2).mean() ** 0.5):.1f}% (rms), and at "
                    f"most {float(change.max()):.1f}%, at x = {float(change.idxmax()):.0f} m",
                    flush=True,
                )


if __name__ == "__main__":
    main()
