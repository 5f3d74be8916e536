"""Block sizes, their limits, and the one place where a kernel is launched."""

import triton
from torch import Tensor

# A program keeps its state in registers, of which a multiprocessor has 65,536.
MOST_VERTICES, MOST_COLORS = 8192, 2048
INTERPRETED_ROWS = 512


class TooLargeError(Exception):
    """The input is beyond a kernel's limits."""


def block(count: int, most: int, noun: str) -> int:
    """A power of two, and at least a warp."""
    if count > most:
        raise TooLargeError(f"more than {most:,} {noun}")
    return max(triton.next_power_of_2(count), 32)


def vertex_block(vertices: int) -> int:
    return block(vertices, MOST_VERTICES, "vertices")


def color_block(colors: int) -> int:
    return block(colors, MOST_COLORS, "colors")


def is_interpreted() -> bool:
    return bool(triton.knobs.runtime.interpret)


def rows_per_program(population: int, width: int) -> int:
    """One. Only the interpreter, which pays by the instruction, takes many at once."""
    most = min(INTERPRETED_ROWS, 2**20 // width)
    return min(triton.next_power_of_2(population), most) if is_interpreted() else 1


def launch(
    kernel: triton.JITFunction,
    programs: int,
    width: int,
    *arguments: Tensor | int,
    **constants: int,
) -> None:
    """`width` is the largest block. A small one gets one warp, whose reductions need no barrier."""
    ready = (each.contiguous() if isinstance(each, Tensor) else each for each in arguments)
    kernel[(programs,)](*ready, **constants, num_warps=min(max(width // 256, 1), 16))
