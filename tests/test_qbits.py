import itertools
import math

import pytest
import torch
from hypothesis import given

from qtorch import InputError
from qtorch.qbits import BitComparison, OneHotComparison, QBits, QBitSearch, RotationTable
from qtorch.state import capture, restore
from tests.support import CPU, SEEDS, random_words

PAPERS = [0, 0, 0.01, 0, -0.01, 0, 0, 0]
DISTINCT = [0.011, -0.012, 0.013, -0.014, -0.015, 0.016, 0.017, -0.018]
EPSILON = 0.01


def papers_gate(alpha, beta, turn):
    alpha, beta = (
        math.cos(turn) * alpha - math.sin(turn) * beta,
        math.sin(turn) * alpha + math.cos(turn) * beta,
    )
    if alpha**2 <= EPSILON:
        return math.sqrt(EPSILON), math.sqrt(1 - EPSILON)
    if beta**2 <= EPSILON:
        return math.sqrt(1 - EPSILON), math.sqrt(EPSILON)
    return alpha, beta


@pytest.mark.parametrize("thetas", [PAPERS, DISTINCT])
@pytest.mark.parametrize("entry", range(8))
def test_angles_follow_the_rotation_matrix_and_the_gate(thetas, entry):
    x, b, as_good = map(torch.tensor, list(itertools.product([False, True], repeat=3))[entry])
    qbits, table = QBits((1, 1), EPSILON, CPU), RotationTable(thetas, CPU)
    alpha = beta = math.sqrt(0.5)
    for _ in range(30):
        rows = table.rows(as_good.view(1), torch.tensor([True]))
        BitComparison(qbits, table, x.view(1, 1), b.view(1, 1)).rotate(rows)
        alpha, beta = papers_gate(alpha, beta, thetas[entry] * math.pi)
        angle = float(qbits.angles)
        assert (math.cos(angle), math.sin(angle)) == pytest.approx((alpha, beta), abs=1e-5)


@pytest.mark.parametrize("thetas", [PAPERS, DISTINCT])
@given(seed=SEEDS)
def test_the_sparse_update_of_a_matrix_equals_the_full_one(thetas, seed):
    sparse, full = QBits((4, 3, 5), EPSILON, CPU), QBits((4, 15), EPSILON, CPU)
    table = RotationTable(thetas, CPU)
    for x, b in random_words(seed, 5, 2, 4, 5) % 3:
        matrices = [(each[:, None] == torch.arange(3)[:, None]).flatten(1) for each in (x, b)]
        views = OneHotComparison(sparse, table, x, b), BitComparison(full, table, *matrices)
        assert torch.equal(views[0].x_is_likelier(), views[1].x_is_likelier())
        for view in views:
            view.rotate(table.rows(x[:, 0] > 0, b[:, 0] > 0))
        assert torch.allclose(sparse.angles.flatten(1), full.angles)
        assert (sparse.thresholds.flatten(1) - full.thresholds).abs().max() <= 1


def test_an_individual_that_does_not_rotate_gets_no_angles():
    rows = RotationTable(DISTINCT, CPU).rows(torch.tensor([True, False]), torch.tensor([False] * 2))
    assert not rows.any()


@pytest.mark.parametrize("chance", [0.01, 0.5, 0.9])
def test_observation_gives_a_one_with_probability_beta_squared(chance):
    qbits = QBits((1, 2**16), EPSILON, CPU)
    qbits.thresholds.copy_(qbits.to_thresholds(qbits.angles.fill_(math.asin(math.sqrt(chance)))))
    every_noise = torch.arange(-(2**15), 2**15).to(torch.int16)[None]
    ones = qbits.observe(every_noise, torch.empty((1, 2**16), dtype=torch.bool))
    assert float(ones.float().mean()) == pytest.approx(chance, abs=1e-4)


