"""The largest graphs that are read or generated, checked before anything is allocated."""

from qtorch.errors import InputError

MAX_VERTICES = 50_000_000
MAX_EDGES = 200_000_000
MAX_BYTES = 2**31  # of a file, after decompression
# A name or a header costs a few bytes, and must not cost gigabytes for what no data backs.
MAX_GENERATED_EDGES = 100_000_000
MAX_UNMENTIONED_VERTICES = 2_000_000


def check_size(what: str, vertices: int, edges: int = 0) -> None:
    for count, limit, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(
                f"{what}: more than the limit of {limit:,} {noun}; use a smaller graph"
            )


def check_generated(name: str, vertices: int, edges: int = 0) -> None:
    check_size(name, vertices)
    if edges > MAX_GENERATED_EDGES:
        raise InputError(
            f"{name}: more than the limit of {MAX_GENERATED_EDGES:,} edges for a generated graph; "
            "use a smaller one"
        )


def check_declared(what: str, vertices: int, mentions: int) -> None:
    """A file declares `vertices`, and names a vertex `mentions` times."""
    if vertices - mentions > MAX_UNMENTIONED_VERTICES:
        raise InputError(
            f"{what}: it declares {vertices:,} vertices and mentions at most {mentions:,}, which "
            f"is past the limit of {MAX_UNMENTIONED_VERTICES:,} vertices without an edge; correct "
            "the count, or leave those out"
        )
