"""Parametric frequency spectra: one-sided, in m²/Hz."""

import numpy as np
from numpy.typing import ArrayLike

from nearshore.theory.linear import GRAVITY, Array, group_speed, wavenumber

# Multiples of the peak frequency that hold all but a part in 10⁶ of a spectrum's variance.
_WHOLE_RANGE = np.geomspace(0.2, 40, 4000)


def jonswap(frequency: ArrayLike, height: float, peak_period: float, gamma: float = 3.3) -> Array:
    """Return the JONSWAP spectrum (m²/Hz) of Hasselmann et al. (1973) at ``frequency`` (Hz).

    Its integral over all frequencies gives the significant ``height`` (m). ``peak_period`` is in
    seconds, and ``gamma`` is the peak enhancement.
    """
    area = np.trapezoid(_shape(_WHOLE_RANGE, gamma), _WHOLE_RANGE) / peak_period
    return (height / 4) ** 2 / area * _shape(np.asarray(frequency) * peak_period, gamma)


def tma(
    frequency: ArrayLike, height: float, peak_period: float, depth: float, gamma: float = 3.3
) -> Array:
    """Return the TMA spectrum (m²/Hz) of Bouws et al. (1985): JONSWAP in a finite ``depth`` (m).

    The other arguments, and the scaling to ``height``, are those of :func:`jonswap`.
    """

    def unscaled(f: Array) -> Array:
        return _shape(f * peak_period, gamma) * _depth_factor(f, depth)

    whole = _WHOLE_RANGE / peak_period
    area = np.trapezoid(unscaled(whole), whole)
    return (height / 4) ** 2 / area * unscaled(np.asarray(frequency, dtype=float))


def _shape(relative_frequency: Array, gamma: float) -> Array:
    f = np.maximum(relative_frequency, 0.05)  # the shape has underflowed to zero by then
    width = np.where(f <= 1, 0.07, 0.09)
    return f**-5 * np.exp(-1.25 * f**-4) * gamma ** np.exp(-0.5 * ((f - 1) / width) ** 2)


def _depth_factor(frequency: Array, depth: float) -> Array:
    """Kitaigorodskii's factor: k⁻³ dk/dω over its deep-water value."""
    f = np.maximum(frequency, 1e-9)
    omega = 2 * np.pi * f
    return omega**5 / (2 * GRAVITY**2 * wavenumber(f, depth) ** 3 * group_speed(f, depth))
