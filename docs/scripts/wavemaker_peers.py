"""Run SWASH and FUNWAVE-TVD on our wavemaker files, and compare their gauges with linear theory.

Usage: python docs/scripts/wavemaker_peers.py SWASH_EXECUTABLE FUNWAVE_EXECUTABLE
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from nearshore.io import wavemaker_files
from nearshore.models.boussinesq import incident_sea
from nearshore.theory.linear import wavenumber

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
from basin import funwave_input

DEPTH, PERIOD, WIDTH, DX, DY, SECONDS = 8.0, 8.0, 300.0, 3.0, 6.0, 90
CELLS = round(WIDTH / DY)
X, ROWS = 45.0, (5, 20, 35)  # of the gauges: metres from the wavemaker, and cells along it
SEA = {"kind": "jonswap", "height": 0.1, "period": PERIOD, "direction": 15, "spread": 15}
RECIPE = {
    "model": "boussinesq",
    "duration": SECONDS,
    "bed": {"x": [0, 100], "depth": [DEPTH, DEPTH]},
    "grid": {"dx": DX, "dy": DY, "width": WIDTH},
    "waves": SEA | {"frequencies": 6, "directions": 5, "coherence": 50, "band": [0.09, 0.17]},
    "output": {"rate": 1.0},
}
SWASH_INPUT = f"""\
PROJECT 'waves' '1'
MODE DYNAMIC TWODIMENSIONAL
CGRID REGULAR 0 0 0 300 {WIDTH} {300 / DX:.0f} {CELLS} REPEATING Y
VERTICAL 1
INPGRID BOTTOM REGULAR 0 0 0 1 1 300 {WIDTH}
READINP BOTTOM 1 'bed.txt' 1 0 FREE
INITIAL ZERO
INCLUDE 'waves.txt'
SPONGELAYER EAST 180
NONHYDROSTATIC BOX
POINTS 'gauges' FILE 'points.txt'
TABLE 'gauges' NOHEAD 'gauges.txt' TSEC WATL OUTPUT 000000.000 0.5 SEC
COMPUTE 000000.000 0.1 SEC 00{SECONDS // 60:02}{SECONDS % 60:02}.000
STOP
"""


def swash(executable, waves, folder):
    """Yield the y, the times and the surface of each gauge."""
    wavemaker_files.write_swash(waves, folder / "waves.txt", PERIOD, DEPTH, WIDTH, CELLS)
    places = [(X, DY * (row + 0.5)) for row in ROWS]
    np.savetxt(folder / "points.txt", places, "%.2f")
    np.savetxt(folder / "bed.txt", np.full((2, 2), DEPTH))
    (folder / "INPUT").write_text(SWASH_INPUT)
    subprocess.run([executable], cwd=folder, check=True, capture_output=True)
    table = np.loadtxt(folder / "gauges.txt")
    for index, (_, y) in enumerate(places):
        yield y, *table[index :: len(places)].T


def funwave(executable, waves, folder):
    """Yield the y, the times and the surface of each gauge."""
    wavemaker_files.write_funwave(waves, folder / "waves.txt", PERIOD, DEPTH)
    source = 150.0
    cells = [(round((source + X) / DX) + 1, row + 1) for row in ROWS]
    np.savetxt(folder / "gauges.txt", cells, "%d")
    grid = {"Mglob": 120, "Nglob": CELLS + 1, "DX": DX, "DY": DY, "DEPTH_FLAT": DEPTH}
    sponges = {"Sponge_west_width": 110.0, "Sponge_east_width": 130.0}
    gauges = {"NumberStations": len(ROWS), "STATIONS_FILE": "gauges.txt", "PLOT_INTV_STATION": 0.5}
    gauges["StationOutputBuffer"] = 10  # a buffer that is not full is never written
    text = funwave_input(float(SECONDS), DEP_WK=DEPTH, Xc_WK=source, **grid, **sponges, **gauges)
    (folder / "input.txt").write_text(text)
    subprocess.run([executable], cwd=folder, check=True, capture_output=True)
    for number, row in enumerate(ROWS, start=1):
        yield DY * row, *np.loadtxt(folder / "output" / f"sta_{number:04d}").T[:2]


def linear_surface(waves, y, time):
    k, angle = wavenumber(waves.frequency.values, DEPTH), np.radians(waves.direction.values)
    phase = k * (X * np.cos(angle) + y * np.sin(angle)) + waves.phase.values
    return np.cos(phase - 2 * np.pi * np.outer(time, waves.frequency)) @ waves.amplitude.values


def main():
    waves = incident_sea(RECIPE).waves
    for peer, executable in zip((swash, funwave), sys.argv[1:], strict=True):
        with tempfile.TemporaryDirectory() as folder:
            for y, time, eta in peer(Path(executable).resolve(), waves, Path(folder)):
                theirs, ours = eta[time > 30], linear_surface(waves, y, time[time > 30])
                ratio, match = theirs.std() / ours.std(), np.corrcoef(theirs, ours)[0, 1]
                print(f"{peer.__name__}, y {y:g} m: height {ratio:.3f}, correlation {match:.3f}")


if __name__ == "__main__":
    main()
