"""The inversion of second-order theory, for any depth and any Ursell number.

With free waves a, the surface is ζ = a + Σ Z a a and the pressure head ζH = R a + Σ P a a, where
R is the linear response. In shallow water Z and P both near a resonance, and a becomes
ill-defined. Eliminating it leaves, to the same order,

    ζH = R ζ + Σ (P − R Z) ζ ζ,

in which the resonance cancels: at resonance a bound wave decays with depth as a free one does.
This is solved for ζ where the sensor feels the waves. At higher frequencies the surface is taken
to be bound, Σ Z a a. A Wiener weight passes from the one to the other.
"""

from collections.abc import Callable

import numpy as np
from scipy import fft, interpolate

from nearshore.analysis.reconstruction._burst import Burst, Modes
from nearshore.analysis.reconstruction._sea_state import BLIND_GAIN, SeaState, Sensor
from nearshore.theory import linear, second_order
from nearshore.theory.linear import Array

Kernel = Callable[[Array, Array], Array]

_NODES = 40
_RANK_TOLERANCE = 1e-4
_RELAXATION = 0.75
_MOST_STEPS = 20
_CONVERGED = 1e-3
_ACCEPTABLE = 0.03


def invert(burst: Burst, sensor: Sensor, sea: SeaState, cutoff: float) -> tuple[Modes, bool]:
    """Return the modes of the surface, and whether the iteration converged."""
    gain = sensor.gain(burst.frequency)
    passed = burst.low_pass(cutoff)
    excess = np.maximum(gain**2 - sea.peak_gain**2, 0) / sea.trusted_gain**2
    weight, forcing_weight = passed / (1 + excess), passed / (1 + excess**2)
    top = min(1.5 * cutoff, sea.cutoff(BLIND_GAIN) * 1.05, burst.frequency[-1])
    quadratic_head = PairSum(burst, _head_kernel(sensor), 0.0, top)
    bound_surface = PairSum(burst, _unseen_kernel(sensor.depth), sea.peak / 2, top)
    # Bound waves force no others, but only far from resonance can they be told from free ones.
    detuned = (1 - 1 / gain) ** 2 * (burst.frequency > sea.peak)

    head = burst.modes * sensor.head_per_unit(burst.frequency)
    surface = head * gain * passed / (1 + (gain / 10) ** 2)
    bound = np.zeros_like(surface)
    best, least_change = surface, np.inf
    for _ in range(_MOST_STEPS):
        bound = bound_surface(forcing_weight * (surface - detuned * bound))
        change = weight * gain * (head - quadratic_head(surface)) + (1 - weight) * bound - surface
        size = float(np.linalg.norm(change) / np.linalg.norm(best))
        if size > 3 * least_change:
            break
        surface = surface + _RELAXATION * change
        if size < least_change:
            best, least_change = surface, size
        if size < _CONVERGED:
            break
    return best, least_change < _ACCEPTABLE


class PairSum:
    """The sum Σ kernel(f₁, f₂) a₁ a₂ over all pairs of modes in a band, of both signs.

    A smooth symmetric kernel is a short sum of products λ v(f₁) v(f₂) of its eigenvectors, and
    each product is the square of a filtered signal. So the cost is N log N, not N².
    """

    def __init__(self, burst: Burst, kernel: Kernel, low: float, high: float) -> None:
        self._band = slice(*np.searchsorted(burst.frequency, [low, high]))
        self._full_size = burst.size
        self._size = fft.next_fast_len(4 * max(self._band.stop, 2), real=True)  # no aliasing
        if high <= low:
            self._strengths, self._filters = np.zeros(0), np.zeros((0, 0))
            self._band = slice(0, 0)
            return
        nodes = low + (high - low) * np.sin(np.pi / 2 * (np.arange(_NODES) + 0.5) / _NODES) ** 2
        sums = kernel(nodes[:, None], nodes)
        # Stepping off the diagonal takes the limit of a long group, not the mean level.
        differences = kernel(nodes[:, None], -nodes * (1 + 1e-5))
        differences = (differences + differences.T) / 2
        strengths, filters = [], []
        for matrix, phase in (((differences + sums) / 2, 1), ((differences - sums) / 2, 1j)):
            values, vectors = np.linalg.eigh(matrix)
            kept = np.abs(values) >= _RANK_TOLERANCE * np.abs(values).max()
            smooth = interpolate.CubicSpline(nodes, vectors[:, kept])
            strengths.append(values[kept])
            filters.append(phase * smooth(burst.frequency[self._band]).T)
        self._strengths, self._filters = np.concatenate(strengths), np.vstack(filters)

    def __call__(self, modes: Modes) -> Modes:
        """Return the modes of the sum."""
        filtered = np.zeros((self._strengths.size, self._size // 2 + 1), dtype=complex)
        filtered[:, self._band] = self._filters * modes[self._band]
        total = fft.rfft(self._strengths @ fft.irfft(filtered, self._size) ** 2)[: modes.size]
        return np.pad(total, (0, modes.size - total.size)) * (self._size / self._full_size)


def _head_kernel(sensor: Sensor) -> Kernel:
    """Return P − R Z, where P for a current meter is the bound velocity, scaled as a head."""
    depth, height = sensor.depth, sensor.height

    def kernel(f1: Array, f2: Array) -> Array:
        if sensor.velocity:
            k = linear.wavenumber(f1, depth) + linear.wavenumber(f2, depth)
            velocity = -k * second_order.potential_kernel(f1, f2, depth).imag * sensor.response(k)
            bound = velocity * sensor.head_per_unit(f1 + f2)
        else:
            bound = second_order.pressure_kernel(f1, f2, depth, height)
        return bound - second_order.surface_kernel(f1, f2, depth) / sensor.gain(f1 + f2)

    return kernel


def _unseen_kernel(depth: float) -> Kernel:
    """Return the kernel that best predicts the surface above the sensor's reach.

    It is Z, corrected for the free waves up there. Each of those forces a side band below it,
    which looks like a free wave but forces no harmonic. For a least-squares prediction, each
    of a triad's three kernels counts in proportion to the spectra of the pair that forces it;
    the spectrum is taken to fall as f⁻⁵.
    """

    def kernel(f1: Array, f2: Array) -> Array:
        total = np.abs(f1) + np.abs(f2)
        side_bands = sum(
            second_order.surface_kernel(total, -np.abs(one), depth) * np.abs(other / total) ** 5
            for one, other in ((f1, f2), (f2, f1))
        )
        return second_order.surface_kernel(f1, f2, depth) + (f1 * f2 > 0) * side_bands

    return kernel
