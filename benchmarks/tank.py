"""A Runge–Kutta stage of the tank beside LAPACK's dgbsv on the same tau system."""

import sys
from pathlib import Path

import numpy as np
from harness import best_time, run_alone, show
from numpy.polynomial import chebyshev
from scipy.linalg.lapack import dgbsv
from threadpoolctl import threadpool_limits

from nearshore.models import read_recipe
from nearshore.models.potential_flow import MODEL
from nearshore.models.potential_flow._laplace import Laplace
from nearshore.models.potential_flow._strips import Strips

DEGREE, DX, RATE = 7, 0.01, 20
SHELF, TEN_TIMES = 10.0, 199.0  # tanks of 21 and 210 m with their zones
FIRST = np.array([1, -8, 0, 8, -1]) / (12 * DX)
SECOND = np.array([-1, 16, -30, 16, -1]) / (12 * DX**2)


def running_tank(shelf: float, seconds: float) -> tuple[MODEL, dict]:
    """Return the paper's case 1 on its own grid, with a shorter shelf, after ``seconds``."""
    recipe = {
        "model": "potential_flow",
        "duration": 1.0,
        "bed": {"x": [-2.7, -1.6, 0, shelf], "depth": [0.53, 0.53, 0.11, 0.11]},
        "grid": {"dx": DX, "polynomials": DEGREE},
        "waves": {"kind": "jonswap", "height": 0.03, "period": 1.1},
        "zones": {"absorption": 2.9},
        "output": {"rate": RATE, "gauges": [0.8]},
    }
    tank = MODEL(read_recipe(recipe))
    state = tank.initial_state()
    tank.advance(state, round(seconds * RATE), recording=False)
    return tank, state


def stage_time(tank: MODEL, state: dict, seconds: float) -> float:
    """Return the time (s) of a stage for one node, with its share of all else that a step does."""
    samples = round(seconds * RATE)
    elapsed = best_time(lambda: tank.advance(dict(state), samples, recording=True))
    return elapsed / (3 * samples * tank.mesh.steps_a_sample * tank.mesh.nodes)


def tau_system(eta: np.ndarray, phi: np.ndarray, h: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Assemble the equations for all 8 coefficients a node, in LAPACK's band storage."""
    size, n = DEGREE + 1, np.arange(DEGREE + 1)
    neighbours = Strips(h.size).image(np.arange(h.size)[:, None] + np.arange(-2, 3))
    column = h + eta
    p, q = (h - eta)[neighbours] @ FIRST / column, -column[neighbours] @ FIRST / column
    p_prime = (h - eta)[neighbours] @ SECOND / column + 2 * p * q
    q_prime = -column[neighbours] @ SECOND / column + 2 * q * q

    one = np.eye(size)
    d = np.vstack([chebyshev.chebder(one), np.zeros(size)])
    s = np.array([np.pad(chebyshev.chebmulx(each), (0, size))[:size] for each in one]).T
    s_x = np.multiply.outer(p, one) + np.multiply.outer(q, s)
    s_xx = np.multiply.outer(p_prime, one) + np.multiply.outer(q_prime, s)
    blocks = SECOND[:, None, None, None] * one + FIRST[:, None, None, None] * 2 * s_x @ d
    blocks[2] += (s_x @ s_x + np.multiply.outer(4 / column**2, one)) @ d @ d + s_xx @ d

    slope, at_bed = h[neighbours] @ FIRST, (-1.0) ** n
    blocks[:, :, -2] = np.multiply.outer(np.outer(FIRST, slope), at_bed)
    blocks[2, :, -2] += np.outer(2 * (1 + slope**2) / column, at_bed @ d)
    blocks[:, :, -1] = 0
    blocks[2, :, -1] = 1

    width = 3 * size - 1
    rows = size * np.arange(h.size)[:, None, None] + n[:, None]
    columns = size * neighbours.T[..., None, None] + n
    band = np.zeros((3 * width + 1, size * h.size), order="F")
    np.add.at(band, (2 * width + rows - columns, columns), blocks)
    return band, np.outer(phi, n == DEGREE).ravel()


def lapack(tank: MODEL, state: dict) -> tuple[float, float]:
    """Return dgbsv's time (s) for one node, and the largest relative difference of our w̃."""
    strips, h = Strips(tank.mesh.nodes), tank.mesh.smooth_depth()
    eta, phi = strips.unfold(state["surface"])
    band, forcing = tau_system(eta, phi, h)
    width = len(band) // 3
    copies = [band.copy(order="F") for _ in range(5)]
    elapsed = best_time(lambda: dgbsv(width, width, copies.pop(), forcing, overwrite_ab=True), 5)
    series = dgbsv(width, width, band, forcing)[2].reshape(h.size, -1)
    exact = 2 / (h + eta) * (series @ np.arange(DEGREE + 1) ** 2)

    ours = Laplace(strips, h, DX, DEGREE, tank.mesh.recipe.grid.tolerance)
    coefficients = state["latest"].copy()
    ours.solve(strips.fold(eta, phi), coefficients)
    w = strips.unfold(ours.surface_velocity(coefficients)[:, None])[0]
    return elapsed / h.size, np.abs(w - exact).max() / np.abs(exact).max()


def measure(peer: Path | None = None) -> list[dict]:
    """Time one realisation; each of an ensemble is a run of its own and costs the same."""
    rows, headline = [], {}
    with threadpool_limits(1):
        for shelf in (SHELF, TEN_TIMES):
            tank, state = running_tank(shelf, seconds=20)
            ours, (theirs, difference) = stage_time(tank, state, 4), lapack(tank, state)
            memory = run_alone([sys.executable, __file__, str(shelf)])[1]
            headline = headline or {
                "work": "Tank, one stage",
                "against": "LAPACK's banded solver",
                "speed": theirs / ours,
                "megabytes": memory,
            }
            rows.append(
                {
                    "case": f"One whole stage of the paper's step, {tank.mesh.nodes:,} nodes",
                    "ours": f"{ours * 1e6:.3f} µs a node",
                    "peer": f"dgbsv, without assembly: {theirs * 1e6:.2f} µs a node",
                    "ratio": f"{theirs / ours:.0f}×",
                    "memory": f"{memory:.0f} MB",
                    "accuracy": f"surface velocity within {difference:.0e} of dgbsv's",
                }
            )
    rows[0] |= headline
    return rows


if __name__ == "__main__":
    if len(sys.argv) > 1:  # for the peak memory of a tank alone
        running_tank(float(sys.argv[1]), seconds=0.5)
    else:
        show(measure())
