"""Generation 0: gives a solver its task, and decides how far its word counts."""

from copy import deepcopy

from qtorch.engine.claims import CheckedClaims, Claims
from qtorch.engine.clock import SearchClock
from qtorch.engine.placement import Placement
from qtorch.engine.run import Run
from qtorch.engine.search import Search
from qtorch.errors import InputError
from qtorch.graphs import Adjacency, Graph
from qtorch.kernels import DeviceGraph, RandomStream
from qtorch.problems import Problem
from qtorch.solvers import Solver, Task, is_built_in
from qtorch.solvers.edgeless import Edgeless


def start(
    run: Run,
    kind: type[Solver],
    parameters: object,
    graph: Graph,
    problem: Problem,
    placement: Placement,
    clock: SearchClock,
) -> Search:
    """`graph` and `problem` are as posed."""

    spare = (placement.free_memory - kind.memory_needed(parameters, graph.adjacency)) / 2

    def task(adjacency: Adjacency, posed: Problem) -> Task:
        device, kernels = placement.device, placement.kernels
        random = RandomStream(run.seed, kernels, device, run.island)
        k = problem.most_colors(run.k)
        return Task(DeviceGraph(adjacency, device), kernels, random, k, posed, spare)

    if not (graph.num_edges or (graph.num_vertices and {*run.variant} - {"edges"})):
        claims = Claims(Edgeless(task(graph.adjacency, problem)))
    elif is_built_in(kind):
        claims = Claims(kind.create(parameters, task(graph.adjacency, problem)))
    else:
        with clock.paused():
            # It gets copies, so that no slip of its own can change what it is checked against.
            copies = deepcopy((graph.adjacency, problem))
            known = problem.quick_bound(graph.adjacency)
        solver = _outside_solver(kind, parameters, task(*copies))
        claims = CheckedClaims(solver, run.solver, graph, problem, known)
    return Search(run, graph, problem, claims, clock)


def _outside_solver(kind: type[Solver], parameters: object, task: Task) -> Solver:
    title = kind.__name__
    no_super = InputError(
        f"{title} must have __init__(self, parameters, task), and call "
        "super().__init__(parameters, task) first"
    )
    try:
        solver = kind.create(parameters, task)
    except AttributeError as error:
        if isinstance(error.obj, Solver) and not hasattr(error.obj, "evaluations"):
            raise no_super from error
        raise
    except TypeError as error:
        if str(error).startswith((f"{kind.__init__.__qualname__}()", "Solver.__init__()")):
            raise no_super from error
        raise
    if not hasattr(solver, "random"):
        raise no_super
    if unset := [name for name in solver.SAVED if not hasattr(solver, name)]:
        raise InputError(f"{title}.SAVED lists {unset[0]}; set self.{unset[0]} in __init__")
    return solver
