"""A solver from outside the package: what it must write, and what it gets."""

import random
from collections import defaultdict, deque
from dataclasses import dataclass, replace

import numpy as np
import pytest
import torch

import qtorch
from qtorch import Checkpoint, InputError, InputWarning, Solver, Stop
from qtorch.graphs.generators import queen
from qtorch.problems import COLORING
from qtorch.qbits import QBitSearch
from qtorch.reporting import Checkpoints, TensorBoard
from qtorch.solvers import registry
from qtorch.solvers.qea_gcp import QeaGcp
from tests.support import Shuffles, run, timeless

QUEEN = queen(5, 6)

pytestmark = pytest.mark.usefixtures("forget_plugins")


def variant_of(base=Shuffles, **members):
    return type("Mine", (base,), members)


def checkpointed(folder, solver, generations, **options):
    result = run(QUEEN, solver, generations, observers=[Checkpoints(folder)], **options)
    return result, Checkpoint.read(folder / "checkpoint.npz")


def test_a_class_runs_without_being_registered():
    result = qtorch.color("myciel3", solver=Shuffles)
    assert (result.solver, result.value, result.stop_reason) == ("shuffles", 4, "target")
    assert "shuffles" not in registry()


@pytest.mark.parametrize(
    ("title", "name"), [("QClique", "q_clique"), ("TabuCol2", "tabu_col2"), ("RLF", "rlf")]
)
def test_the_name_comes_from_the_class(title, name):
    assert type(title, (Shuffles,), {}).name == name


def test_a_registered_class_runs_by_name_and_may_be_defined_again():
    assert qtorch.register(mine := variant_of()) is mine
    qtorch.register(variant_of(step=lambda self: None))
    assert run(QUEEN, "mine", 3).value == 30
    with pytest.raises(InputError, match="the name mine belongs to"):
        qtorch.register(type("Other", (Shuffles,), {"name": "mine"}))


def test_the_defaults_serve_stop_rules_and_k(tmp_path):
    stop = Stop(None, stagnation=5, target=None)
    for solver in (Shuffles, variant_of(fitness=lambda self: np.ones(2))):
        result = qtorch.solve("myciel3", solver, stop=stop, k=3, observers=[TensorBoard(tmp_path)])
        assert (result.stop_reason, result.closest) == ("stagnation", {"colors": 4})


def test_a_solver_may_have_no_solution_yet(tmp_path):
    stop, never = Stop(None, stagnation=3), variant_of(best_solution=lambda self: None)
    result = qtorch.solve("myciel3", never, stop=stop, observers=[TensorBoard(tmp_path)])
    assert (result.valid, result.solution, result.generations) == (False, None, 3)


class Hoarder(Shuffles):
    """It keeps every kind of state, some of it made on the way, and lists none."""

    @dataclass
    class Parameters:
        sizes: tuple[int, ...] = (1, 2)

    def __init__(self, parameters, task):
        super().__init__(parameters, task)
        self.task, self.last, self.search = task, None, QBitSearch(4, 2)
        self.generators = [random.Random(1), np.random.default_rng(1), torch.Generator()]
        self.tabu, self.seen = deque(maxlen=3), defaultdict(set)

    def step(self):
        super().step()
        python, numpy, pytorch = self.generators
        self.last = torch.rand(2, generator=pytorch) + (0 if self.last is None else self.last.sin())
        self.tabu.append((python.random(), numpy.integers(9), numpy.random(2)))
        self.seen["array" if self.generation % 2 else (0, 1)].add(self.generation)
        self.search.tell(self.search.ask().sum(dim=1))
        self.latecomer = getattr(self, "latecomer", 0) + 1

    def statistics(self):
        state = self.last, self.tabu, self.seen, self.search.chances, self.latecomer
        return {"state": repr(state)}


def test_a_checkpoint_holds_every_attribute_by_default(tmp_path):
    _, halfway = checkpointed(tmp_path, Hoarder, 3)
    assert timeless(run(QUEEN, Hoarder, 5, resume=halfway)) == timeless(run(QUEEN, Hoarder, 5))


def test_what_a_checkpoint_misses_is_said(tmp_path):
    with pytest.warns(InputWarning, match=r"cannot hold Mine.model \(a Linear\)"):
        odd = variant_of(step=lambda self: setattr(self, "model", torch.nn.Linear(1, 1)))
        checkpointed(tmp_path, odd, 1)
    first, checkpoint = checkpointed(tmp_path, forgetful := variant_of(SAVED=Solver.SAVED), 3)
    with pytest.warns(InputWarning, match="did not get its best solution back"):
        assert run(QUEEN, forgetful, 3, resume=checkpoint).value == first.value


def test_an_object_made_in_a_step_is_not_called_damage(tmp_path):
    late = variant_of(step=lambda self: setattr(self, "search", QBitSearch(3)))
    _, checkpoint = checkpointed(tmp_path, late, 1)
    with pytest.raises(InputError, match="make it in __init__"):
        run(QUEEN, late, 2, resume=checkpoint)


def test_a_subclass_of_a_papers_solver_has_its_own_name_and_the_same_run():
    own, theirs = run(QUEEN, variant_of(QeaGcp), 20), run(QUEEN, "qea_gcp", 20)
    assert (own.solver, timeless(replace(own, solver="qea_gcp"))) == ("mine", timeless(theirs))


def test_overrides_of_the_optional_methods_count():
    mine = variant_of(
        make_parameters=classmethod(lambda cls, given: cls.Parameters()),
        useful_threads=classmethod(lambda cls, parameters, graph: 1),
        finished=lambda self: self.generation == 2,
        statistics=lambda self: {"answer": torch.tensor(42)},
    )
    result = run(QUEEN, mine, 9, anything=1)
    assert (result.generations, result.threads, result.statistics) == (2, 1, {"answer": 42})
    with pytest.raises(InputError, match=r"GiB of memory.*use another solver"):
        run(QUEEN, variant_of(memory_needed=classmethod(lambda *_: 2**60)), 1)


@dataclass
class Clashing:
    seed: int = 0


@dataclass
class Required:
    depth: int


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (variant_of(Solver, problem=COLORING), r"Mine lacks best_solution\(\) and step\(\)"),
        (variant_of(problem="coloring"), "must be COLORING or CLIQUE"),
        (variant_of(Parameters=dict), "must be a dataclass"),
        (variant_of(Parameters=Clashing), "seed is a keyword of qtorch"),
        (variant_of(Parameters=Required), "no default for depth"),
        (variant_of(name="my search"), "name must be a word"),
        (variant_of(name="qea_gcp"), "the name qea_gcp belongs to"),
        (variant_of(SAVED="best"), "must be a tuple"),
        (variant_of(SAVED=(*Solver.SAVED, "bset")), "SAVED lists bset"),
        (variant_of(__init__=lambda self, parameters, task: None), r"call super\(\).__init__"),
        (variant_of(__init__=lambda self, parameters, task: self.graph), r"call super\(\)"),
        (variant_of(__init__=lambda self: None), r"__init__\(self, parameters, task\)"),
        (len, "a name or a subclass of qtorch.Solver"),
    ],
)
def test_a_half_written_solver_is_told_what_it_lacks(solver, words):
    with pytest.raises(InputError, match=words):
        run(QUEEN, solver, 1)
