"""Independent sets of large sparse graphs on one thread: beside peers, and at a million."""

import tempfile
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path

from benchmarks.clique.sparse_graphs import FILES, GENERATED, shuffled, weights_for
from benchmarks.clique.sparse_peers import PEERS, WITH_WEIGHTS, metis_text
from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.memory import whole_run
from benchmarks.tables import print_table
from qtorch import Graph, Stop, solve
from qtorch.graphs import Adjacency

SECONDS = 5
SMALL, LARGE = 100_000, 1_000_000
# The same quality is this share of what the small graph reaches, for each unit of all its weight.
NEAR = 0.999
graph_of = lru_cache(maxsize=2)(shuffled)


def ours(name: str, folder: Path | None, weighted: bool) -> Record:
    graph = graph_of(name, folder)
    fresh = Graph.numbered(Adjacency(graph.num_vertices, graph.edges))  # without its lists
    weights, stop = weights_for(graph) if weighted else None, Stop(seconds=SECONDS)
    result = solve(fresh, "hybrid_mcp", stop=stop, threads=1, complement=True, weights=weights)
    return {key: getattr(result, key) for key in ("value", "bound", "seconds", "history")}


def theirs(peer: str, binary: Path, name: str, folder: Path | None, weighted: bool) -> Record:
    graph = graph_of(name, folder)
    return {"value": PEERS[peer](binary, graph, weights_for(graph) if weighted else None, SECONDS)}


def peer_rows(journal: Journal, folder: Path | None, binaries: dict[str, Path]) -> Iterator[list]:
    for weighted in (False, True):
        for name in (*GENERATED, *(FILES if folder else ())):
            run = journal.recall(["ours", name, weighted], partial(ours, name, folder, weighted))
            values = {
                peer: journal.recall(
                    [peer, name, weighted], partial(theirs, peer, binary, name, folder, weighted)
                )["value"]
                for peer, binary in binaries.items()
                if not weighted or peer in WITH_WEIGHTS
            }
            is_proven = run["value"] == run["bound"]
            bound = f"proven in {run['seconds']:.2f} s" if is_proven else f"{run['bound']:,}"
            row = [name + ", weighted" * weighted, f"{run['value']:,}", bound]
            if values:
                peer = max(values, key=values.__getitem__)
                reached = [seconds for seconds, _, value in run["history"] if value >= values[peer]]
                row += [f"{values[peer]:,}, {peer}", f"{run['value'] / values[peer] - 1:+.2%}"]
                row += [f"{reached[0]:.2f}" if reached else "never"]
            yield row + [""] * (6 - len(row))


def from_a_file(name: str, size: int, weighted: bool, seconds: float, share: float = 1) -> Record:
    """A whole command-line run, until its set has `share` of all the weight."""
    graph = graph_of(name, size=size)
    weights = weights_for(graph) if weighted else None
    total = graph.num_vertices if weights is None else int(weights.sum())
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "sparse.graph")).write_bytes(metis_text(graph, weights))
        options = [f"graph={path}", "solver=hybrid_mcp", "complement=true", f"weighted={weighted}"]
        stop = [f"stop.seconds={seconds}", f"stop.target={int(share * total)}"]
        run = whole_run([*options, "threads=1", *stop])
    (result,) = run["results"]
    shares = [[seconds, value / total] for seconds, _, value in result["history"]]
    return {"peak": run["peak"], "shares": shares}


def million_rows(journal: Journal, names: Iterable[str]) -> Iterator[list]:
    for name in names:
        for weighted in (False, True):
            measure = partial(from_a_file, name, SMALL, weighted, SECONDS)
            small = journal.recall([name, SMALL, weighted], measure)
            target = NEAR * small["shares"][-1][1]
            measure = partial(from_a_file, name, LARGE, weighted, 13 * SECONDS, target)
            large = journal.recall([name, LARGE, weighted], measure)
            first = next(seconds for seconds, share in small["shares"] if share >= target)
            second, share = large["shares"][-1]
            times = [f"{first:.2f}", f"{second:.2f}", f"{second / first:.1f}"]
            if share < target:
                times[1:] = [f"not reached; last gain at {second:.2f}", ""]
            quality = f"{share / small['shares'][-1][1]:.2%}"
            yield [name + ", weighted" * weighted, *times, quality, f"{large['peak'] / 1e6:,.0f}"]


def main() -> None:
    parser = parser_with_journal(__doc__, "sparse")
    parser.add_argument("--folder", type=Path, help="the one with wing.graph and star.graph")
    parser.add_argument(
        "--million", nargs="*", choices=GENERATED, help="scale these families, or all"
    )
    for peer in PEERS:
        parser.add_argument(f"--{peer.lower()}", type=Path, help=f"the program {peer}")
    given = parser.parse_args()
    if given.million is not None:
        header = ["graph", "100,000: s", "1,000,000: s", "ratio", "quality", "peak MB"]
        print_table(header, million_rows(given.journal, given.million or GENERATED))
        return
    binaries = {peer: path for peer in PEERS if (path := getattr(given, peer.lower()))}
    header = ["graph", "ours", "bound", "best peer", "lead", "s to the peer's value"]
    print_table(header, peer_rows(given.journal, given.folder, binaries))


if __name__ == "__main__":
    main()
