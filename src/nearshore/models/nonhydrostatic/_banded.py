"""A direct solver for the pressure equation.

Numbered up each column in turn, the unknowns of K layers make a symmetric matrix with K + 1
diagonals above the main one. Gaussian elimination is sequential along x, so the work on each row
is vectorised across the band instead.
"""

import numpy as np

from nearshore.models._core.compiling import band_width, eliminate, outer_loop
from nearshore.theory.linear import Array


class BandedSolver:
    """Solves the equation that `_pressure.assemble` writes, for one size of grid."""

    def __init__(self, layers: int, cells: int) -> None:
        # Numba compiles for the length of a tuple, which makes the band's width a constant.
        self._layers = (0,) * layers
        self._margin = layers + 1
        rows = layers * cells + 2 * self._margin
        self._band = _aligned_zeros(rows, band_width(layers))
        self._columns, self._unknowns = np.zeros((rows, 2)), np.zeros(rows)

    def solve(self, equation: Array, cells: int, solution: Array) -> None:
        """Solve over the first ``cells``, and set the ``solution`` to zero beyond them."""
        _solve(self._layers, equation, cells, self._band, self._columns, self._unknowns, solution)


def _aligned_zeros(rows: int, width: int) -> Array:
    """Return zeros that start on a line of the processor's cache, which holds eight numbers."""
    spare = np.zeros(rows * width + 8)
    first = -spare.ctypes.data // 8 % 8
    return spare[first : first + rows * width].reshape(rows, width)


@outer_loop
def _solve(
    layers: tuple[int, ...], equation: Array, cells: int, band: Array, columns: Array,
    unknowns: Array, out: Array,
) -> None:  # fmt: skip
    count = len(layers)
    reach, inverse = count + 1, 0.0
    for i in range(cells):
        for j in range(count):
            row = np.uint64(reach + i * count + j)
            e = equation
            entries = e[0, j, i], e[1, j, i], e[2, j, i], e[3, j, i], e[4, j, i], e[5, j, i]
            pivot, source = eliminate(layers, band, columns, row, entries, inverse)
            inverse = 1 / pivot
            columns[row, 0], columns[row, 1] = inverse, source
    last, newest = reach + cells * count, 0.0
    unknowns[last : last + reach] = 0.0
    for back in range(cells * count):
        row = np.uint64(last - 1 - back)
        rest = columns[row, 1]
        for d in range(reach, 1, -1):
            rest -= band[row, d] * unknowns[row + np.uint64(d)]
        inverse = columns[row, 0]  # scaling first leaves one operation to wait for the newest
        newest = unknowns[row] = rest * inverse - band[row, 1] * inverse * newest
    for j in range(count):
        for i in range(cells):
            out[j, i] = unknowns[np.uint64(reach + i * count + j)]
        out[j, cells:] = 0.0