def test_restarts_touch_the_chosen_individuals_only():
    qbits = QBits((3, 2), EPSILON, CPU)
    assert float(qbits.entropy()) == pytest.approx(1)
    qbits.angles[:] = torch.tensor([1.2, 0.3])
    qbits.reset(torch.tensor([True, False, False]))
    qbits.forget_ones(torch.tensor([False, True, False]))
    expected = [[math.pi / 4] * 2, [math.asin(0.1), 0.3], [1.2, 0.3]]
    assert torch.allclose(qbits.angles, torch.tensor(expected))


def test_settling_leaves_each_qbit_at_the_gate():
    qbits = QBits((1, 2), 0.01, torch.device("cpu"))
    qbits.settle_on(torch.tensor([[True, False]]))
    assert qbits.angles.sin().square().tolist() == [pytest.approx([0.99, 0.01])]
    assert (qbits.thresholds.sign() == torch.tensor([1, -1])).all()


def searched(search, fitness, generations):
    for _ in range(generations):
        search.tell(fitness(search.ask()))
    return search


def ones(candidates):
    return candidates.sum(dim=-1)


def test_a_knapsack_reaches_the_optimum_of_brute_force():
    weights, values = random_words(1, 2, 12) % 20 + 1

    def worth(packed):
        return (packed * values).sum(dim=-1) * ((packed * weights).sum(dim=-1) <= 50)

    search = searched(QBitSearch(12, runs=4), worth, 150)
    every_choice = torch.tensor(list(itertools.product([False, True], repeat=12)))
    assert search.best_fitness.max() == worth(every_choice).max()
    assert search.best_fitness.tolist() == worth(search.best_solution).tolist()


@pytest.mark.parametrize("maximize", [True, False])
def test_each_run_learns_its_own_hidden_bits(maximize):
    hidden = random_words(2, 3, 1, 40) > 0  # blind guesses would not find one of 2**40
    search = QBitSearch(40, runs=3, maximize=maximize)
    searched(search, lambda candidates: ones(candidates == hidden), 250)
    assert torch.equal(search.best_solution, hidden[:, 0] == maximize)
    assert search.best_fitness.tolist() == [40 * maximize] * 3
    assert ((search.chances > 0.5) == (hidden == maximize)).float().mean() > 0.95


def test_repaired_solutions_are_kept_and_nan_is_the_worst():
    search = QBitSearch(3, population=2, maximize=False)
    search.ask()
    search.tell([math.nan, 7], [[0, 0, 0], [1, 0, 1]])
    assert (search.best_solution.tolist(), search.best_fitness) == ([True, False, True], 7)


def test_a_search_repeats_from_its_seed_and_from_its_saved_state():
    state = torch.get_rng_state()
    straight, half = (searched(QBitSearch(50, seed=3), ones, count) for count in (50, 25))
    resumed = searched(restore(QBitSearch(50), capture(half)), ones, 25)
    assert torch.equal(resumed.ask(), straight.ask())
    assert not torch.equal(QBitSearch(50, seed=3).ask(), QBitSearch(50, seed=4).ask())
    assert torch.equal(torch.get_rng_state(), state)


@pytest.mark.parametrize("device", ["meta", pytest.param("cuda", marks=pytest.mark.cuda)])
def test_a_search_stays_on_its_device(device):
    """A meta tensor has no data, so any wait for the device would raise."""
    search = searched(QBitSearch(7, 3, runs=2, migration=2, device=device), ones, 3)
    assert (search.best_solution.device.type, search.best_solution.shape) == (device, (2, 7))


def test_a_search_refuses_misuse():
    search = QBitSearch(5, population=4)
    with pytest.raises(InputError, match="call that first"):
        search.tell(torch.zeros(4))
    with pytest.raises(InputError, match="before the first tell"):
        _ = search.best_solution
    with pytest.raises(InputError, match=r"shape \[4\], not \[5\]"):
        search.tell(search.ask().sum(dim=0))
