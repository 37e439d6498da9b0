"""Steady waves of any height, by the Fourier method of Rienecker and Fenton (1981).

Lengths are in depths and times in √(h/g). The wave carries no net mass, as in a closed flume, so
in its own frame the stream function ψ is zero on the bed and −c on the surface.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nearshore.errors import InputError
from nearshore.theory.linear import GRAVITY, Array, wavenumber

_TERMS = 24
_HARMONICS = np.arange(1, _TERMS + 1)
_PHASES = np.linspace(0, np.pi, _TERMS + 1)  # from the crest to the trough
_STAGES = 8


class SteadyWave(NamedTuple):
    """The cosine series of a steady wave, from its mean."""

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
    heights = _stages(height / depth, k)
    solutions = [np.concatenate([[k, c, c**2 / 2], np.zeros(2 * _TERMS + 1)])]
    tangent = np.concatenate([[0, 0, 0, c / np.tanh(k)], np.zeros(_TERMS - 1), np.cos(_PHASES)]) / 2
    for lower, higher in pairwise(heights):
        found = _newton(solutions[-1] + tangent * (higher - lower), higher, omega)
        if found is None:
            raise InputError(
                f"Found no steady wave of {period:g} s that is {height:g} m high in {depth:g} m of "
                "water. Lower waves.height, start in deeper water, or set bound_waves = false."
            )
        tangent = (found - solutions[-1]) / (higher - lower)
        solutions.append(found)
    k, current, _, coefficients, eta = _unpack(solutions[-1])
    z = np.linspace(0, 1, layers + 1)[:, None] * (1 + eta)
    below = _flow(k, current, coefficients, z)[0] + omega / k * z
    discharge = np.diff(below, axis=0) * depth * speed_unit
    return SteadyWave(k / depth, _cosine_series(eta * depth), _cosine_series(discharge))


def _stages(height: float, k: float) -> Array:
    """Return heights to climb through from zero, the first of which is nearly a linear wave."""
    even = np.linspace(0, height, _STAGES + 1)
    gentle = even[1] / 1.5 ** np.arange(1, 40)
    return np.union1d(even, gentle[gentle > 0.1 * k**2])


def _newton(unknowns: Array, height: float, omega: float) -> Array | None:
    """Return the solution near ``unknowns``, if there is one. Complex steps give the Jacobian."""
    for _ in range(12):
        residuals = _residuals(unknowns, height, omega)
        if not np.abs(residuals).max() < 1:
            break
        if np.abs(residuals).max() < 1e-7 * height + 1e-13:
            return unknowns
        nudged = unknowns + 1e-30j * np.eye(unknowns.size)
        jacobian = np.array([_residuals(row, height, omega).imag for row in nudged]).T / 1e-30
        scale = np.abs(jacobian).max(axis=0)
        unknowns = unknowns - np.linalg.lstsq(jacobian / scale, residuals, rcond=1e-12)[0] / scale
    return None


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
    return np.fft.rfft(whole).real[..., :-1] / np.where(_HARMONICS > 1, _TERMS, 2 * _TERMS)
