"""The statistics of a run, from its integrals over time."""

import numpy as np

from nearshore.models.base import State
from nearshore.models.boussinesq._solver import Solver
from nearshore.theory.linear import Array

LABELS = {
    "hm0": ("m", "four standard deviations of the surface"),
    "hrms": ("m", "root-mean-square height of the waves between upward crossings"),
    "setup": ("m", "mean surface elevation, where wet for half the time or more"),
    "u_mean": ("m s-1", "mean volume flux along x over the mean depth"),
    "v_mean": ("m s-1", "mean volume flux along y over the mean depth"),
    "vorticity_mean": ("s-1", "mean vertical vorticity"),
    "vorticity_std": ("s-1", "standard deviation of the vertical vorticity"),
    "wet_fraction": ("1", "share of the time under water"),
    "eta_final": ("m", "surface elevation at the end of the run"),
}


def maps(state: State, solver: Solver, duration: float) -> dict[str, Array]:
    """Return each statistic by (x, y) at the cell centres."""

    def mean(name: str, *shifts: tuple[int, int]) -> Array:
        tables = [solver.table(state[f"sum_{name}"], shift) for shift in ((0, 0), *shifts)]
        return np.mean(tables, axis=0) / duration

    def deviation(name: str, *shifts: tuple[int, int]) -> Array:
        variance = [
            solver.table(state[f"sum_{name}_squared"], shift) / duration
            - (solver.table(state[f"sum_{name}"], shift) / duration) ** 2
            for shift in ((0, 0), *shifts)
        ]
        return np.sqrt(np.maximum(np.mean(variance, axis=0), 0))

    corners = (-1, 0), (0, -1), (-1, -1)
    wet, waves = np.minimum(mean("wet"), 1), solver.table(state["sum_waves"])
    depth = np.where(wet >= 0.5, solver.mesh.depth + mean("eta"), np.inf)
    return {
        "hm0": np.where(wet > 0, 4 * deviation("eta"), 0),
        "hrms": np.sqrt(solver.table(state["sum_height_squared"]) / np.maximum(waves, 1)),
        "setup": np.where(wet >= 0.5, mean("eta"), np.nan),
        "u_mean": mean("flux_x", (-1, 0)) / depth,
        "v_mean": mean("flux_y", (0, -1)) / depth,
        "vorticity_mean": mean("vorticity", *corners),
        "vorticity_std": deviation("vorticity", *corners),
        "wet_fraction": wet,
        "eta_final": solver.table(state["eta"]),
    }
