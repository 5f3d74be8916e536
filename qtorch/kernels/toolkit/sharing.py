"""`for_each`: a kernel's calls, one for each individual, shared among threads.

One compiled loop serves all kernels through a pointer. Each thread starts on a share of its own,
and when it is done takes over what a slower one has left. `threads.py` says which threads they are.
"""

from collections.abc import Sequence
from typing import cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.dispatcher import Dispatcher
from numba.core.typing import Context, Signature
from numba.extending import intrinsic
from numpy import ndarray

from qtorch.kernels.toolkit.jit import Intrinsic, inline, kernel
from qtorch.kernels.toolkit.pointers import WORD, as_task, bind, call
from qtorch.kernels.toolkit.team import COUNT_KEY, OPENMP_PLACE, OPENMP_SIZE, OPENMP_START, SYMBOL

MOST_PARTS = 256
# Each part has a cache line of the ledger to itself, with these two numbers.
LINE, CLAIMED, FAILED = 8, 0, 1
# The calls to share: a bound kernel's address, that of its arguments, and the individuals.
Job = tuple[int, int, int]
_C_INT = 0xFFFFFFFF

# Python's portable threads and locks, which need neither the interpreter nor its lock.
_own_count = types.ExternalFunction("PyThread_tss_get", types.intp(types.intp))
_start = types.ExternalFunction("PyThread_start_new_thread", types.long_(types.intp, types.intp))
_new_lock = types.ExternalFunction("PyThread_allocate_lock", types.intp())
_acquire = types.ExternalFunction("PyThread_acquire_lock", types.intc(types.intp, types.intc))
_release = types.ExternalFunction("PyThread_release_lock", types.void(types.intp))
_free_lock = types.ExternalFunction("PyThread_free_lock", types.void(types.intp))


@intrinsic
def _claim(_: Context, ledger: types.Array, offset: types.Integer) -> Intrinsic:
    """Adds one to an element atomically, and returns what it was."""

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        data = context.make_array(ledger)(context, builder, values[0]).data
        return builder.atomic_rmw("add", builder.gep(data, [values[1]]), WORD(1), "monotonic")

    return types.int64(ledger, types.int64), generate


@intrinsic
def _team(_: Context, place: types.Integer) -> Intrinsic:
    """`TEAM[place]`, found by its name, since its address differs from process to process."""

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        table = context.get_c_value(builder, WORD, SYMBOL)
        return builder.load(builder.gep(table, [values[0]]))

    return types.int64(types.int64), generate


@inline
def _work(job: Job, ledger: ndarray, place: int, threads: int) -> None:
    address, arguments, count = job
    parts = len(ledger) // LINE
    for step in range(parts):
        part = (place * parts // threads + step) % parts
        start, end = part * count // parts, (part + 1) * count // parts
        one = start + _claim(ledger, part * LINE + CLAIMED)
        while one < end:
            if call(address, (arguments, one)):
                ledger[part * LINE + FAILED] = 1
            one = start + _claim(ledger, part * LINE + CLAIMED)


@inline
def _work_in_openmp(job: Job, ledger: ndarray) -> None:
    place, threads = call(_team(OPENMP_PLACE), ()), call(_team(OPENMP_SIZE), ())
    _work(job, ledger, place & _C_INT, threads & _C_INT)


@inline
def _work_and_release(job: Job, ledger: ndarray, locks: ndarray) -> None:
    """`locks[0]` counts the helpers that have begun. Each has one of the other elements."""
    place = 1 + _claim(locks, 0)
    _work(job, ledger, place, len(locks))
    _release(locks[place])


@inline
def _share_among_new_threads(job: Job, ledger: ndarray, locks: ndarray) -> None:
    """The helpers' work is left to this thread if the system refuses to start them."""
    function, pointer = as_task(_work_and_release, (job, ledger, locks))
    started = 0
    while started + 1 < len(locks):
        lock = locks[started + 1] = _new_lock()
        if not lock:
            break
        _acquire(lock, 1)
        if _start(function, pointer) == -1:
            _free_lock(lock)
            break
        started += 1
    _work(job, ledger, 0, len(locks))
    for place in range(1, started + 1):
        _acquire(locks[place], 1)
        _free_lock(locks[place])


@kernel
def _share(address: int, arguments: int, count: int) -> None:
    job, parts = (address, arguments, count), min(count, MOST_PARTS)
    ledger = np.zeros(parts * LINE, np.int64)
    if count > 1 and _team(OPENMP_START):
        function, pointer = as_task(_work_in_openmp, (job, ledger))
        call(_team(OPENMP_START), (function, pointer, 0, 0))
    else:
        locks = np.zeros(max(min(_own_count(_team(COUNT_KEY)), count), 1), np.int64)
        _share_among_new_threads(job, ledger, locks)
    for part in range(parts):
        if ledger[part * LINE + FAILED]:
            raise MemoryError("a kernel could not allocate its tables")


@intrinsic
def for_each(
    _: Context, count: types.Integer, kernel: types.Dispatcher, arguments: types.BaseTuple
) -> Intrinsic:
    """Calls `kernel(one, *arguments)` for each `one` below `count`, in any order.

    Its caller must be `threaded`.
    """
    kinds = tuple(map(types.unliteral, arguments))
    body = kernel.dispatcher.get_compile_result(types.none(types.int64, *kinds))
    share = cast(Dispatcher, _share).get_compile_result(types.none(*[types.int64] * 3))

    def generate(
        context: BaseContext,
        builder: ir.IRBuilder,
        signature: Signature,
        values: Sequence[ir.Value],
    ) -> ir.Value:
        context.add_linking_libs([share.library])
        job = [*bind(context, builder, body, values[2]), values[0]]
        return context.call_internal(builder, share.fndesc, share.signature, job)

    return types.none(types.int64, kernel, types.Tuple(kinds)), generate
