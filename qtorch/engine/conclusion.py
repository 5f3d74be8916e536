"""Turns a search into a checked result under the input's own labels."""

from qtorch.engine.drawing import MOST_VERTICES
from qtorch.engine.result import GraphSummary, Result
from qtorch.engine.search import Search
from qtorch.errors import InvalidSolutionError
from qtorch.problems import checkers
from qtorch.problems.evidence import renamed
from qtorch.problems.verify import is_clique
from qtorch.version import __version__


def conclude(search: Search) -> Result:
    run, solver, value = search.run, search.solver, search.value
    graph, problem, bound = search.graph, search.problem, search.claims.bound()
    solution = closest = None
    if value is not None:
        solution = problem.label(search.solution(), graph.labels)
        if problem.verified_value(graph, solution) != value:
            raise InvalidSolutionError(f"{run.solver} returned a wrong solution for {graph.name}")
    if value is None or (run.k is not None and value > run.k):
        closest, value, solution = solver.closest(), None, None

    clique = None
    if bound.clique is not None:
        clique = [graph.labels[vertex] for vertex in sorted(bound.clique.tolist())]
        if not is_clique(graph, clique):
            raise InvalidSolutionError(f"the bound on {graph.name} rests on a wrong clique")

    proof = bound.proof()
    if "complement" in proof:  # a solver may have colored the complement, as a graph of its own
        proof = proof | {"complement": "complement" in run.variant}
    try:
        checkers.check(checkers.Claim(graph.adjacency, problem, bound.value, proof))
    except checkers.WrongProof as fault:
        raise InvalidSolutionError(
            f"the bound on {graph.name} has a wrong proof: {fault}"
        ) from None

    known = graph.best_known.get(problem.name)
    given = run.graph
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
        k=run.k,
        valid=value is not None,
        value=value,
        bound=bound.value,
        best_known=known.value if known else None,
        optimal=value == bound.value or bool(known and known.proven and value == known.value),
        generations=solver.generation,
        seconds=search.seconds,
        seconds_to_best=None if value is None else search.history[-1][0],
        stop_reason=search.stop_reason or "running",
        closest=closest,
        statistics=search.claims.statistics(),
        history=list(search.history),
        runs=search.batch.records(),
        clique=clique,
        proof=renamed(proof, graph.labels),
        solution=solution,
        _drawable=given if given.num_vertices <= MOST_VERTICES else None,
    )
