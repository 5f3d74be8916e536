"""Turns a search into a checked result under the input's own labels."""

import math
from dataclasses import replace
from typing import Any

from qtorch.engine.drawing import most_vertices
from qtorch.engine.identity import identity_so_far
from qtorch.engine.result import GraphSummary, Members, Result, Solution
from qtorch.engine.search import Search
from qtorch.errors import InvalidSolutionError
from qtorch.graphs import Graph
from qtorch.problems import Bound, checkers, costs
from qtorch.problems.allocation import Allocation
from qtorch.problems.evidence import Evidence, renamed
from qtorch.problems.verify import is_clique
from qtorch.version import __version__

# A solver rounds fractional weights. Its optimum counts if the recount is this near to it.
_OPTIMAL_WITHIN = 1e-7


def conclude(search: Search) -> Result:
    run, solver, graph, problem = search.run, search.solver, search.graph, search.problem
    solution, value = _checked_solution(search)
    bound, clique, proof = _checked_bound(search)
    is_optimal = value == bound.value
    cost = None
    if problem.has_cost and isinstance(solution, dict) and value is not None:
        is_met = search.value == bound.value
        is_optimal |= is_met and math.isclose(value, bound.value, rel_tol=_OPTIMAL_WITHIN)
        cost, value = value, len(set(solution.values()))
        bound = replace(bound, value=cost) if is_optimal else bound
    details = _details(problem, graph, solution) if isinstance(problem, Allocation) else {}

    known = graph.best_known.get(problem.name)
    given = run.graph
    is_drawable = given.num_vertices <= most_vertices(given, problem.name, run.variant)
    edges = graph.num_vertices if "edges" in run.variant else given.num_edges  # with parallel ones
    return Result(
        problem=problem.name,
        variant=run.variant,
        solver=run.solver,
        parameters=run.parameters,
        seed=run.seed,
        device=run.device,
        backend=run.backend,
        threads=run.threads,
        islands=run.islands,
        version=__version__,
        graph=GraphSummary(given.name, given.source, given.num_vertices, edges),
        students=_students(given),
        k=run.k,
        valid=value is not None and not details.get("conflicts"),
        value=value,
        minimize=problem.minimize,
        cost=cost,
        bound=bound.value,
        best_known=known.value if known else None,
        optimal=is_optimal or bool(known and known.proven and value == known.value),
        generations=solver.generation,
        seconds=search.seconds,
        seconds_to_best=None if value is None else search.history[-1][0],
        stop_reason=search.stop_reason or "running",
        closest=solver.closest() if value is None else None,
        statistics=search.claims.statistics(),
        history=list(search.history),
        runs=search.batch.records(),
        clique=clique,
        proof=renamed(proof, graph.labels),
        identity=identity_so_far(search),
        solution=solution,
        _drawable=given if is_drawable else None,
        **details,
    )


def _checked_solution(search: Search) -> tuple[Solution | None, float | None]:
    """With its value as recounted. One with too many colors is checked, and is no solution."""
    graph, problem, claimed = search.graph, search.problem, search.value
    if claimed is None or (isinstance(problem, Allocation) and not search.is_answer(claimed)):
        return None, None
    solution = problem.label(search.solution(), graph.labels)
    value = problem.verified_value(graph, solution)
    if value is None or not problem.agrees(value, claimed):
        name = search.run.solver
        raise InvalidSolutionError(f"{name} returned a wrong solution for {graph.name}")
    if not search.is_answer(claimed):
        return None, None
    return solution, value if problem.has_cost else claimed


def _checked_bound(search: Search) -> tuple[Bound, Members | None, Evidence]:
    """With its clique and its proof. Where no coloring has a cost, the bound is on the colors."""
    graph, problem, bound = search.graph, search.problem, search.claims.bound()
    on_cost = problem.has_cost and not search.is_impossible()
    if problem.has_cost and not on_cost:
        bound = replace(bound, value=(problem.most_colors(search.run.k) or 0) + 1)

    clique = None
    if bound.clique is not None and not on_cost:
        clique = [graph.labels[vertex] for vertex in sorted(bound.clique.tolist())]
        if not is_clique(graph, clique):
            raise InvalidSolutionError(f"the bound on {graph.name} rests on a wrong clique")

    proof = replace(bound, clique=None).proof() if on_cost else bound.proof()
    if "complement" in proof:  # a solver may have colored the complement, as a graph of its own
        proof = proof | {"complement": "complement" in search.run.variant}
    try:
        checkers.check(
            checkers.Claim(graph.adjacency, problem, bound.value, proof, on_cost=on_cost)
        )
    except checkers.WrongProof as fault:
        raise InvalidSolutionError(
            f"the bound on {graph.name} has a wrong proof: {fault}"
        ) from None
    return bound, clique, proof


def _details(problem: Allocation, graph: Graph, solution: Solution | None) -> dict[str, Any]:
    """The fields that only a run with a palette, capacities or a cost fills."""
    palette, details = problem.palette, dict[str, Any](measures=problem.measures.sources)
    loads: list[float] | list[None] = [None] * len(palette)
    shown = [] if palette.is_ample else list(range(len(palette)))
    if isinstance(solution, dict):
        places = problem.unlabel(solution, graph)
        loads = problem.color_loads(places)
        shown = sorted({*shown, *places.tolist()})
        if not problem.is_proper:
            details["conflicts"] = problem.conflicts(graph, places)
        if problem.minimize == "changes":
            details["moves"] = problem.moves(graph, places)
    details["palette"] = [
        {
            "name": palette.names[place],
            "load": loads[place],
            "capacity": costs.plain_limit(palette.capacities[place]),
            "position": palette.positions[place],
        }
        for place in shown
    ]
    return details


def _students(graph: Graph) -> int | None:
    groups = graph.groups
    return len(groups) if groups is not None and groups.are_students else None
