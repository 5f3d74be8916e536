from qtorch.solvers.hybrid.effort import Effort


def test_effort_goes_to_the_nearest_search_and_starves_none():
    effort, distances = Effort({"near": 1, "far": 1}, adaptive=True), {"near": 3, "far": 30}
    for _ in range(2000):
        name = effort.choose(list(distances))
        effort.record(name, 1e7, distances[name])
    assert 0.005 < effort.work["far"] / effort.work["near"] < 0.1


def test_the_others_get_more_again_when_the_leader_stalls():
    effort, distances = Effort({"near": 1, "far": 1}, True, patience=1e9), {"near": 3, "far": 30}
    for _ in range(2000):
        name = effort.choose(list(distances))
        effort.record(name, 1e7, distances[name])
    assert 0.2 < effort.work["far"] / effort.work["near"] < 0.25
