"""A vector of 16 numbers for Numba, so that a kernel written for one node works on 16 at once.

The compiler does not vectorise a loop whose body holds recurrences over a column of Chebyshev
coefficients. With this type it need not: arithmetic on a vector is one LLVM instruction, which
each processor carries out with the widest registers that it has. A scalar takes the precision of
the vector that it meets, so single precision stays single.

Numba's cache does not watch this file. After changing it, delete the ``__pycache__`` beside it.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

LANES = 16

intrinsic: Any = extending.intrinsic  # its stubs count the first argument, which callers omit


class Vector(types.Type):
    """The Numba type of `LANES` floating-point numbers."""

    def __init__(self, dtype: types.Float) -> None:
        self.dtype = dtype
        super().__init__(name=f"Vector({dtype})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, LANES))


def _convert(context: Any, builder: Any, value: Any, given: Any, wanted: Vector) -> Any:
    """Emit the code that makes a ``wanted`` vector of a scalar or of another vector."""
    target = context.get_value_type(wanted)
    if given == wanted:
        return value
    if isinstance(given, Vector):
        widen = given.dtype.bitwidth < wanted.dtype.bitwidth
        return (builder.fpext if widen else builder.fptrunc)(value, target)
    scalar = context.cast(builder, value, given, wanted.dtype)
    first = builder.insert_element(target(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Emit the address of ``array[row, field, :]``."""
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, arguments[0])
    row, field = (
        context.cast(builder, arguments[i], signature.args[i], types.intp) for i in (1, 2)
    )
    index = builder.add(builder.mul(row, builder.extract_value(array.shape, 1)), field)
    vectors = context.get_value_type(Vector(kind.dtype)).as_pointer()
    return builder.gep(builder.bitcast(array.data, vectors), [index], inbounds=True)


def _is_folded(array: Any) -> bool:
    return isinstance(array, types.Array) and array.ndim == 3 and array.layout == "C"


@intrinsic
def load(_: Any, array: Any, row: Any, field: Any) -> Any:
    """Return ``array[row, field, :]``, unchecked; the last axis must have `LANES` entries."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return (Vector(array.dtype)(array, row, field), emit) if _is_folded(array) else None


@intrinsic
def store(_: Any, array: Any, row: Any, field: Any, value: Any) -> Any:
    """Set ``array[row, field, :]``, unchecked, to a vector or a scalar."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = _convert(context, builder, arguments[3], value, Vector(array.dtype))
        builder.store(vector, _address(context, builder, signature, arguments), align=4)

    return (types.void(array, row, field, value), emit) if _is_folded(array) else None


@intrinsic
def zero(_: Any, like: Any) -> Any:
    """Return a vector of zeros in the precision of the array ``like``."""
    vector = Vector(like.dtype)
    return vector(like), lambda context, *_: context.get_value_type(vector)(None)


@intrinsic
def column(_: Any, like: Any, degrees: Any) -> Any:
    """Return zero vectors, two more than the tuple ``degrees`` is long, to index like an array.

    They live on the stack of the caller. A tuple's length is known when compiling, so loops over
    it unroll and the column ends up in registers.
    """
    vector, count = Vector(like.dtype), len(degrees) + 2

    def emit(context: Any, builder: Any, *_: Any) -> Any:
        block = ir.ArrayType(context.get_value_type(vector), count)
        first = cgutils.gep_inbounds(builder, cgutils.alloca_once(builder, block), 0, 0)
        for index in range(count):
            builder.store(block.element(None), cgutils.gep_inbounds(builder, first, index))
        return first

    return types.CPointer(vector)(like, degrees), emit


@intrinsic
def largest(_: Any, vector: Any) -> Any:
    """Return the largest lane of a vector."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result, *others = (
            builder.extract_element(arguments[0], ir.IntType(32)(lane)) for lane in range(LANES)
        )
        for other in others:
            result = _larger(builder, result, other)
        return result

    return vector.dtype(vector), emit


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _lane_by_lane(instruction: Callable[[Any, Any, Any], Any]) -> Any:
    """Return a function of two operands that works in the wider precision of their vectors."""

    @intrinsic
    def apply(_: Any, a: Any, b: Any) -> Any:
        vectors = [kind for kind in (a, b) if isinstance(kind, Vector)]
        result = max(vectors, key=lambda kind: kind.dtype.bitwidth)

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            left = _convert(context, builder, arguments[0], a, result)
            return instruction(builder, left, _convert(context, builder, arguments[1], b, result))

        return result(a, b), emit

    return apply


def _define(name: str, *operators: Any) -> None:
    """Give vectors the ``operators``, by the LLVM instruction ``name``; products may be fused."""
    apply = _lane_by_lane(lambda builder, a, b: getattr(builder, name)(a, b, flags=["contract"]))

    def choose(a, b):  # type: ignore[no-untyped-def]  # Numba compares it with the lambda
        return (lambda a, b: apply(a, b)) if Vector in (type(a), type(b)) else None

    for symbol in operators:
        overload(symbol)(choose)


maximum = _lane_by_lane(_larger)
_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv)
