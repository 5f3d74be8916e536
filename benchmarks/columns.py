"""`color_columns` with its default budget against ColPack's orderings, on Linux.

`--colpack` is a program that takes a file and the name of an ordering, colors the columns by
PartialDistanceTwoColoring, and prints the colors and its seconds. The file has int32s: the numbers
of rows and columns, and then the offsets and the indices of the CSR form.
"""

import re
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.patterns import Matrix, banded, scattered, shuffled, stencil
from benchmarks.programs import output_of
from benchmarks.tables import print_table
from qtorch import color_columns

ORDERINGS = (
    *("NATURAL", "LARGEST_FIRST", "SMALLEST_LAST"),
    *("INCIDENCE_DEGREE", "DYNAMIC_LARGEST_FIRST", "RANDOM"),
)
SMALL: dict[str, Callable[[], Matrix]] = {
    "band of 11": partial(banded, 10_000, 3, 7),
    "band of 101": partial(banded, 2000, 50, 50),
    "5 points, 100²": partial(stencil, 5, 100),
    "9 points, 100²": partial(stencil, 9, 100),
    "7 points, 12³": partial(stencil, 7, 12),
    "27 points, 12³": partial(stencil, 27, 12),
    "5 points, 50², 3 unknowns": partial(stencil, 5, 50, 3),
    "7 points, 12³, 4 unknowns": partial(stencil, 7, 12, 4),
    "27 points, 10³, 3 unknowns": partial(stencil, 27, 10, 3),
    "5 points, 64², periodic": partial(stencil, 5, 64, periodic=True),
    "9 points, 64², periodic": partial(stencil, 9, 64, periodic=True),
    "7 points, 16³, periodic": partial(stencil, 7, 16, periodic=True),
    "27 points, 16³, periodic": partial(stencil, 27, 16, periodic=True),
    "random, 5 in each row": partial(scattered, 10_000, 10_000, 5),
    "random, 10 a row on average": partial(scattered, 10_000, 10_000, 10, even=False),
    "random, 30 in each row": partial(scattered, 10_000, 10_000, 30),
    "random, 5,000 x 1,000, 8 in each row": partial(scattered, 5000, 1000, 8),
}
MILLION: dict[str, Callable[[], Matrix]] = {
    "band of 11": partial(banded, 10**6, 3, 7),
    "5 points, 1,000²": partial(stencil, 5, 1000),
    "9 points, 1,000²": partial(stencil, 9, 1000),
    "7 points, 100³": partial(stencil, 7, 100),
    "27 points, 100³": partial(stencil, 27, 100),
    "7 points, 70³, 3 unknowns": partial(stencil, 7, 70, 3),
    "7 points, 100³, periodic": partial(stencil, 7, 100, periodic=True),
    "random, 5 in each row": partial(scattered, 10**6, 10**6, 5),
    "random, 10 a row on average": partial(scattered, 10**6, 10**6, 10, even=False),
}


def _call(path: Path) -> Record:
    """The peak is that of the whole process, with Python, torch and the matrix in float64."""
    matrix = sparse.load_npz(path).astype(np.float64)
    color_columns(scattered(100, 100, 5), generations=0)  # loads the kernels
    start = time.process_time()
    result = color_columns(matrix)
    seconds, status = time.process_time() - start, Path("/proc/self/status").read_text()
    peak = 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
    return {"colors": result.value, "optimal": result.optimal, "seconds": seconds, "peak": peak}


def ours(make: Callable[[], Matrix], alone: bool) -> Record:
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(path := Path(folder, "matrix.npz"), make(), compressed=False)
        if not alone:
            return _call(path)
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            return process.submit(_call, path).result()


def colpack(binary: Path, make: Callable[[], Matrix], ordering: str) -> Record:
    matrix = make()
    with tempfile.TemporaryDirectory() as folder:
        numbers = np.concatenate([matrix.shape, matrix.indptr, matrix.indices], dtype=np.int32)
        numbers.tofile(Path(folder, "matrix"))
        colors, seconds = output_of(Path(folder), binary, "matrix", ordering).split()[-2:]
    return {"colors": int(colors), "seconds": float(seconds)}


def cells(
    journal: Journal, name: str, million: bool, shuffle: bool, binary: Path | None
) -> Iterator[str]:
    pattern, key = (MILLION if million else SMALL)[name], [name, million, shuffle]
    make = cache(lambda: shuffled(pattern()) if shuffle else pattern())
    run = journal.recall(key, partial(ours, make, million))
    if binary is None or (million and run["optimal"]):  # it takes minutes, and cannot do better
        yield ""
    else:
        runs = [journal.recall([*key, o], partial(colpack, binary, make, o)) for o in ORDERINGS]
        yield str(min(run["colors"] for run in runs))
    yield f"{run['colors']}{', proven' * run['optimal']}"
    if million:
        yield f"{run['seconds']:.1f} s, {run['peak'] / 1e6:,.0f} MB"


def main() -> None:
    parser = parser_with_journal(__doc__, "columns")
    parser.add_argument("--colpack", type=Path, help="the path of a driver for ColPack")
    parser.add_argument("--million", action="store_true", help="takes a million columns")
    parser.add_argument("--only", default="", help="a regular expression for the patterns' names")
    given = parser.parse_args()

    def row(name: str) -> Iterator[str]:
        yield name
        yield from cells(given.journal, name, given.million, False, given.colpack)
        if name.startswith("random"):  # shuffling would change nothing
            yield from [""] * len(titles)
        else:
            yield from cells(given.journal, name, given.million, True, given.colpack)

    titles = ["ColPack", "qtorch", *["CPU time, peak"] * given.million]
    header = ["pattern", *titles, f"shuffled: {titles[0]}", *titles[1:]]
    names = [name for name in (MILLION if given.million else SMALL) if re.search(given.only, name)]
    print_table(header, (list(row(name)) for name in names))


if __name__ == "__main__":
    main()
