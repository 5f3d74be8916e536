"""What speaks against reading columns of whole numbers as two ends and their weights.

Arguments are int64 [rows].
"""

import numpy as np

# A chance of about one in a thousand.
_MANY_COINCIDENCES = 7
_TIMESTAMP = 10**8


def counts_rows(column: np.ndarray) -> bool:
    return len(column) > 1 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def may_follow_an_index(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> bool:
    """Whether `second` and `third` could be the ends, after row numbers in `first`.

    A weighted path or ring also counts up, and shows by leading on to the next number.
    """
    if (second == third).any() or third.min() > _TIMESTAMP > second.max():
        return False
    if not is_chain(first, second):
        return True
    smaller = min(len(np.unique(second)), len(np.unique(third)))
    is_short = len(first) < 4 and 2 * len(np.intersect1d(second, third)) >= smaller
    return is_short or is_chain(second, third)


def is_chain(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether each row starts where the one before it ended."""
    return np.array_equal(second[:-1], first[1:]) and not (first == second).any()


def avoids_its_ends(first: np.ndarray, second: np.ndarray, further: np.ndarray) -> bool:
    """A weight equals one of its edge's ends now and then. A third member of a group never does."""
    if (further == first).any() or (further == second).any():
        return False
    ends, ordered = np.concatenate([first, second]), np.sort(further)
    alike = ordered.searchsorted(ends, "right") - ordered.searchsorted(ends)
    return bool(alike.sum() / len(further) > _MANY_COINCIDENCES)
