from dataclasses import asdict, replace

from qtorch.analysis.papers import paper_tables
from qtorch.analysis.series import compare
from qtorch.solvers import find_solver
from tests.analysis.samples import sample


def runs_of(solver, graph, known, values, parameters=None, **others):
    kind = find_solver(solver)
    made = asdict(kind.make_parameters(parameters or {}))
    settings = {f"solver.{name}": value for name, value in made.items()}
    common = {"graph": graph, "best_known": known, "problem": kind.problem.name}
    return sample(values, solver=solver, settings=settings, **common, **others)


def table_of(*groups):
    (table,) = paper_tables(compare([run for group in groups for run in group])).values()
    return table


def test_losses_are_as_plain_as_wins():
    published = {"as_published": True}
    table = table_of(
        runs_of("qea_gcp", "queen10_10", 11, [13, 14, 13], published),
        runs_of("qea_gcp", "queen10_10", 11, [11, 12, 13]),
        runs_of("qea_gcp", "myciel4", 5, [5, 5, 6]),
        runs_of("qea_gcp", "myciel5", None, [6]),  # a file of that name, and not the catalog's
        runs_of("qea_gcp", "myciel6", 7, [9], k=9),
    )
    assert table.header == ["graph", "best known", "paper", "as published", "default"]
    assert table.rows == [
        ["myciel4", "5", "5", "not run", "5 (2/3)"],
        ["queen10_10", "11", "12", "13 worse (0/3)", "11 better (2/3)"],
    ]
    assert table.notes[:2] == [
        "as published: 0 equal, 0 better, 1 worse, 35 not run, of the paper's 36.",
        "default: 1 equal, 1 better, 0 worse, 34 not run, of the paper's 36.",
    ]
    assert table.notes[-1] == "Each cell is from 3 seeds with stop.seconds=10."


def test_a_larger_clique_is_better_and_changed_parameters_are_named():
    table = table_of(runs_of("qea_mcp", "keller6", 59, [56, 58], {"population": 3}))
    assert (table.header[-1], table.rows[0][-1]) == ("default population=3", "58 better (1/2)")


def test_a_rate_differs_from_the_papers_only_beyond_chance():
    def batch(k, rate, generations):
        statistics = {"success_rate": rate, "mean_generations": generations}
        return runs_of("ga_gcp", "queen5_5", 5, [k], k=k, statistics=statistics)

    table = table_of(batch(5, 0.6, 10), batch(5, 0.2, 50), batch(6, 0.89, 7), batch(7, 1.0, 3))
    assert [row[2:] for row in table.rows] == [
        ["75.0", "130", "40.0 worse (20)"],
        ["89.8", "-", "89.0 (7)"],
        ["93.2", "-", "100.0 better (3)"],
    ]


def test_the_size_of_a_batch_is_a_budget_unless_two_sizes_meet():
    small, large = (runs_of("qea_gcp", "myciel4", 5, [5], {"runs": runs}) for runs in (1, 8))
    assert table_of(large).header[-1] == "default"
    assert "1 seed of 8 runs in one batch" in table_of(large).notes[-1]
    assert table_of(small, large).header[-2:] == ["default", "default runs=8"]


def test_rates_of_runs_that_ended_early_are_said_to_be_low():
    def notes(rate, generations):
        own = {"statistics": {"success_rate": rate}, "generations": generations}
        return table_of(runs_of("ga_gcp", "queen5_5", 5, [5], k=5, **own)).notes[-1]

    assert "In 1 cell, runs were ended before the paper's 25,000" in notes(0.02, 1)
    assert notes(1.0, 1) == notes(0.02, 25_000) != notes(0.02, 1)


def test_forms_that_ran_on_other_threads_say_so():
    runs = [
        replace(run, settings=run.settings | {"threads": threads})
        for threads in (1, 8)
        for run in runs_of("qea_gcp", "myciel4", 5, [5], {"as_published": threads == 1})
    ]
    assert {note.split()[-1] for note in table_of(runs).notes[-2:]} == {"threads=1.", "threads=8."}
