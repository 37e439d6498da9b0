"""A deployment at 4 Hz from CSV to NetCDF: time and memory, and their growth with its length.

    python benchmarks/deployment.py        3 and 30 days
    python benchmarks/deployment.py 3      0.3 and 3 days

The record is simulated: a linear sea on a tide, with ISO time stamps and a sensor's noise.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import run_alone, show

from nearshore.theory import linear

RATE, HEIGHT, PEAK_PERIOD, DEPTH, SENSOR_HEIGHT = 4, 1.2, 10.0, 8.0, 0.5
_SAMPLES = 1800 * RATE


def write_record(path: Path, days: float) -> None:
    """Write half hours of one sea state, each with phases and a tidal depth of its own."""
    random = np.random.default_rng(1)
    frequency = np.fft.rfftfreq(_SAMPLES, 1 / RATE)
    ratio = np.maximum(frequency * PEAK_PERIOD, 0.1)
    variance = ratio**-5 * np.exp(-1.25 * ratio**-4)
    amplitude = _SAMPLES * HEIGHT / 4 * np.sqrt(variance / variance.sum() / 2)
    with path.open("w") as file:
        file.write("time,sea pressure (dbar)\n")
        for burst in range(round(48 * days)):
            seconds = 1800 * burst + np.arange(_SAMPLES) / RATE
            depth = DEPTH + np.sin(2 * np.pi * seconds / 44_712)
            k = linear.wavenumber(frequency, depth.mean())
            modes = amplitude * np.exp(2j * np.pi * random.random(frequency.size))
            head = np.fft.irfft(modes * linear.pressure_response(k, depth.mean(), SENSOR_HEIGHT))
            pascal = linear.DENSITY * linear.GRAVITY * (head + depth - SENSOR_HEIGHT)
            dbar = (pascal + random.normal(0, 5, _SAMPLES)) / 1e4
            stamps = np.datetime64("2024-03-01") + (1000 * seconds).astype("m8[ms]")
            rows = zip(np.datetime_as_string(stamps).tolist(), dbar.tolist(), strict=True)
            file.writelines(f"{stamp},{value:.4f}\n" for stamp, value in rows)


def reconstruct(path: Path, method: str, days: float) -> dict[str, str]:
    table = path.with_name("stats.csv")
    command = [sys.executable, "-m", "nearshore.cli", "reconstruct", path, "--method", method]
    options = ["--sensor-height", SENSOR_HEIGHT, "-o", path.with_suffix(".nc"), "--stats", table]
    seconds, memory, _ = run_alone([*command, *options])
    error = pd.read_csv(table)["hm0"].to_numpy() / HEIGHT - 1
    return {
        "case": f"{days:g} days at 4 Hz, CSV to NetCDF, {method}",
        "ours": f"{seconds:.1f} s",
        "peer": "",
        "ratio": "",
        "memory": f"{memory:.0f} MB",
        "accuracy": f"Hm0 of all {error.size} bursts within {np.abs(error).max():.1%}",
    }


def measure(peer: Path | None = None, days: float = 30) -> list[dict[str, str]]:
    """Return the rows for ``days`` of record and for a tenth of that. There is no peer."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for length in (days / 10, days):
            write_record(path := Path(folder) / "record.csv", length)
            rows += [reconstruct(path, method, length) for method in ("nonlinear", "auto")]
    return rows


if __name__ == "__main__":
    show(measure(days=float(sys.argv[1]) if len(sys.argv) > 1 else 30))
