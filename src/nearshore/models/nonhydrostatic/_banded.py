"""A direct solver for the pressure equation.

Numbered up each column in turn, the unknowns of K layers make a symmetric matrix with K + 1
diagonals above the main one. Gaussian elimination is sequential along x, so the work on each row
is vectorised across the band instead. LLVM will not do that for so short a loop, hence the
intrinsic, whose vectors it lowers to whatever the processor has.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types

from nearshore.models.nonhydrostatic._kernel import kernel
from nearshore.theory.linear import Array

intrinsic: Any = extending.intrinsic  # its stubs count the first argument, which callers omit


class BandedSolver:
    """Solves the equation that `_pressure.assemble` writes, for one size of grid."""

    def __init__(self, layers: int, cells: int) -> None:
        # Numba compiles for the length of a tuple, which makes the band's width a constant.
        self._layers = (0,) * layers
        self._margin = layers + 1
        rows = layers * cells + 2 * self._margin
        self._band = np.zeros((rows, _width(layers)))
        self._columns = np.zeros((2, rows))

    def solve(self, equation: Array, cells: int, solution: Array) -> None:
        """Solve over the first ``cells``, and set the ``solution`` to zero beyond them."""
        _solve(self._layers, equation, cells, self._band, self._columns, solution)


def _width(layers: int) -> int:
    """Return the length of a stored row: the band and the right-hand side, in fours."""
    return 4 * -(-(layers + 3) // 4)


@intrinsic
def _eliminate(_typing: Any, layers: Any, band: Any, inverses: Any, row: Any, entries: Any) -> Any:
    """Store ``band[row]``: the matrix's row less its multiples of the rows above.

    Lane d of a row holds its entry d places right of the diagonal, and the next lane after the band
    its right-hand side. The pivot is returned.
    """
    count = len(layers)
    reach, width = count + 1, _width(count)
    vector = ir.VectorType(ir.DoubleType(), width)
    zeros = ir.Constant(vector, None)
    index = ir.IntType(32)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def data(position: int) -> Any:
            array = context.make_array(signature.args[position])
            return array(context, builder, arguments[position]).data

        def shuffle(values: Any, lanes: list[int]) -> Any:
            return builder.shuffle_vector(values, zeros, ir.VectorType(index, width)(lanes))

        def row_address(number: Any) -> Any:
            start = builder.gep(data(1), [builder.mul(number, number.type(width))])
            return builder.bitcast(start, vector.as_pointer())

        result, here = zeros, arguments[3]
        for entry, lane in enumerate((0, 1, count - 1, count, count + 1, reach + 1)):
            value = builder.extract_value(arguments[4], entry)
            value = builder.fadd(
                value, builder.extract_element(result, index(lane)), flags=("nsz",)
            )
            result = builder.insert_element(result, value, index(lane))
        for distance in range(reach, 0, -1):  # the newest row last, as it is the last to be ready
            number = builder.sub(here, here.type(distance))
            above = builder.load(row_address(number), align=8)
            inverse = builder.load(builder.gep(data(2), [number]))
            factor = builder.fmul(builder.extract_element(above, index(distance)), inverse)
            factors = shuffle(builder.insert_element(zeros, factor, index(0)), [0] * width)
            lanes = [*range(distance, reach + 1), *[width] * distance, *range(reach + 1, width)]
            product = builder.fmul(factors, shuffle(above, lanes), flags=("contract",))
            result = builder.fsub(result, product, flags=("contract",))
        builder.store(result, row_address(here), align=8)
        return builder.extract_element(result, index(0))

    return types.float64(layers, band, inverses, row, entries), emit


@kernel
def _solve(
    layers: tuple[int, ...], equation: Array, cells: int, band: Array, columns: Array, out: Array
) -> None:
    count = len(layers)
    reach = count + 1
    inverses, unknowns = columns[0], columns[1]
    for i in range(cells):
        for j in range(count):
            row = np.uint64(reach + i * count + j)
            e = equation
            entries = e[0, j, i], e[1, j, i], e[2, j, i], e[3, j, i], e[4, j, i], e[5, j, i]
            pivot = _eliminate(layers, band, inverses, row, entries)
            inverses[row] = 1 / pivot
    last = reach + cells * count
    unknowns[last : last + reach] = 0.0
    for back in range(cells * count):
        row = np.uint64(last - 1 - back)
        rest = band[row, reach + 1]
        for d in range(reach, 1, -1):
            rest -= band[row, d] * unknowns[row + np.uint64(d)]
        unknowns[row] = (rest - band[row, 1] * unknowns[row + np.uint64(1)]) * inverses[row]
    for j in range(count):
        for i in range(cells):
            out[j, i] = unknowns[np.uint64(reach + i * count + j)]
        out[j, cells:] = 0.0
