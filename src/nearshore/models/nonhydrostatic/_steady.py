"""Steady waves of any height, by the Fourier method of Rienecker and Fenton (1981).

Lengths are in depths and times in √(h/g). The wave carries no net mass, as in a closed flume, so
in its own frame the stream function ψ is zero on the bed and −c on the surface.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import root

from nearshore.errors import InputError
from nearshore.theory.linear import GRAVITY, Array, wavenumber

_TERMS = 24
_HARMONICS = np.arange(1, _TERMS + 1)
_PHASES = np.linspace(0, np.pi, _TERMS + 1)  # from the crest to the trough
_STAGES = 8


class SteadyWave(NamedTuple):
    """The cosine series of a steady wave, from its first harmonic."""

    wavenumber: float
    surface: Array
    discharge: Array
    """By (layer, harmonic), in m²/s."""


def steady_wave(height: float, period: float, depth: float, layers: int) -> SteadyWave:
    """Return the wave of ``height`` (m) and ``period`` (s) in ``depth`` (m), in equal layers."""
    speed_unit = np.sqrt(GRAVITY * depth)
    omega = 2 * np.pi / period * depth / speed_unit
    k = float(wavenumber(1 / period, depth)) * depth
    c = omega / k
    flat = np.concatenate([[k, c, c**2 / 2], np.zeros(2 * _TERMS + 1)])
    step = height / depth / _STAGES
    before, guess = flat, flat.copy()
    guess[3] = c * step / 2 / np.tanh(k)
    guess[3 + _TERMS :] = step / 2 * np.cos(_PHASES)
    for stage in range(1, _STAGES + 1):
        found = root(_residuals, guess, args=(stage * step, omega), method="lm")
        if not np.abs(found.fun).max() < 1e-5 * stage * step + 1e-13:
            raise InputError(
                f"No steady wave of {period:g} s is {height:g} m high in {depth:g} m of water. "
                "Lower waves.height, or start the bed in deeper water."
            )
        before, guess = found.x, 2 * found.x - before
    k, current, _, coefficients, eta = _unpack(before)
    z = np.linspace(0, 1, layers + 1)[:, None] * (1 + eta)
    below = _flow(k, current, coefficients, z)[0] + omega / k * z
    discharge = np.diff(below, axis=0) * depth * speed_unit
    return SteadyWave(k / depth, _cosine_series(eta * depth), _cosine_series(discharge))


def _unpack(unknowns: Array) -> tuple[float, float, float, Array, Array]:
    """Return k, the mean speed, Bernoulli's constant, the coefficients of ψ and the surface."""
    return unknowns[0], unknowns[1], unknowns[2], unknowns[3 : 3 + _TERMS], unknowns[3 + _TERMS :]


def _flow(k: float, current: float, coefficients: Array, z: Array) -> tuple[Array, Array, Array]:
    """Return ψ, u and w in the wave's frame, at heights ``z`` above the bed by phase."""
    jk, angle = _HARMONICS * k, _HARMONICS * _PHASES[:, None]
    rising, falling = np.exp(jk * (z[..., None] - 1)), np.exp(-jk * (z[..., None] + 1))
    scale = coefficients / (1 + np.exp(-2 * jk))
    sinh, cosh = scale * (rising - falling), scale * (rising + falling)
    psi = (sinh * np.cos(angle)).sum(-1) - current * z
    return psi, (jk * cosh * np.cos(angle)).sum(-1) - current, (jk * sinh * np.sin(angle)).sum(-1)


def _residuals(unknowns: Array, height: float, omega: float) -> Array:
    k, current, bernoulli, coefficients, eta = _unpack(unknowns)
    with np.errstate(over="ignore", invalid="ignore"):  # a wild guess is rejected all the same
        psi, u, w = _flow(k, current, coefficients, 1 + eta)
        head = (u**2 + w**2) / 2 + eta - bernoulli
    level = np.trapezoid(eta) / _TERMS
    return np.concatenate([psi + omega / k, head, [level, eta[0] - eta[-1] - height]])


def _cosine_series(values: Array) -> Array:
    whole = np.concatenate([values, values[..., -2:0:-1]], axis=-1)
    return np.fft.rfft(whole).real[..., 1:-1] / _TERMS
