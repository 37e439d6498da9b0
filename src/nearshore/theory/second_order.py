"""Second-order bound waves on a flat bed, for free waves that all travel toward +x.

Write the free waves as ``Σ aₙ exp(i(kₙx − ωₙt))`` over both signs of frequency, with k odd in ω,
so that a cosine of amplitude A has ``aₙ = A/2`` at ±f. Every ordered pair (m, n) then forces a
wave ``kernel · aₘ aₙ`` at the frequency fₘ + fₙ and the wavenumber kₘ + kₙ. This is the theory of
Hasselmann (1962) in one direction.

A pair whose frequencies cancel forces no wave: the mean level is the reference. A zero frequency
is no wave, and forces nothing.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nearshore.theory.linear import GRAVITY, Array, pressure_response, wavenumber

__all__ = ["potential_kernel", "pressure_kernel", "surface_kernel"]


def surface_kernel(f1: ArrayLike, f2: ArrayLike, depth: ArrayLike) -> Array:
    """Return the bound surface elevation (1/m) per product of the amplitudes of two free waves.

    The signed frequencies ``f1`` and ``f2`` (Hz) and ``depth`` (m) broadcast. With ``f1 == f2``
    this is Stokes' second harmonic, which tends to k in deep water.
    """
    pair = _Pair(f1, f2, depth)
    curvature = (pair.omega1**2 + pair.omega2**2) / 2
    head = curvature - pair.omega * pair.potential() - pair.speed_squared(pair.depth) / 2
    return np.where(pair.forces, head / GRAVITY, 0.0)


def pressure_kernel(f1: ArrayLike, f2: ArrayLike, depth: ArrayLike, height: ArrayLike) -> Array:
    """Return the bound pressure head (1/m) at ``height`` (m) above the bed.

    The other arguments are those of :func:`surface_kernel`. The head is p/ρg, and it includes
    Bernoulli's term. Where the frequencies cancel, this is the mean deficit −w²/g.
    """
    pair = _Pair(f1, f2, depth)
    decay = pressure_response(pair.k1 + pair.k2, depth, height)
    head = -pair.omega * pair.potential() * decay - pair.speed_squared(height) / 2
    deficit = pair.vertical_product(height)
    return np.where(pair.waves, np.where(pair.forces, head, -deficit), 0.0) / GRAVITY


def potential_kernel(f1: ArrayLike, f2: ArrayLike, depth: ArrayLike) -> NDArray[np.complex128]:
    """Return the bound velocity potential (1/s) at the still-water level; it is imaginary.

    The arguments are those of :func:`surface_kernel`. With K = k₁ + k₂, the potential decays as
    cosh K(z + h) / cosh Kh, and the horizontal velocity is iK times the potential.
    """
    return np.asarray(1j * _Pair(f1, f2, depth).potential(), dtype=complex)


class _Pair:
    """Two free waves of unit amplitude."""

    def __init__(self, f1: ArrayLike, f2: ArrayLike, depth: ArrayLike) -> None:
        first, second = np.asarray(f1, dtype=float), np.asarray(f2, dtype=float)
        self.depth = np.asarray(depth, dtype=float)
        self.waves = (first != 0) & (second != 0)
        self.forces = self.waves & (np.abs(first + second) > 1e-9 * np.abs(first))
        # Any other frequency can stand in for zero, whose results are masked.
        first, second = np.where(first == 0, 1.0, first), np.where(second == 0, 1.0, second)
        self.k1, self.k2 = wavenumber(first, depth), wavenumber(second, depth)
        self.omega1, self.omega2 = 2 * np.pi * first, 2 * np.pi * second
        self.omega = self.omega1 + self.omega2

    def potential(self) -> Array:
        """Return the imaginary part of the bound potential."""
        k = self.k1 + self.k2
        straining = sum(
            omega**3 - (GRAVITY * each) ** 2 / omega
            for omega, each in ((self.omega1, self.k1), (self.omega2, self.k2))
        )
        forcing = self.omega * self.speed_squared(self.depth) - straining / 2
        detuning = GRAVITY * k * np.tanh(k * self.depth) - self.omega**2
        return np.where(self.forces, forcing / np.where(self.forces, detuning, 1.0), 0.0)

    def speed_squared(self, height: ArrayLike) -> Array:
        """Return u₁u₂ + w₁w₂ at ``height`` above the bed."""
        u1, _ = self._velocity(self.omega1, self.k1, height)
        u2, _ = self._velocity(self.omega2, self.k2, height)
        return u1 * u2 + self.vertical_product(height)

    def vertical_product(self, height: ArrayLike) -> Array:
        """Return w₁w₂ at ``height`` above the bed."""
        _, w1 = self._velocity(self.omega1, self.k1, height)
        _, w2 = self._velocity(self.omega2, self.k2, height)
        return -w1 * w2

    def _velocity(self, omega: Array, k: Array, height: ArrayLike) -> tuple[Array, Array]:
        """Return u and iw, both real."""
        u = GRAVITY * k / omega * pressure_response(k, self.depth, height)
        return u, u * np.tanh(k * np.asarray(height))
