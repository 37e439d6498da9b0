"""κrms without a bispectrum against κrms through one, and the cost of a reconstruction."""

import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from harness import best_time, show
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from nearshore.analysis import bispectra, reconstruction, spectra, wavenumbers
from nearshore.theory.synthetic import second_order_sea

DEPTH, SENSOR_HEIGHT = 9.5, 0.7
BLOCK = 512.0  # s, overlapping by 75%: the settings of Martins et al. (2021) at Anglet


def full_integral(eta: xr.DataArray) -> xr.DataArray:
    """Integrate Eq. 21 as it is written: over the whole plane of signed frequencies."""
    size = round(BLOCK * 4)
    window = signal.get_window("hann", size)
    blocks = sliding_window_view(eta.values, size)[:: size // 4]
    plane = np.zeros((size, size), dtype=complex)
    for modes in np.fft.fft(signal.detrend(blocks) * window):
        at_sum = sliding_window_view(np.tile(modes.conj(), 2), size)[:size]
        plane += np.outer(modes, modes) * at_sum
    first = np.arange(size)
    sums = [plane[first, total - first].sum().real for total in range(size // 2 + 1)]
    scale = 2 / (len(blocks) * 4 * size * np.sum(window**3))
    return xr.DataArray(np.array(sums) * scale, coords={"frequency": np.fft.rfftfreq(size, 1 / 4)})


def folded_integral(eta: xr.DataArray) -> xr.DataArray:
    """Integrate the package's bispectrum, which leaves out all that symmetry repeats."""
    return bispectra.interaction_integral(bispectra.bispectrum(eta, BLOCK)).real


def through_bispectrum(eta: xr.DataArray, integrate) -> xr.DataArray:
    amplitude = 1.5 * integrate(eta) / (DEPTH * spectra.spectrum(eta, BLOCK, overlap=0.75))
    long_wave = wavenumbers.shallow_water(amplitude["frequency"], DEPTH)
    return long_wave * (1 + (long_wave * DEPTH) ** 2 / 3 - amplitude).clip(0) ** 0.5


def repeated(record: xr.DataArray, times: int) -> xr.DataArray:
    values = np.tile(record.values, times)
    return xr.DataArray(values, coords={"time": np.arange(values.size) / 4})


def peak_memory(function) -> str:
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.0f} MB"


def wavenumber_row(eta: xr.DataArray, integrate, name: str) -> dict:
    ours, peer = (
        partial(wavenumbers.rms, eta, DEPTH, BLOCK),
        partial(through_bispectrum, eta, integrate),
    )
    difference = abs(ours() / peer() - 1).sel(frequency=slice(0.05, 0.3)).mean()
    quick, slow = best_time(ours, 10), best_time(peer, 1)
    return {
        "case": f"κrms, {eta.size / 4 / 3600:.1f} h at 4 Hz",
        "ours": f"{quick * 1e3:.1f} ms",
        "peer": f"{slow * 1e3:.0f} ms through {name}",
        "ratio": f"{slow / quick:.0f}×",
        "memory": f"{peak_memory(ours)} against {peak_memory(peer)}",
        "accuracy": f"{100 * float(difference):.1f}% apart over 0.05–0.3 Hz",
    }


def reconstruction_row(sea: xr.Dataset, method: str, times: int) -> dict:
    pressure = repeated(sea["pressure"], times)
    run = partial(reconstruction.from_pressure, pressure, DEPTH, SENSOR_HEIGHT, method)
    error = reconstruction.errors(run(), repeated(sea["eta"], times), 0.05, 0.5)["rms"]
    return {
        "case": f"Surface by `{method}`, {pressure.size / 4:.0f} s at 4 Hz",
        "ours": f"{best_time(run, 5) * 1e3:.0f} ms",
        "peer": "",
        "ratio": "",
        "memory": peak_memory(run),
        "accuracy": f"{float(error):.1f}% rms on a second-order sea",
    }


def measure(peer: Path | None = None) -> list[dict]:
    burst = second_order_sea(1.8, 11.0, DEPTH, SENSOR_HEIGHT)
    seas = [second_order_sea(1.8, 11.0, DEPTH, seed=seed)["eta"] for seed in range(8)]
    long = repeated(xr.concat(seas, "time"), 1)
    folded = "`bispectra.bispectrum`, which uses its symmetries"
    rows = [
        wavenumber_row(long, full_integral, "the full bispectrum in NumPy"),
        wavenumber_row(long, folded_integral, folded),
        wavenumber_row(repeated(long, 10), folded_integral, folded),
    ]
    return rows + [
        reconstruction_row(burst, method, times)
        for method in ("nonlinear", "auto")
        for times in (1, 10)
    ]


if __name__ == "__main__":
    show(measure())
