"""One record made fit for Fourier transforms: its tide taken out and its ends continued."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft, interpolate, signal

from nearshore.theory.linear import Array

Modes = NDArray[np.complex128]

_TIDE_KNOT_SPACING = 1800.0  # s: follows a tide, and leaves infragravity waves alone
_STRAIGHT_TIDE = 900.0  # s: over less than this a tide has no curvature worth fitting
_TIDE_TAPER = 300.0  # s, both ends together
_EDGE = 0.025  # half-width of the low-pass filter's edge, as a fraction of the cutoff


class Burst:
    """The waves of a record, continued past both ends until they fade, so that it is periodic.

    A transfer function that amplifies a hundredfold would turn the jump between a record's ends,
    or even the kink of a mirror image, into false waves. A linear prediction joins smoothly.
    """

    def __init__(self, values: Array, rate: float) -> None:
        self.count, self.rate = values.size, rate
        self.level = _slow_level(values, rate)
        self.waves = values - self.level
        extended = _continued(self.waves, _samples_per_wave(self.waves))
        self.size = extended.size
        self.modes: Modes = fft.rfft(extended)
        self.frequency: Array = fft.rfftfreq(self.size, 1 / rate)
        self.omega: Array = 2 * np.pi * self.frequency

    def series(self, modes: Modes) -> Array:
        """Return the time series of ``modes``, continuation included."""
        return fft.irfft(modes, self.size)

    def record(self, modes: Modes) -> Array:
        """Return the time series of ``modes`` at the times of the record."""
        return self.series(modes)[: self.count]

    def square(self, modes: Modes) -> Modes:
        """Return the modes of the square of a signal, free of aliasing."""
        return 2 * fft.rfft(fft.irfft(modes, 2 * self.size) ** 2)[: modes.size]

    def low_pass(self, cutoff: float) -> Array:
        """Return a filter that is a half at ``cutoff`` (Hz), with an edge too soft to ring long."""
        across = np.clip((self.frequency / cutoff - 1) / _EDGE, -1, 1)
        return (1 - np.sin(np.pi / 2 * across)) / 2


def _slow_level(values: Array, rate: float) -> Array:
    """Fit the tide, with weights that keep a part wave at either end from tilting it."""
    duration = values.size / rate
    time = np.linspace(0, 1, values.size)
    degree = 1 if duration < _STRAIGHT_TIDE else 2
    tapered = 1.0 if degree == 1 else _TIDE_TAPER / duration
    weight = np.sqrt(signal.windows.tukey(values.size + 2, tapered)[1:-1])
    spans = max(round(duration / _TIDE_KNOT_SPACING), 1)
    knots = np.pad(np.linspace(0, 1, spans + 1), degree, mode="edge")
    fit = interpolate.make_lsq_spline(time, values, knots, degree, weight, method="norm-eq")
    return fit(time)


def _samples_per_wave(waves: Array) -> int:
    """Return a rough period: that of the median frequency by variance."""
    variance = np.cumsum(np.abs(fft.rfft(waves * np.hanning(waves.size))) ** 2)
    return waves.size // max(int(np.searchsorted(variance, variance[-1] / 2)), 1)


def _continued(waves: Array, period: int) -> Array:
    """Append a prediction that fades out, then one that fades in and leads to the start."""
    length = min(max(6 * period, 128), waves.size)
    order = min(max(3 * period // 2, 24), 160, waves.size // 4)
    training = max(30 * period, 1024)
    fade = np.cos(np.pi / 2 * np.arange(length) / length) ** 2
    after = _predict(waves[-training:], order, length) * fade
    before = _predict(waves[:training][::-1], order, length) * fade
    gap = fft.next_fast_len(waves.size + 2 * length, real=True) - waves.size - 2 * length
    return np.concatenate([waves, after, np.zeros(gap), before[::-1]])


def _predict(past: Array, order: int, length: int) -> Array:
    """Continue ``past`` by the autoregression of Burg, which cannot grow."""
    forward, backward = past[1:], past[:-1]
    polynomial = np.zeros(order + 1)
    polynomial[0] = 1.0
    exhausted = 1e-12 * (past @ past)  # beyond this, the fit would be to round-off
    for stage in range(1, order + 1):
        power = forward @ forward + backward @ backward
        if power <= exhausted:
            break
        reflection = -2 * (forward @ backward) / power
        polynomial[: stage + 1] += reflection * polynomial[stage::-1]
        forward, backward = (
            forward[1:] + reflection * backward[1:],
            backward[:-1] + reflection * forward[:-1],
        )
    state = -np.convolve(polynomial[1:], past[-order:])[order - 1 :]
    future = signal.lfilter([1.0], polynomial, np.zeros(length), zi=state)[0]
    if np.abs(future).max() <= 3 * np.abs(past).max():
        return future
    return _predict(past, order // 2, length)  # round-off pushed a root off the unit circle
