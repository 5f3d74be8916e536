"""Fewest conflicts and even loads: qtorch in one second against gcol in ten.

gcol gets ten seconds of processor time for each of its two searches for fewest conflicts, and the
better counts. Its search for even loads ends by itself, and is repeated on shuffled graphs until
the time is up. Both programs' colorings are recounted here.
"""

import random
import time
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import qtorch
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.tables import print_table

if TYPE_CHECKING:
    import networkx


class Case(NamedTuple):
    """The colors for fewest conflicts and for even loads. Weights are drawn up to `heaviest`."""

    graph: str
    few: int
    enough: int
    heaviest: int


CASES = [
    Case("DSJC125.5", 14, 19, 100),
    Case("DSJC250.5", 25, 31, 1),
    Case("DSJC1000.1", 15, 24, 1000),
    Case("flat300_28_0", 28, 36, 10),
    Case("le450_15c", 15, 23, 1),
    Case("queen12_12", 11, 15, 1000),
    Case("school1", 12, 16, 1),
    Case("miles750", 20, 31, 100),
    Case("homer", 5, 13, 10_000),
    Case("wap05a", 40, 50, 1),
]


class Deadline(int):
    """gcol has a limit on iterations only. This one is endless until the time is up, and then 0."""

    end: float

    def _limit(self) -> float:
        return float("inf") if time.process_time() < self.end else 0

    def __le__(self, other: int) -> bool:
        return self._limit() <= other

    def __lt__(self, other: int) -> bool:
        return self._limit() < other

    def __gt__(self, other: int) -> bool:
        return self._limit() > other

    def __sub__(self, other: int) -> "Deadline":
        return self


def deadline(seconds: float) -> Deadline:
    limit = Deadline()
    limit.end = time.process_time() + seconds
    return limit


def network_of(case: Case, seed: int = 0) -> "networkx.Graph":
    """`seed` shuffles the order of the nodes, and leaves their weights."""
    import networkx

    graph, draw = benchmark_graph(case.graph).adjacency, random.Random(0)
    nodes = [(at, {"weight": draw.randint(1, case.heaviest)}) for at in range(graph.num_vertices)]
    random.Random(seed).shuffle(nodes)
    network = networkx.Graph()
    network.add_nodes_from(nodes)
    network.add_weighted_edges_from(
        (*edge, draw.randint(1, case.heaviest)) for edge in graph.edges.tolist()
    )
    return network


def conflicts(network: "networkx.Graph", colors: dict[int, int]) -> int:
    edges = network.edges(data="weight")
    return sum(weight for one, other, weight in edges if colors[one] == colors[other])


def imbalance(network: "networkx.Graph", colors: dict[int, int], k: int) -> float:
    assert not conflicts(network, colors)
    loads = np.zeros(k)
    for node, weight in network.nodes(data="weight"):
        loads[colors[node]] += weight
    return round(float(loads.std()), 6)


def by_qtorch(case: Case, seconds: float, seed: int) -> Record:
    network = network_of(case)
    loads = dict(network.nodes(data="weight"))
    color = partial(qtorch.color, network, seconds=seconds, seed=seed, threads=2)
    fewest = color(k=case.few, minimize="conflicts", edge_weights="weight").solution
    even = color(k=case.enough, minimize="imbalance", loads=loads).solution
    assert fewest is not None and even is not None
    return {
        "conflicts": conflicts(network, fewest),
        "imbalance": imbalance(network, even, case.enough),
    }


def conflicts_by_gcol(case: Case, seconds: float, is_evolutionary: bool) -> Record:
    import gcol

    random.seed(0)
    network, limit = network_of(case), deadline(seconds)
    colors = gcol.min_cost_k_coloring(network, case.few, "weight", "edges", limit, is_evolutionary)
    return {"conflicts": conflicts(network, colors)}


def imbalance_by_gcol(case: Case, seconds: float) -> Record:
    import gcol

    random.seed(0)
    found = list[float]()
    while seconds > 0:
        network, limit = network_of(case, len(found)), deadline(seconds)
        try:
            colors = gcol.equitable_node_k_coloring(network, case.enough, "weight", 2, limit)
        except ValueError:  # it found no proper coloring
            colors = None
        seconds = limit.end - time.process_time()
        found.append(imbalance(network, colors, case.enough) if colors else float("inf"))
    return {"imbalance": min(found)}


def by_gcol(case: Case, seconds: float, journal: Journal) -> Record:
    searches = (
        journal.recall(["gcol", case, each], partial(conflicts_by_gcol, case, seconds, each))
        for each in (False, True)
    )
    fewest = min(searches, key=lambda record: record["conflicts"])
    return fewest | journal.recall(["gcol", case], partial(imbalance_by_gcol, case, seconds))


def main() -> None:
    parser = parser_with_journal(__doc__, "palette_peers")
    parser.add_argument("--seeds", type=int, default=2, help="of qtorch, whose worst is shown")
    parser.add_argument("--only", choices=["qtorch", "gcol"], help="measures, and shows no table")
    parser.add_argument("--graphs", nargs="+", default=[case.graph for case in CASES])
    options = parser.parse_args()
    recall, rows = options.journal.recall, []
    for case in (each for each in CASES if each.graph in options.graphs):
        if options.only != "qtorch":
            theirs = by_gcol(case, 10, options.journal)
        seeds = range(0 if options.only == "gcol" else options.seeds)
        ours = [recall(["qtorch", case, seed], partial(by_qtorch, case, 1, seed)) for seed in seeds]
        if not options.only:
            row: list[object] = [case.graph, f"1 to {case.heaviest:,}" if case.heaviest > 1 else 1]
            for name, k in (("conflicts", case.few), ("imbalance", case.enough)):
                row += [k, f"{max(each[name] for each in ours):.6g}", f"{theirs[name]:.6g}"]
            rows.append(row)
    if rows:
        print_table(["graph", "weights", "k", "conflicts", "gcol", "k", "imbalance", "gcol"], rows)


if __name__ == "__main__":
    main()
