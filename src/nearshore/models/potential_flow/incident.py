"""The incident sea as a signal at the first x of the bed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline

from nearshore.errors import InputError
from nearshore.models._wave_files import read_series, read_spectrum
from nearshore.models.potential_flow.recipe import TankRecipe
from nearshore.models.recipe import Attachment
from nearshore.theory.linear import Array

BAND = (0.45, 5.0)
"""The part of a parametric spectrum that is generated, in peak frequencies."""

_FINE = 2**14  # frequencies on which a spectrum is integrated
_SPREAD = 8  # grid points on each side of a component, which gives seven digits

Signal = Callable[[float, float, int], Array]
"""The surface (m) from a first time (s), at an interval (s), for a number of samples."""


@dataclass(frozen=True)
class Incident:
    """The ``height`` (m) and ``period`` (s) of the waves; Hm0 and the peak period of a sea."""

    height: float
    period: float
    signal: Signal | None = None
    """None for a regular wave."""


def incident_waves(recipe: TankRecipe, realisation: int) -> Incident:
    """Return the waves of one realisation of a recipe."""
    waves = recipe.waves
    if waves.file is None:
        assert waves.height is not None and waves.period is not None
        height, period = waves.height, waves.period
        if waves.kind == "regular":
            return Incident(height, period)
        frequency = np.linspace(*BAND, _FINE) / period
        density = waves.density(frequency, recipe.bed.profile()[1][0])
    elif waves.kind == "series":
        return _recorded(waves.file, recipe.spin_up + recipe.duration)
    else:
        listed, values = read_spectrum(waves.file)
        frequency = np.linspace(listed[0], listed[-1], _FINE)
        density = np.interp(frequency, listed, values)
        own = 4 * float(np.trapezoid(density, frequency)) ** 0.5
        height = own if waves.height is None else waves.height
        period = 1 / listed[np.argmax(values * (listed > 0))]
        density *= (height / own) ** 2
    frequencies, amplitude = equal_energy(frequency, density, waves.frequencies)
    phases = 2 * np.pi * recipe.generator(realisation).random(waves.frequencies)
    amplitudes = amplitude * np.exp(1j * phases)
    return Incident(height, period, partial(sum_of_waves, frequencies, amplitudes))


def equal_energy(frequency: Array, density: Array, count: int) -> tuple[Array, float]:
    """Cut a spectrum into parts of equal energy; return their frequencies (Hz) and amplitude (m).

    This is Eq. A.2 of Zhang, Benoit and Ma (2023). Each frequency halves the energy of its part.
    """
    energy = cumulative_trapezoid(density, frequency, initial=0)
    middles = (np.arange(count) + 0.5) / count * energy[-1]
    return np.interp(middles, energy, frequency), np.sqrt(2 * energy[-1] / count)


def sum_of_waves(
    frequency: Array, amplitude: NDArray, start: float, interval: float, count: int
) -> Array:
    """Return the real part of Σ amplitude × exp(2πi f t) at ``count`` even times from ``start``.

    This is a non-uniform FFT: each component is spread over an even grid of frequencies by a
    Gaussian, whose transform is divided out afterwards.
    """
    size, middle = fft.next_fast_len(2 * count), count // 2
    centred = amplitude * np.exp(2j * np.pi * frequency * (start + middle * interval))
    place = (frequency * interval * size)[:, None]
    bins = np.floor(place).astype(int) + np.arange(1 - _SPREAD, _SPREAD + 1)
    variance = _SPREAD / (1.5 * np.pi)
    shares = (centred[:, None] * np.exp(-((bins - place) ** 2) / (2 * variance))).ravel()
    index = bins.ravel() % size
    grid = np.bincount(index, shares.real, size) + 1j * np.bincount(index, shares.imag, size)
    sample = np.arange(count) - middle
    envelope = np.sqrt(2 * np.pi * variance) * np.exp(-2 * variance * (np.pi * sample / size) ** 2)
    return fft.ifft(grid, norm="forward")[sample].real / envelope


def _recorded(file: Attachment, needed: float) -> Incident:
    """Return a record that starts with the spin-up. Its mean is taken for still water."""
    time, eta = read_series(file)
    end, interval = time[-1], time[-1] / (time.size - 1)
    if needed > end + 1.5 * interval:
        raise InputError(
            f"The run needs {needed:g} s of waves with its spin-up, and {file.name} has "
            f"{end + interval:g} s. Shorten the run, or give a longer record."
        )
    if np.ptp(eta) == 0:
        raise InputError(f"{file.name} holds no waves: its surface is constant.")
    surface = CubicSpline(time, eta - eta.mean())

    def signal(start: float, step: float, count: int) -> Array:
        # Beyond its ends the record goes on as its mirror image, which makes no jump.
        return surface(end - np.abs((start + step * np.arange(count)) % (2 * end) - end))

    from scipy.signal import periodogram  # a slow import, which only a series needs

    frequency, density = periodogram(signal(0, interval, time.size), 1 / interval, "hann")
    peak = np.average(frequency, weights=(density / density.max()) ** 2 * (frequency > 0))
    return Incident(4 * float(eta.std()), float(1 / peak), signal)
