"""Vector and bit instructions for kernels.

A vector is 64 bytes of one integer type. It is an LLVM vector, so it compiles for every CPU: to one
AVX-512 register, two of AVX2, or four of SSE or NEON. A mask is an int64 whose bit i stands for
lane i. Offsets count elements from the start of a C-contiguous array and are not checked.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

VECTOR_BITS = 512
_WORD = ir.IntType(64)


class Vector(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        self.lanes = VECTOR_BITS // element.bitwidth
        self.llvm = ir.VectorType(ir.IntType(element.bitwidth), self.lanes)
        super().__init__(name=f"Vector({element})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def _instruction(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """An intrinsic's signature, with a generator that calls `emit(builder, *values)`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        unboxed = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        emitted = emit(builder, *unboxed)
        return context.get_dummy_value() if result is types.void else emitted

    return result(*arguments), generate


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _address(builder: Any, data: Any, offset: Any, vector: Vector) -> Any:
    return builder.bitcast(builder.gep(data, [offset]), vector.llvm.as_pointer())


@intrinsic
def lanes(_: Any, array: Any) -> Any:
    """How many of the array's elements make a vector; a constant to the compiler."""
    count = Vector(array.dtype).lanes
    return _instruction(types.int64, (array,), lambda builder, data: _WORD(count))


@intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    vector = Vector(array.dtype)

    def emit(builder: Any, data: Any, index: Any) -> Any:
        return builder.load(_address(builder, data, index, vector), align=1)

    return _instruction(vector, (array, types.int64), emit)


@intrinsic
def store(_: Any, array: Any, offset: Any, vector: Any) -> Any:
    def emit(builder: Any, data: Any, index: Any, value: Any) -> None:
        builder.store(value, _address(builder, data, index, vector), align=1)

    return _instruction(types.void, (array, types.int64, Vector(array.dtype)), emit)


@intrinsic
def get(_: Any, array: Any, offset: Any) -> Any:
    """One element as an int64, without Numba's test for a negative index."""

    def emit(builder: Any, data: Any, index: Any) -> Any:
        widen = builder.sext if array.dtype.signed else builder.zext
        return widen(builder.load(builder.gep(data, [index])), _WORD)

    return _instruction(types.int64, (array, types.int64), emit)


@intrinsic
def put(_: Any, array: Any, offset: Any, number: Any) -> Any:
    """The counterpart of `get`."""

    def emit(builder: Any, data: Any, index: Any, value: Any) -> None:
        element = builder.trunc(value, ir.IntType(array.dtype.bitwidth))
        builder.store(element, builder.gep(data, [index]))

    return _instruction(types.void, (array, types.int64, types.int64), emit)


@intrinsic
def prefetch(_: Any, array: Any, offset: Any) -> Any:
    """Starts to bring an element into the cache, so that several misses overlap."""

    def emit(builder: Any, data: Any, index: Any) -> None:
        address = builder.bitcast(builder.gep(data, [index]), cgutils.voidptr_t)
        to_read, keep_long, is_data = (ir.IntType(32)(each) for each in (0, 3, 1))
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), address, to_read, keep_long, is_data)

    return _instruction(types.void, (array, types.int64), emit)


@intrinsic
def splat(_: Any, like: Any, number: Any) -> Any:
    """`number`, truncated to the element type of the array `like`, in every lane."""
    vector = Vector(like.dtype)

    def emit(builder: Any, data: Any, value: Any) -> Any:
        element, index = builder.trunc(value, vector.llvm.element), ir.IntType(32)
        first = builder.insert_element(vector.llvm(ir.Undefined), element, index(0))
        return builder.shuffle_vector(first, first, ir.VectorType(index, vector.lanes)(None))

    return _instruction(vector, (like, types.int64), emit)


@intrinsic
def select(_: Any, mask: Any, if_set: Any, if_clear: Any) -> Any:
    def emit(builder: Any, bits: Any, first: Any, second: Any) -> Any:
        narrow = builder.trunc(bits, ir.IntType(if_set.lanes))
        flags = builder.bitcast(narrow, ir.VectorType(ir.IntType(1), if_set.lanes))
        return builder.select(flags, first, second)

    return _instruction(if_set, (types.int64, if_set, if_set), emit)


def _compare(builder: Any, vector: Vector, relation: str, left: Any, right: Any) -> Any:
    compare = builder.icmp_signed if vector.element.signed else builder.icmp_unsigned
    return compare(relation, left, right)


def _comparison(relation: str) -> Any:
    @intrinsic
    def to_mask(_: Any, left: Any, right: Any) -> Any:
        def emit(builder: Any, first: Any, second: Any) -> Any:
            flags = _compare(builder, left, relation, first, second)
            return builder.zext(builder.bitcast(flags, ir.IntType(left.lanes)), _WORD)

        return _instruction(types.int64, (left, left), emit)

    return to_mask


def _extreme(relation: str) -> Any:
    @intrinsic
    def lane_by_lane(_: Any, left: Any, right: Any) -> Any:
        def emit(builder: Any, first: Any, second: Any) -> Any:
            return builder.select(_compare(builder, left, relation, first, second), first, second)

        return _instruction(left, (left, left), emit)

    return lane_by_lane


def _reduction(kind: str) -> Any:
    @intrinsic
    def across_lanes(_: Any, vector: Any) -> Any:
        signed, width = vector.element.signed, vector.element.bitwidth
        name = f"llvm.vector.reduce.{'s' if signed else 'u'}{kind}.v{vector.lanes}i{width}"

        def emit(builder: Any, value: Any) -> Any:
            reduced = _call(builder, name, vector.llvm.element, value)
            return (builder.sext if signed else builder.zext)(reduced, _WORD)

        return _instruction(types.int64, (vector,), emit)

    return across_lanes


def _define_operator(symbol: Any, instruction: str) -> None:
    @intrinsic
    def lane_by_lane(_: Any, left: Any, right: Any) -> Any:
        return _instruction(left, (left, left), lambda b, x, y: getattr(b, instruction)(x, y))

    @overload(symbol, jit_options={"forceinline": True}, strict=False)
    def for_vectors(left: Any, right: Any) -> Any:
        if isinstance(left, Vector) and left == right:
            return lambda left, right: lane_by_lane(left, right)
        return None


equal, unequal, less = _comparison("=="), _comparison("!="), _comparison("<")
minimum, maximum = _extreme("<"), _extreme(">")
smallest, largest = _reduction("min"), _reduction("max")
_define_operator(operator.add, "add")
_define_operator(operator.sub, "sub")
_define_operator(operator.and_, "and_")
_define_operator(operator.or_, "or_")
_define_operator(operator.xor, "xor")


@intrinsic
def count_bits(_: Any, word: Any) -> Any:
    return _instruction(types.int64, (types.int64,), lambda builder, value: builder.ctpop(value))


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit, or 64 if there is none."""
    return _instruction(types.int64, (types.int64,), lambda b, x: b.cttz(x, ir.IntType(1)(0)))


@intrinsic
def without_lowest(_: Any, word: Any) -> Any:
    """`word & (word - 1)`, which Numba would treat as an overflow at the sign bit."""
    return _instruction(types.int64, (types.int64,), lambda b, x: b.and_(x, b.sub(x, _WORD(1))))
