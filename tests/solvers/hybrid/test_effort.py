import pytest

from qtorch.engine.migrations import migrated_state
from qtorch.solvers.hybrid.effort import Effort
from qtorch.state import capture, restore


def spend(effort, distances, slices=2000):
    """Returns each search's part of these slices."""
    names = []
    for _ in range(slices):
        names.append(effort.choose(list(distances)))
        effort.record(names[-1], 1e7, distances[names[-1]])
    return {name: names.count(name) / slices for name in distances}


def test_effort_goes_to_the_nearest_search_and_starves_none():
    parts = spend(Effort({"near": 1, "far": 1}, adaptive=True), {"near": 3, "far": 30})
    assert 0.005 < parts["far"] < 0.05


def test_when_the_leader_stalls_the_others_gain_by_nearness_whatever_their_priors():
    effort = Effort({"leader": 1, "near": 0.02, "far": 1}, True, patience=1e9)
    parts = spend(effort, {"leader": 3, "near": 3, "far": 30})
    assert parts["near"] / parts["leader"] == pytest.approx(0.57, abs=0.03)
    assert parts["far"] / parts["leader"] == pytest.approx(0.057, abs=0.005)


def test_a_goal_that_follows_hard_ones_is_given_longer():
    effort = Effort({"leader": 1, "near": 0.02}, True, patience=1e9)
    spend(effort, {"leader": 3, "near": 3})
    effort.new_goal()
    assert spend(effort, {"leader": 3, "near": 3})["near"] < 0.03


def test_a_search_that_started_near_and_drifted_away_loses_its_lead():
    effort = Effort({"drifter": 1, "steady": 1}, adaptive=True)
    effort.record("drifter", 1e6, 1)
    assert spend(effort, {"drifter": 30, "steady": 5})["steady"] > 0.95
    assert effort.nearest() == 1


def test_an_effort_of_format_4_goes_on_from_its_least_distances():
    priors, distances = {"near": 1, "far": 1}, {"near": 3, "far": 30}
    spend(old := Effort(priors, adaptive=True), distances, 50)
    saved = {name: part for name, part in capture(old).items() if name != "_lately"}
    state = {"solver": {"attempt": {"portfolio": {"effort": saved}}}}
    migrated = migrated_state(4, "hybrid_gcp", state)["solver"]["attempt"]["portfolio"]["effort"]
    new = restore(Effort(priors, adaptive=True), migrated)
    assert (new.work, new.shares(list(priors))) == (old.work, old.shares(list(priors)))
