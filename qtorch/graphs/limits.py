"""The largest graphs that are read or generated, checked before anything is allocated."""

from qtorch.errors import InputError

MAX_VERTICES = 50_000_000
MAX_EDGES = 200_000_000
MAX_BYTES = 2**31  # of a file, after decompression


def check_size(what: str, vertices: int, edges: int = 0) -> None:
    for count, limit, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(
                f"{what}: more than the limit of {limit:,} {noun}; use a smaller graph"
            )
