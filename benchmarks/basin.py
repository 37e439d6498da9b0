"""The Boussinesq basin beside FUNWAVE-TVD: time for a simulated second, and memory.

Both run the same waves on 250 × 250 cells of 1 m, sponges included, on one thread. Setting up does
not count: FUNWAVE is timed over two lengths of run, and the difference taken. FUNWAVE must
be built without MPI, with -O3 -march=native; pass the path of its executable.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from harness import run_alone, show

CELLS, DEPTH, HEIGHT, PERIOD, SPONGE = 250, 9.6, 0.5, 1 / 0.15, 50.0
WAVES = {
    "1 component": {"kind": "regular", "bound_waves": False},
    "1,550 components": {"kind": "tma", "gamma": 2, "spread": 30, "band": [0.04, 0.25]},
}


def recipe(case, width=CELLS):
    return {
        "model": "boussinesq",
        "duration": 20.0,
        "bed": {"x": [0, 94], "depth": [DEPTH, DEPTH]},  # the source and sponges make 250 rows
        "grid": {"dx": 1.0, "width": width},
        "waves": WAVES[case] | {"height": HEIGHT, "period": PERIOD},
        "physics": {"sponge": SPONGE},
        "output": {"rate": 1.0, "gauges": [[50, 5]]},
    }


def time_ours(case, width, seconds):
    """Print the cost of a simulated second, with the statistics accumulating."""
    from nearshore.models import boussinesq, read_recipe

    model = boussinesq.MODEL(read_recipe(recipe(case, width)))
    state = model.initial_state()
    model.advance(state, seconds // 2, recording=True)
    began = time.perf_counter()
    model.advance(state, seconds, recording=True)
    cost = (time.perf_counter() - began) / seconds
    print(json.dumps({"cost": cost, "cells": model.mesh.depth.size}))


def ours(case, width=CELLS, seconds=20):
    _, memory, output = run_alone([sys.executable, __file__, "--ours", case, width, seconds])
    return json.loads(output) | {"memory": memory}


def funwave_input(seconds, **changes):
    settings = {
        "TITLE": "flat",
        "DEPTH_TYPE": "FLAT",
        "DEPTH_FLAT": DEPTH,
        "RESULT_FOLDER": "output/",
        "Mglob": CELLS,
        "Nglob": CELLS,
        "DX": 1.0,
        "DY": 1.0,
        "TOTAL_TIME": seconds,
        "PLOT_INTV": 1000.0,
        "SCREEN_INTV": 1000.0,
        "WAVEMAKER": "WK_NEW_DATA2D",
        "WaveCompFile": "waves.txt",
        "DEP_WK": DEPTH,
        "Xc_WK": 77.0,
        "Delta_WK": 0.5,
        "Time_ramp": 1.0,
        "PERIODIC": "T",
        "DIRECT_SPONGE": "T",
        "FRICTION_SPONGE": "T",
        "CDsponge": 1.0,
        "Sponge_west_width": SPONGE,
        "Sponge_east_width": SPONGE,
        "Cd": 0.002,
        "CFL": 0.5,
        "VISCOSITY_BREAKING": "T",
    }
    return "".join(f"{key} = {value}\n" for key, value in (settings | changes).items())


def funwave(executable, case):
    from nearshore.io.wavemaker_files import write_funwave
    from nearshore.models.boussinesq import incident_sea

    short, long = 0.1, 2.1 if case.startswith("1 ") else 1.1
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_funwave(incident_sea(recipe(case)).waves, folder / "waves.txt", PERIOD, DEPTH)
        times = []
        for seconds in short, long:
            (folder / "input.txt").write_text(funwave_input(seconds))
            elapsed, memory, _ = run_alone([Path(executable).resolve()], folder)
            times.append(elapsed)
    return {"cost": (times[1] - times[0]) / (long - short), "memory": memory}


def measure(peer: Path | None = None) -> list[dict]:
    ours("1 component", width=10, seconds=2)  # compiles, if need be
    rows = []
    for case in WAVES:
        mine, theirs = ours(case), peer and funwave(peer, case)
        rows.append(
            {
                "case": f"250 × 250 cells, {case}, a simulated second",
                "ours": f"{mine['cost']:.3f} s",
                "peer": f"{theirs['cost']:.2f} s" if theirs else "",
                "ratio": f"{theirs['cost'] / mine['cost']:.0f}× faster" if theirs else "",
                "memory": f"{mine['memory']:.0f} MB"
                + (f"; FUNWAVE {theirs['memory']:.0f} MB" if theirs else ""),
                "accuracy": "",
            }
        )
    large = ours(case, width=10 * CELLS, seconds=4)
    rows.append(
        {
            "case": f"250 × 2,500 cells, {case}, a simulated second",
            "ours": f"{large['cost']:.2f} s",
            "peer": "",
            "ratio": f"{large['cost'] / mine['cost']:.0f}× the time for 10× the cells",
            "memory": f"{large['memory']:.0f} MB",
            "accuracy": "",
        }
    )
    assert mine["cells"] == CELLS**2, "the grids differ"
    return rows


if __name__ == "__main__":
    if sys.argv[1:2] == ["--ours"]:
        time_ours(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
    else:
        show(measure(Path(sys.argv[1]) if sys.argv[1:] else None))
