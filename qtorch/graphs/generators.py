"""Graph families with a mathematical definition, numbered as the DIMACS files number them."""

import itertools
import math
import re
from collections.abc import Callable

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.limits import check_generated

# An exponent past this is over every size limit, and its power is not worth computing.
HUGE_EXPONENT = 64
# A Johnson graph is made by comparing every two words.
MOST_COMPARED = 20_000


def queen(rows: int, columns: int) -> Adjacency:
    """The squares of a chessboard, adjacent when a queen can move from one to the other."""
    short, long = sorted((rows, columns))
    straight = rows * math.comb(columns, 2) + columns * math.comb(rows, 2)
    diagonal = 2 * (2 * math.comb(short, 3) + (long - short + 1) * math.comb(short, 2))
    check_generated(f"queen{rows}_{columns}", rows * columns, straight + diagonal)
    board = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns)
    pairs = [np.empty((0, 2), dtype=np.int32)]
    for step in range(1, long if short else 0):
        for start, end in (
            (board[:, :-step], board[:, step:]),
            (board[:-step], board[step:]),
            (board[:-step, :-step], board[step:, step:]),
            (board[:-step, step:], board[step:, :-step]),
        ):
            pairs.append(np.stack([start.ravel(), end.ravel()], axis=1))
    return Adjacency.from_pairs(rows * columns, np.concatenate(pairs))


def mycielski(order: int) -> Adjacency:
    """A triangle-free graph that needs `order` + 1 colors; order 1 is a single edge."""
    if order < 1:
        raise InputError(f"myciel{order} does not exist; the family starts at myciel1")
    rounds = min(order - 1, HUGE_EXPONENT)
    check_generated(f"myciel{order}", 3 * 2**rounds - 1, (7 * 3**rounds + 1) // 2 - 3 * 2**rounds)
    size, edges = 2, np.array([[0, 1]])
    for _ in range(rounds):
        shadows = np.arange(size, 2 * size)
        spokes = np.stack([shadows, np.full(size, 2 * size)], axis=1)
        shift = np.array([0, size])
        edges = np.concatenate([edges, edges + shift, edges + shift[::-1], spokes])
        size = 2 * size + 1
    return Adjacency.from_pairs(size, edges)


def hamming(length: int, distance: int) -> Adjacency:
    """Binary words of a length, adjacent when they differ in at least `distance` places."""
    name = f"hamming{length}-{distance}"
    check_generated(name, 2 ** min(length, HUGE_EXPONENT))
    words = np.arange(2**length, dtype=np.int32)
    flips = words[np.bitwise_count(words) >= min(max(distance, 1), length + 1)]
    check_generated(name, len(words), len(words) * len(flips) // 2)
    partners = words[:, None] ^ flips
    smaller = np.broadcast_to(words[:, None], partners.shape)
    once = smaller < partners
    return Adjacency.from_pairs(len(words), np.stack([smaller[once], partners[once]], axis=1))


def johnson(length: int, weight: int, distance: int) -> Adjacency:
    """Binary words with `weight` ones, adjacent when they differ in at least `distance` places."""
    name = f"johnson{length}-{weight}-{distance}"
    if weight > length:
        raise InputError(f"{name} does not exist; the weight can be at most the length, {length}")
    check_generated(name, length)
    # A word and its inverse differ from the others alike, so the rarer symbol is the one listed.
    rare = min(weight, length - weight)
    size, least = math.comb(length, min(rare, HUGE_EXPONENT)), max(-(-distance // 2), 1)
    check_generated(name, size)
    # Moving `moved` of a word's ones gives a word at twice that distance.
    moves = range(least, rare + 1)
    degree = sum(math.comb(rare, moved) * math.comb(length - rare, moved) for moved in moves)
    check_generated(name, size, size * degree // 2)
    if size > MOST_COMPARED:
        raise InputError(f"{name}: more than the limit of {MOST_COMPARED:,} words to compare")
    # Combinations of falling places, reversed, are the words in ascending order.
    places = np.array(list(itertools.combinations(reversed(range(length)), rare)), dtype=np.int64)
    places = places[::-1] if rare == weight else places
    edges, filled = np.empty((size * degree // 2, 2), dtype=np.int32), 0
    for word in range(size if degree else 0):
        ones = np.zeros(length, dtype=bool)
        ones[places[word]] = True
        later = word + 1 + np.flatnonzero(ones[places[word + 1 :]].sum(axis=1) <= rare - least)
        edges[filled : filled + len(later)] = np.stack([np.full_like(later, word), later], axis=1)
        filled += len(later)
    return Adjacency(size, edges)


def random_graph(vertices: int, density: float, seed: int = 0) -> Adjacency:
    """G(n, p): every pair is an edge with probability `density`."""
    name = f"random{vertices}_{density}"
    if not 0 <= density <= 1:
        raise InputError(f"{name}: the density must be from 0 to 1")
    check_generated(name, vertices)
    pairs = math.comb(vertices, 2)
    check_generated(name, vertices, int(pairs * density))
    chosen = _thin_out(pairs, density, seed)
    row_starts = np.arange(vertices, dtype=np.int64) * np.arange(-1, vertices - 1) // 2
    rows = np.searchsorted(row_starts, chosen, side="right") - 1
    return Adjacency.from_pairs(vertices, np.stack([rows, chosen - row_starts[rows]], axis=1))


def _thin_out(count: int, probability: float, seed: int) -> np.ndarray:
    """Keeps each of the numbers below `count` with a probability, by drawing the gaps."""
    if probability in (0, 1):
        return np.arange(count if probability else 0)
    # NumPy keeps a bit generator's raw stream the same across releases, but not its distributions.
    bits = np.random.PCG64(seed)
    batches = [np.array([-1.0])]
    while batches[-1][-1] < count:
        uniform = (bits.random_raw(4096) >> np.uint64(11)) * 2.0**-53
        gaps = np.floor(np.log1p(-uniform) / np.log1p(-probability)) + 1
        batches.append(batches[-1][-1] + np.cumsum(gaps))
    kept = np.concatenate(batches)[1:]
    return kept[kept < count].astype(np.int64)


_WHOLE = r"([0-9]{1,18})"
_FAMILIES: dict[str, Callable[..., Adjacency]] = {
    f"queen{_WHOLE}_{_WHOLE}": queen,
    f"myciel{_WHOLE}": mycielski,
    f"hamming{_WHOLE}-{_WHOLE}": hamming,
    f"johnson{_WHOLE}-{_WHOLE}-{_WHOLE}": johnson,
    rf"random{_WHOLE}_([0-9]{{1,18}}(?:\.[0-9]+)?)(?:_{_WHOLE})?": random_graph,
}
NAME_FORMS = "queenR_C, mycielN, hammingN-D, johnsonN-W-D or randomN_DENSITY_SEED"


def find_generator(name: str) -> Callable[[], Adjacency] | None:
    """What builds the graph called `name`, if that is a member of a generated family."""
    for pattern, family in _FAMILIES.items():
        if match := re.fullmatch(pattern, name):
            numbers = [float(text) if "." in text else int(text) for text in match.groups() if text]
            return lambda: family(*numbers)
    return None
