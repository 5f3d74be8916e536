"""The portfolio, with members that only count their slices."""

from types import SimpleNamespace

import numpy as np
import pytest

from qtorch import InputError
from qtorch.member import LONGEST_SLICE, SHORTEST_SLICE, Goal, GpuMember, Launch, Member, Outcome
from qtorch.solvers.hybrid.portfolio import GPU_SLOWNESS, Portfolio
from qtorch.state import capture, restore

GOAL = Goal(1, np.zeros(1), 1)


class Counter(Member):
    """Its subject is a list, to which it adds its class's name and the work of each slice."""

    SAVED = ("slices",)

    def __init__(self, log):
        self.log, self.slices = log, 0

    def advance(self, goal, work):
        self.slices += 1
        self.log.append((type(self).__name__, work))
        return Outcome(work=work, distance=1)


def member(name, *bases, claim=1.0, done_after=None, **answers):
    methods = {key: classmethod(lambda cls, _, is_=value: is_) for key, value in answers.items()}
    methods |= {"CLAIM": claim, "is_done": lambda self: self.slices == done_after}
    return type(name, bases or (Counter,), methods)


def portfolio_of(searches, proofs=(), **parameters):
    rosters = ({kind.__name__: kind for kind in kinds} for kinds in (searches, proofs))
    portfolio = Portfolio(*rosters, log := [], SimpleNamespace(**parameters), adaptive=False)
    portfolio.search_on(log)
    return portfolio, log


def play(portfolio, generations):
    for _ in range(generations):
        if not portfolio.awaits_proofs():
            portfolio.search(GOAL)
        for name in portfolio.due_proofs():
            portfolio.prove(name, GOAL)


def work_of(log, name):
    return sum(work for each, work in log if each == name)


def test_work_follows_the_claims_and_a_parameter_overrides_one():
    searches = member("a"), member("b", claim=3), member("c"), member("off")
    proofs = member("p", claim=0.1), member("q"), member("r")
    portfolio, log = portfolio_of(searches, proofs, c=2, off=0, q_share=0.5, r_share=0)
    play(portfolio, 2000)
    shares = [work_of(log, name) / portfolio.effort.total for name in [*"abc", "off", *"pqr"]]
    assert shares == pytest.approx([1 / 6, 3 / 6, 2 / 6, 0, 0.1, 0.5, 0], abs=0.005)


def test_no_slice_is_long_even_for_a_proof_that_is_owed_much():
    portfolio, log = portfolio_of([member("a")], [member("p", claim=100)])
    play(portfolio, 500)
    assert max(work for _, work in log) == LONGEST_SLICE
    assert work_of(log, "p") / work_of(log, "a") == pytest.approx(100, rel=0.1)


def test_a_head_start_comes_first_and_a_delay_later():
    searches = member("late", delay=4 * SHORTEST_SLICE), member("a")
    portfolio, log = portfolio_of(
        searches, [member("p", claim=1e-9, head_start=1.5 * LONGEST_SLICE)]
    )
    play(portfolio, 7)
    assert [name for name, _ in log] == ["p", "p", "a", "a", "a", "a", "late"]


def test_a_member_that_does_not_fit_is_never_made_and_one_that_is_done_rests():
    searches = member("a"), member("unfit", fits=False), member("short", done_after=2)
    proofs = member("p", claim=1000, done_after=3), member("q", fits=False, head_start=1)
    portfolio, _ = portfolio_of(searches, proofs)
    play(portfolio, 50)
    made = portfolio.searches.made | portfolio.proofs.made
    assert {name: each.slices for name, each in made.items()} == {"a": 46, "short": 2, "p": 3}


def test_if_no_search_fits_the_error_names_one_that_would():
    portfolio, _ = portfolio_of([member("dense", fits=False), member("sparse")], sparse=0)
    with pytest.raises(InputError, match=r"too large for dense; set solver\.sparse above 0"):
        portfolio.search(GOAL)


def test_the_others_go_on_while_a_gpu_works():
    class OnGpu(Counter, GpuMember):
        def launch(self, goal, work):
            return Launch(work, lambda: self.advance(goal, work))

    portfolio, log = portfolio_of([member("a"), member("gpu", OnGpu, has_gpu=True)])
    portfolio.search(GOAL)
    assert [name for name, _ in log] == ["a"] * GPU_SLOWNESS + ["gpu"]
    assert portfolio.effort.work == {name: work_of(log, name) for name in ("a", "gpu")}


def test_members_that_a_saved_run_lacks_join_it():
    old, _ = portfolio_of([member("a")], [member("p")])
    play(old, 5)
    new, log = portfolio_of([member("a"), member("b")], [member("p"), member("q")])
    assert restore(new, capture(old)).searches.made["a"].slices == 5
    play(new, 20)
    assert {name for name, _ in log} == {"a", "b", "p", "q"}
