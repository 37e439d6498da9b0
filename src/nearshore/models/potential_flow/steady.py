"""The steady wave of a given height and period, by the method of Rienecker and Fenton (1981)."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import root

from nearshore.errors import InputError
from nearshore.theory.linear import GRAVITY, Array, pressure_response, wavenumber

_HARMONICS = 20
_HEIGHT_STEPS = 8


def steady_wave(height: float, period: float, depth: float) -> tuple[float, NDArray]:
    """Return the wavenumber (rad/m) and the harmonics of a wave with no mean current.

    ``height`` and ``depth`` are in m and ``period`` in s. The harmonics are complex, by (field, n):
    η (m) and φ̃ (m²/s) are the real parts of their sums with exp(i n (kx − ωt)).
    """
    # The units are the depth and gravity; the unknowns are k, the Bernoulli constant, the flux,
    # the surface from crest to trough, and the amplitudes of the potential.
    n = np.arange(1, _HARMONICS + 1)
    phase = np.linspace(0, np.pi, _HARMONICS + 1)
    cosines, sines = np.cos(np.outer(phase, n)), np.sin(np.outer(phase, n))
    omega = 2 * np.pi / period * np.sqrt(depth / GRAVITY)

    def profiles(unknowns: Array) -> tuple[Array, Array]:
        k, eta, amplitudes = unknowns[0], unknowns[3:-_HARMONICS, None], unknowns[-_HARMONICS:]
        even = amplitudes * pressure_response(n * k, 1, 1 + eta)
        return even, even * np.tanh(n * k * (1 + eta))

    def mismatch(unknowns: Array, wanted: float) -> Array:
        (k, bernoulli, flux), eta = unknowns[:3], unknowns[3:-_HARMONICS]
        even, odd = profiles(unknowns)
        u, w, speed = (even * cosines) @ n * k, (odd * sines) @ n * k, omega / k
        streamline = (odd * cosines).sum(axis=1) - speed * eta - flux
        pressure = (u**2 + w**2) / 2 - speed * u + eta - bernoulli
        return np.r_[streamline, pressure, np.trapezoid(eta), eta[0] - eta[-1] - wanted]

    still = np.zeros(2 * _HARMONICS + 4)
    still[0] = wavenumber(1 / period, depth) * depth
    linear = np.r_[np.zeros(3), np.cos(phase), (n == 1) / omega] / 2
    # Small first steps keep a long wave from splitting into several crests.
    heights = height / depth * np.linspace(0, 1, _HEIGHT_STEPS + 1)[1:] ** 2
    unknowns, trend, reached = still, linear, 0.0
    for wanted in heights if height else ():
        with np.errstate(all="ignore"):
            found = root(mismatch, unknowns + trend * (wanted - reached), wanted, "lm")
        unknowns, trend, reached = found.x, (found.x - unknowns) / (wanted - reached), wanted
        rises = np.diff(unknowns[3:-_HARMONICS]).max()
        if not (np.abs(found.fun).max() < 1e-6 * wanted and rises < 0.01 * wanted):
            raise InputError(
                f"No steady wave {height:g} m high with a period of {period:g} s was found in "
                f"{depth:g} m of water. Lower waves.height, or start the bed in deeper water."
            )

    eta = unknowns[3:-_HARMONICS] * depth
    potential = (profiles(unknowns)[0] * sines).sum(axis=1) * np.sqrt(GRAVITY * depth**3)
    whole = np.array([np.r_[eta, eta[-2:0:-1]], np.r_[potential, -potential[-2:0:-1]]])
    return unknowns[0] / depth, np.fft.rfft(whole)[:, :-1] / _HARMONICS
