"""Vector and bit instructions for kernels.

A vector is 64 bytes of one integer type. It is an LLVM vector, so it compiles for every CPU: to one
AVX-512 register, two of AVX2, or four of SSE or NEON. A mask is an int64 whose bit i stands for
lane i. Offsets count elements from the start of a C-contiguous array and are not checked.
"""

import operator
from collections.abc import Callable, Sequence

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.datamodel import DataModelManager
from numba.core.typing import Context, Signature
from numba.extending import intrinsic, models, overload, register_model

from qtorch.kernels.toolkit.jit import Intrinsic

VECTOR_BITS = 512
_WORD = ir.IntType(64)


class Vector(types.Type):
    def __init__(self, element: types.Integer) -> None:
        self.element = element
        self.lanes = VECTOR_BITS // element.bitwidth
        self.llvm = ir.VectorType(ir.IntType(element.bitwidth), self.lanes)
        super().__init__(name=f"Vector({element})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: DataModelManager, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def _instruction(
    result: types.Type, arguments: tuple[types.Type, ...], emit: Callable[..., ir.Value | None]
) -> Intrinsic:
    """An intrinsic's signature, with a generator that calls `emit(builder, *values)`."""

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        unboxed = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        emitted = emit(builder, *unboxed)
        return context.get_dummy_value() if result is types.void else emitted

    return result(*arguments), generate


def _call(builder: ir.IRBuilder, name: str, result: ir.Type, *values: ir.Value) -> ir.Value:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _address(builder: ir.IRBuilder, data: ir.Value, offset: ir.Value, vector: Vector) -> ir.Value:
    return builder.bitcast(builder.gep(data, [offset]), vector.llvm.as_pointer())


@intrinsic
def lanes(_: Context, array: types.Array) -> Intrinsic:
    """How many of the array's elements make a vector; a constant to the compiler."""
    count = Vector(array.dtype).lanes
    return _instruction(types.int64, (array,), lambda builder, data: _WORD(count))


@intrinsic
def load(_: Context, array: types.Array, offset: types.Integer) -> Intrinsic:
    vector = Vector(array.dtype)

    def emit(builder: ir.IRBuilder, data: ir.Value, index: ir.Value) -> ir.Value:
        return builder.load(_address(builder, data, index, vector), align=1)

    return _instruction(vector, (array, types.int64), emit)


@intrinsic
def store(_: Context, array: types.Array, offset: types.Integer, vector: Vector) -> Intrinsic:
    def emit(builder: ir.IRBuilder, data: ir.Value, index: ir.Value, value: ir.Value) -> None:
        builder.store(value, _address(builder, data, index, vector), align=1)

    return _instruction(types.void, (array, types.int64, Vector(array.dtype)), emit)


@intrinsic
def get(_: Context, array: types.Array, offset: types.Integer) -> Intrinsic:
    """One element as an int64, without Numba's test for a negative index."""

    def emit(builder: ir.IRBuilder, data: ir.Value, index: ir.Value) -> ir.Value:
        widen = builder.sext if array.dtype.signed else builder.zext
        return widen(builder.load(builder.gep(data, [index])), _WORD)

    return _instruction(types.int64, (array, types.int64), emit)


@intrinsic
def put(_: Context, array: types.Array, offset: types.Integer, number: types.Integer) -> Intrinsic:
    """The counterpart of `get`."""

    def emit(builder: ir.IRBuilder, data: ir.Value, index: ir.Value, value: ir.Value) -> None:
        element = builder.trunc(value, ir.IntType(array.dtype.bitwidth))
        builder.store(element, builder.gep(data, [index]))

    return _instruction(types.void, (array, types.int64, types.int64), emit)


@intrinsic
def prefetch(_: Context, array: types.Array, offset: types.Integer) -> Intrinsic:
    """Starts to bring an element into the cache, so that several misses overlap."""

    def emit(builder: ir.IRBuilder, data: ir.Value, index: ir.Value) -> None:
        address = builder.bitcast(builder.gep(data, [index]), cgutils.voidptr_t)
        to_read, keep_long, is_data = (ir.IntType(32)(each) for each in (0, 3, 1))
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), address, to_read, keep_long, is_data)

    return _instruction(types.void, (array, types.int64), emit)


