"""Small waves as the layers carry them.

In K layers of thickness h, a wave of wavenumber k has the pressure r^(K−j) + r^(K+j) at interface
j, with r = (2 − kh)/(2 + kh) standing for exp(−kh). Forcing this shape, rather than the exact one,
gives exactly the amplitude that was asked for.
"""

import numpy as np

from nearshore.theory.linear import GRAVITY, Array


def layered_frequency(k: Array, depth: float, layers: int) -> Array:
    """Return the frequency (Hz) of waves of wavenumber ``k`` (rad/m), for small cells."""
    reflection = _decay(k, depth, layers) ** (2 * layers)
    return np.sqrt(GRAVITY * k * (1 - reflection) / (1 + reflection)) / (2 * np.pi)


def layered_discharge(frequency: Array, depth: float, layers: int, dx: float) -> Array:
    """Return the discharge per metre of surface (m/s), by (layer, frequency).

    Its phase is that of the surface half a cell shoreward.
    """
    table = np.geomspace(1e-6 / depth, 100 * layers / depth, 4000)
    k = np.interp(frequency, layered_frequency(table, depth, layers), table)
    r, j = _decay(k, depth, layers), np.arange(layers + 1)[:, None]
    pressure = (r ** (layers - j) + r ** (layers + j)) / (1 + r ** (2 * layers))
    u = GRAVITY * k / (2 * np.pi * frequency) * (pressure[1:] + pressure[:-1]) / 2
    return u * depth / layers * np.exp(1j * np.arcsin(np.minimum(k * dx / 2, 1)))


def _decay(k: Array, depth: float, layers: int) -> Array:
    return (2 * layers - k * depth) / (2 * layers + k * depth)
