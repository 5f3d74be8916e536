import pytest
import torch

from qtorch import load_graph
from qtorch.solvers.groups import Groups
from qtorch.solvers.selection import VACANT
from tests.support import CPU, conflicts, graph_of, make_solver, run

QUEEN = load_graph("queen6_6").adjacency


def advanced(solver, generations):
    for _ in range(generations):
        solver.advance()
    return solver


def test_migration_takes_the_groups_best_and_keeps_equals():
    sources = Groups(5, 2, CPU).sources(torch.tensor([3, 1, 2, 2, 9]))
    assert sources.tolist() == [1, 1, 2, 3, 4]


def test_qea_gcp_has_a_row_for_each_of_max_degree_plus_one_colors():
    assert make_solver("qea_gcp", QUEEN, population=3).qbits.angles.shape == (3, 20, 36)


@pytest.mark.parametrize("solver", ["qea_gcp", "qea_mcp"])
def test_kept_solutions_never_worsen_and_the_qbits_converge(solver):
    state = make_solver(solver, load_graph("random40_0.5").adjacency, restart=None)
    for _ in range(150):
        before = state.kept_cost.clone()
        assert (advanced(state, 1).kept_cost <= before).all()
    assert torch.equal(state.kept_cost, state.cost(state.kept))
    assert state.qbits.entropy() < 0.95


def test_local_and_global_migration_come_at_their_periods():
    periods = {"local_migration": 2, "global_migration": 3}
    state = make_solver("qea_gcp", QUEEN, population=12, group_size=3, **periods)
    cost = advanced(state, 2).kept_cost.view(4, 3)
    assert (cost == cost[:, :1]).all()
    assert len(cost.unique()) > 1
    assert len(advanced(state, 1).kept_cost.unique()) == 1


def test_no_rotation_at_probability_zero():
    state = advanced(make_solver("qea_gcp", QUEEN, rotation_probability=0), 20)
    assert len(state.qbits.angles.unique()) == 1


def test_a_restart_vacates_idle_groups_and_keeps_the_best():
    state = advanced(make_solver("qea_mcp", graph_of(2, (0, 1)), restart=2), 4)
    assert (state.kept_cost == VACANT).all()
    assert state.best_value() == 2


@pytest.mark.parametrize(("graph", "probability"), [("myciel5", 0.1), ("queen8_8", 0.25)])
def test_ma_improves_dense_graphs_more_often(graph, probability):
    assert make_solver("ma_gcp", load_graph(graph).adjacency).improvement_probability == probability


def test_ma_replaces_the_worst_and_keeps_no_duplicates():
    state = make_solver("ma_gcp", QUEEN, populations=1, population=8, restart=None)
    first = state.members.cost.clone()
    for _ in range(300):
        before = state.members.cost.sort().values
        assert (advanced(state, 1).members.cost.sort().values <= before).all()
        assert len(state.members.genes.unique(dim=0)) == 8
    assert state.members.cost.max() < first.min()
    assert state.evaluations == 8 + 2 * 300


@pytest.mark.parametrize("replace", ["worst", "parents"])
def test_ga_records_true_conflict_counts(replace):
    state = advanced(make_solver("ga_gcp", QUEEN, k=7, runs=5, replace=replace), 20)
    counted = [conflicts(QUEEN, genes) for genes in state.members.genes.tolist()]
    assert state.members.cost.flatten().tolist() == counted


def test_ga_reports_the_papers_columns():
    # One crossover colors an edge. A run needs it only if both its members start in conflict.
    options = {"population": 2, "crossover_probability": 1, "mutation_probability": 0}
    result = run(graph_of(2, (0, 1)), "ga_gcp", 9, k=2, runs=4000, **options)
    figures = result.statistics
    assert (result.stop_reason, result.generations) == ("finished", 1)
    assert (figures["success_rate"], figures["distinct_solutions"]) == (1, 2)
    assert figures["mean_generations"] == pytest.approx(0.25, abs=0.03)
    assert figures["mean_crossovers"] == 2 * figures["mean_generations"]
    assert figures["mean_mutations"] == 0


def test_ga_lowers_k_after_each_success():
    state = advanced(make_solver("ga_gcp", QUEEN), 30)
    assert int(state.k) == state.best_value() - 1 < 10


@pytest.mark.parametrize(("grid", "pairs"), [("lower", 36), ("higher", 36), ("equal", 9)])
def test_ga_grids(grid, pairs):
    crossover, mutation = thresholds = make_solver("ga_gcp", QUEEN, grid=grid).thresholds
    assert thresholds.unique(dim=1).shape[1] == pairs
    assert ((crossover < mutation) == (grid == "lower")).all()
