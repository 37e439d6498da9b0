"""What a record says of its own sea and its own noise, and what follows for the method."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from nearshore.analysis.reconstruction._burst import Burst
from nearshore.theory import linear
from nearshore.theory.linear import GRAVITY, Array

FLAGS = {
    "noise": "No waves stand above the sensor's noise, so the record was not amplified.",
    "attenuated": "Much of the sea is too short to reach the sensor, so heights are too low.",
    "breaking": "The waves are high enough to be breaking, so trust no single crest or front.",
    "emerged": "The sensor comes out of the water in the troughs, which are therefore too shallow.",
    "guarded": "κrms had no real value at some energetic frequencies, and was held at its limit.",
    "unconverged": "The waves are too steep for the second-order inversion to converge.",
    "amplified": "The cutoff lets noise be amplified into waves; lower it, or leave it out.",
}
"""The doubts that a reconstruction can report, and what each means."""

BLIND_GAIN = 300.0
"""Where free waves would need more gain than this, the sensor sees only noise and bound waves."""

_SIGNAL_TO_NOISE = 3.0
_SMOOTHING_BINS = 24  # noise then passes the threshold by chance less than once in a million
_SATURATION = 5 * 0.0081  # five times Phillips' constant: no sea holds more in its tail
_SURVEY_GAIN = 3.0
_LONGEST_SWELL = 30.0  # s


@dataclass(frozen=True)
class Sensor:
    """Where and what a sensor measures; lengths in metres."""

    depth: float
    height: float
    velocity: bool = False

    def response(self, wavenumber: Array) -> Array:
        """Return cosh κδ / cosh κh, kept off zero."""
        return np.maximum(linear.pressure_response(wavenumber, self.depth, self.height), 1e-12)

    def gain(self, frequency: Array) -> Array:
        """Return the factor from pressure head to surface for free waves, Eq. 14."""
        return 1 / self.response(linear.wavenumber(frequency, self.depth))

    def head_per_unit(self, frequency: Array) -> Array:
        """Return the pressure head of a free wave per unit of the record."""
        if self.velocity:
            return linear.phase_speed(frequency, self.depth) / GRAVITY
        return np.ones_like(frequency)


class SeaState:
    """The peak, height and steepness of a burst by linear theory, and the band that is signal."""

    def __init__(self, burst: Burst, sensor: Sensor) -> None:
        self.sensor, self.frequency = sensor, burst.frequency
        self.gain = sensor.gain(burst.frequency)
        self._lowest = float(burst.waves.min())
        density = _periodogram(burst)
        # In a calm, a seiche or surf beat outweighs the waves. A short record cannot tell.
        slowest = 1 / _LONGEST_SWELL if burst.count / burst.rate >= 4 * _LONGEST_SWELL else 0.0
        swell = self.frequency >= min(slowest, self.frequency[-1] / 2)
        variance = np.cumsum(density * swell)
        self._bins = max(int(np.searchsorted(variance, variance[-1] / 2)) // 10, 1)
        self._smooth = _smoothed(density, max(self._bins, _SMOOTHING_BINS))
        self._noise = self._noise_floor()
        self.signal_limit = self._last_signal()
        self.silent = self.signal_limit <= slowest

        head = density * swell * sensor.head_per_unit(self.frequency) ** 2
        head *= self.frequency <= (np.inf if self.silent else self.signal_limit)
        self.peak, energetic = self._peaks(head)
        self.peak_gain = float(np.interp(energetic, self.frequency, self.gain))
        surface = head * np.minimum(self.gain, _SURVEY_GAIN * self.peak_gain) ** 2
        variance = surface[self.frequency > self.peak / 2].sum() * self.frequency[1]
        self.height = 0.0 if self.silent else 4 * float(np.sqrt(variance))

        self._corrected = self._smooth * (sensor.head_per_unit(self.frequency) * self.gain) ** 2
        self.signal_limit = min(self.signal_limit, self._first_oversaturated())
        self.steepness = float(linear.wavenumber(energetic, sensor.depth)) * self.height / 2
        self.shallowness = float(linear.wavenumber(self.peak, sensor.depth) * sensor.depth) ** 2
        self.ursell = self.height / (2 * sensor.depth) / self.shallowness

    @cached_property
    def trusted_gain(self) -> float:
        """Return the gain at which what the sensor feels besides free waves comes to rival them.

        Third-order pressure is smaller than that of the peak by the square of the steepness.
        Anything else shows itself by turning the corrected spectrum upward.
        """
        by_order = np.clip(0.15 * self.peak_gain / max(self.steepness, 1e-3) ** 2, 10, 60)
        return float(min(by_order, max(self._valley_gain(), _SURVEY_GAIN * self.peak_gain)))

    def cutoff(self, largest_gain: float, gain: Array | None = None) -> float:
        """Return where the signal ends (Hz), or where ``gain`` first passes ``largest_gain``."""
        within = np.maximum.accumulate(self.gain if gain is None else gain) <= largest_gain
        return min(float(self.frequency[max(within.sum() - 1, 1)]), self.signal_limit)

    def best_method(self) -> str:
        """Return the method for this sea."""
        if self.silent:
            return "hydrostatic"
        if self.steepness < 0.005 and self.ursell < 0.01:
            return "transfer-function"  # the quadratic terms are under 1%
        if self.height > 0.45 * self.sensor.depth and self.shallowness < 0.4:
            return "weakly-dispersive"  # too high for second order, and the harmonics are bound
        return "second-order"

    def doubts(self, cutoff: float) -> list[str]:
        """Return the flags that hold whatever the method."""
        if self.silent:
            return ["noise"]
        depth, submergence = self.sensor.depth, self.sensor.depth - self.sensor.height
        reach = self.cutoff(self.trusted_gain)
        conditions = {
            "attenuated": reach < 1.5 * self.peak and self.gain[self.frequency <= reach][-1] > 3,
            "breaking": self.height > 0.5 * depth,
            "emerged": not self.sensor.velocity and self._lowest < -0.97 * submergence,
            "amplified": self._amplified_noise(cutoff) > 0.1 * (self.height / 4) ** 2,
        }
        return [flag for flag, holds in conditions.items() if holds]

    def _amplified_noise(self, cutoff: float) -> float:
        """Return the variance (m²) that linear theory makes of what lies past the signal."""
        past = (self.frequency > self.signal_limit) & (self.frequency <= cutoff)
        return float(self._corrected[past].sum() * self.frequency[1])

    def _noise_floor(self) -> float:
        """Return the density just above the reach of free waves, or else near the Nyquist limit.

        Looking no higher than needed keeps coloured noise, and a logger's own filter, from
        hiding the floor.
        """
        count = self.frequency.size
        start = min(int(np.searchsorted(self.gain, BLIND_GAIN)), int(0.85 * count))
        return float(np.quantile(self._smooth[start : max(int(1.3 * start), start + 2)], 0.75))

    def _last_signal(self) -> float:
        signal = (self._smooth > _SIGNAL_TO_NOISE * self._noise) & (self.gain <= BLIND_GAIN)
        return float(self.frequency[signal][-1]) if signal.any() else 0.0

    def _valley_gain(self) -> float:
        """Return the gain at the foot of the corrected spectrum's last rise."""
        downward = np.flatnonzero((self.gain <= BLIND_GAIN) & (self.frequency >= self.peak))[::-1]
        if downward.size == 0:
            return BLIND_GAIN
        level = self._corrected[downward]
        climbing = level > 3 * np.minimum.accumulate(level)
        valley = np.argmin(level[: np.argmax(climbing) or None])
        return float(self.gain[downward[valley]]) if valley else BLIND_GAIN

    def _first_oversaturated(self) -> float:
        """Return where the corrected tail first holds more than waves can (Hz)."""
        tail = (self.gain > 10) & (self.frequency > 1.5 * self.peak)
        level = self._corrected * self.frequency**5 * (2 * np.pi) ** 4 / GRAVITY**2
        excess = self.frequency[tail & (level > _SATURATION)]
        return float(excess[0]) if excess.size else np.inf

    def _peaks(self, head: Array) -> tuple[float, float]:
        """Return the peak of the sea and swell, and that of the variance per octave (Hz).

        The second passes over surf beat, but can fall on a harmonic; the first is sought below it.
        The gain is held back, or amplified harmonics and bores would pass for the sea itself.
        """
        smooth = _smoothed(_smoothed(head, self._bins), self._bins)
        per_octave = smooth * np.minimum(self.gain, _SURVEY_GAIN) ** 2 * self.frequency
        energetic = max(int(np.argmax(per_octave)), 1)
        start = max(int(0.3 * energetic), 1)
        peak = start + np.argmax(smooth[start : energetic + 1])
        return float(self.frequency[peak]), float(self.frequency[energetic])


def _periodogram(burst: Burst) -> Array:
    power = np.abs(burst.modes) ** 2
    return power * burst.waves.var() / (power.sum() * burst.frequency[1])


def _smoothed(density: Array, bins: int) -> Array:
    return np.maximum(ndimage.uniform_filter1d(density, bins | 1), 0)