@intrinsic
def splat(_: Context, like: types.Array, number: types.Integer) -> Intrinsic:
    """`number`, truncated to the element type of the array `like`, in every lane."""
    vector = Vector(like.dtype)

    def emit(builder: ir.IRBuilder, data: ir.Value, value: ir.Value) -> ir.Value:
        element, index = builder.trunc(value, vector.llvm.element), ir.IntType(32)
        first = builder.insert_element(vector.llvm(ir.Undefined), element, index(0))
        return builder.shuffle_vector(first, first, ir.VectorType(index, vector.lanes)(None))

    return _instruction(vector, (like, types.int64), emit)


@intrinsic
def select(_: Context, mask: types.Integer, if_set: Vector, if_clear: Vector) -> Intrinsic:
    def emit(builder: ir.IRBuilder, bits: ir.Value, first: ir.Value, second: ir.Value) -> ir.Value:
        narrow = builder.trunc(bits, ir.IntType(if_set.lanes))
        flags = builder.bitcast(narrow, ir.VectorType(ir.IntType(1), if_set.lanes))
        return builder.select(flags, first, second)

    return _instruction(if_set, (types.int64, if_set, if_set), emit)


def _compare(
    builder: ir.IRBuilder, vector: Vector, relation: str, left: ir.Value, right: ir.Value
) -> ir.Value:
    compare = builder.icmp_signed if vector.element.signed else builder.icmp_unsigned
    return compare(relation, left, right)


def _comparison(relation: str) -> Callable[[Vector, Vector], int]:
    @intrinsic
    def to_mask(_: Context, left: Vector, right: Vector) -> Intrinsic:
        def emit(builder: ir.IRBuilder, first: ir.Value, second: ir.Value) -> ir.Value:
            flags = _compare(builder, left, relation, first, second)
            return builder.zext(builder.bitcast(flags, ir.IntType(left.lanes)), _WORD)

        return _instruction(types.int64, (left, left), emit)

    return to_mask


def _extreme(relation: str) -> Callable[[Vector, Vector], Vector]:
    @intrinsic
    def lane_by_lane(_: Context, left: Vector, right: Vector) -> Intrinsic:
        def emit(builder: ir.IRBuilder, first: ir.Value, second: ir.Value) -> ir.Value:
            return builder.select(_compare(builder, left, relation, first, second), first, second)

        return _instruction(left, (left, left), emit)

    return lane_by_lane


def _reduction(kind: str) -> Callable[[Vector], int]:
    @intrinsic
    def across_lanes(_: Context, vector: Vector) -> Intrinsic:
        signed, width = vector.element.signed, vector.element.bitwidth
        name = f"llvm.vector.reduce.{'s' if signed else 'u'}{kind}.v{vector.lanes}i{width}"

        def emit(builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
            reduced = _call(builder, name, vector.llvm.element, value)
            return (builder.sext if signed else builder.zext)(reduced, _WORD)

        return _instruction(types.int64, (vector,), emit)

    return across_lanes


def _define_operator(symbol: Callable[..., object], instruction: str) -> None:
    @intrinsic
    def lane_by_lane(_: Context, left: Vector, right: Vector) -> Intrinsic:
        return _instruction(left, (left, left), lambda b, x, y: getattr(b, instruction)(x, y))

    @overload(symbol, jit_options={"forceinline": True}, strict=False)
    def for_vectors(left: types.Type, right: types.Type) -> Callable[..., Vector] | None:
        if isinstance(left, Vector) and left == right:
            return lambda left, right: lane_by_lane(left, right)
        return None


equal, unequal, less = _comparison("=="), _comparison("!="), _comparison("<")
minimum, maximum = _extreme("<"), _extreme(">")
smallest, largest = _reduction("min"), _reduction("max")
_define_operator(operator.add, "add")
_define_operator(operator.sub, "sub")
_define_operator(operator.mul, "mul")
_define_operator(operator.and_, "and_")
_define_operator(operator.or_, "or_")
_define_operator(operator.xor, "xor")


@intrinsic
def count_bits(_: Context, word: types.Integer) -> Intrinsic:
    return _instruction(types.int64, (types.int64,), lambda builder, value: builder.ctpop(value))


@intrinsic
def lowest_bit(_: Context, word: types.Integer) -> Intrinsic:
    """The position of the lowest set bit, or 64 if there is none."""
    return _instruction(types.int64, (types.int64,), lambda b, x: b.cttz(x, ir.IntType(1)(0)))


@intrinsic
def without_lowest(_: Context, word: types.Integer) -> Intrinsic:
    """`word & (word - 1)`, which Numba would treat as an overflow at the sign bit."""
    return _instruction(types.int64, (types.int64,), lambda b, x: b.and_(x, b.sub(x, _WORD(1))))
