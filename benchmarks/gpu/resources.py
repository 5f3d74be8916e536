"""Compiles every Triton kernel for two GPU generations, which needs no GPU and no driver."""

import argparse
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

import triton
from triton.backends.compiler import GPUTarget
from triton.compiler import CompiledKernel
from triton.runtime.jit import mangle_type

from benchmarks.tables import print_table
from qtorch.kernels import triton_backend
from qtorch.kernels.triton_backend.guard import Guarded
from qtorch.kernels.triton_backend.samples import sample_arguments

ARCHITECTURES = (80, 90)
# The larger graph has more than 256 colors, and the coloring repair takes it in several tiles.
VERTICES = (25, 900)


def compiled(operator: Guarded, given: tuple[object, ...]) -> Iterator[CompiledKernel]:
    """The kernel as the operator would launch it, for each architecture."""
    with mock.patch.object(triton.JITFunction, "run", autospec=True) as run:
        operator.fused(*given)
    (kernel, *arguments), keywords = run.call_args
    constants = {name: keywords[name] for name in kernel.arg_names if name in keywords}
    signature = {
        parameter.name: parameter.annotation_type or mangle_type(value)
        for parameter, value in zip(kernel.params, arguments, strict=False)
    } | dict.fromkeys(constants, "constexpr")
    # A launch tells the compiler that torch's tensors are aligned.
    pointers = [place for place, kind in enumerate(signature.values()) if kind.startswith("*")]
    aligned = {(place,): [["tt.divisibility", 16]] for place in pointers}
    for architecture in ARCHITECTURES:
        source = triton.compiler.ASTSource(kernel, signature, constants, aligned)
        options = {"num_warps": keywords["num_warps"]}
        yield triton.compile(source, GPUTarget("cuda", architecture, 32), options)


def usage(kernel: CompiledKernel) -> tuple[int, int, int]:
    """Registers for each thread, bytes spilled, and bytes of shared memory."""
    with tempfile.TemporaryDirectory() as folder:
        (cubin := Path(folder, "kernel.cubin")).write_bytes(kernel.asm["cubin"])
        command = [triton.knobs.nvidia.cuobjdump.path, "-res-usage", str(cubin)]
        text = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    figures = dict(re.findall(r"(\w+):(\d+)", text))
    return int(figures["REG"]), int(figures["STACK"]), kernel.metadata.shared


def rows() -> Iterator[list[object]]:
    for operator in vars(triton_backend).values():
        for vertices in VERTICES if isinstance(operator, Guarded) else ():
            kernels = list(compiled(operator, sample_arguments(operator.name, vertices, 1)))
            yield [
                f"`{operator.name}`",
                vertices,
                kernels[0].metadata.num_warps,
                *(" / ".join(map(str, usage(each))) for each in kernels),
            ]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print_table(["kernel", "vertices", "warps", *(f"sm_{each}" for each in ARCHITECTURES)], rows())


if __name__ == "__main__":
    main()
