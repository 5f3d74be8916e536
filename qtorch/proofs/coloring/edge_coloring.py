"""The edge colorings that theorems promise.

A bipartite graph needs only as many colors as its highest degree (König), and a graph without
parallel edges at most one more (Vizing; the construction is that of Misra and Gries).
"""

import numpy as np

from qtorch.proofs.stepwise import Steps

# The work of looking at one edge or color.
LOOK = 150


def color_edges(ends: np.ndarray) -> Steps[np.ndarray | None]:
    """int64 [edges], from integer [edges, 2]. None if parallel edges need more than exchanges."""
    is_simple = len(np.unique(ends[:, 0].astype(np.int64) << 32 | ends[:, 1])) == len(ends)
    degree = int(np.bincount(ends.ravel()).max())
    edges = _Edges(ends)
    yield 1000 * len(ends)
    for edge in range(len(ends)):
        if not edges.color_by_exchange(edge, degree):
            if not is_simple:
                return None
            edges.color_by_fan(edge, degree + 1)
        yield 4000 + LOOK * edges.looks
        edges.looks = 0
    return np.array(edges.colors, dtype=np.int64)


class _Edges:
    """`_at` has each vertex's colored edges, by color."""

    def __init__(self, ends: np.ndarray) -> None:
        self._ends: list[list[int]] = ends.tolist()
        self._at: list[dict[int, int]] = [{} for _ in range(ends.max() + 1)]
        self.colors, self.looks = [-1] * len(ends), 0

    def color_by_exchange(self, edge: int, k: int) -> bool:
        """Frees one color at both ends. Only an odd cycle stands in the way of that."""
        first, second = self._ends[edge]
        color = self._free(first, k)
        path, last = self._path(second, color, self._free(second, k))
        if last != first:
            self._exchange(path, color, self._free(second, k))
            self._recolor({edge: color})
        return last != first

    def color_by_fan(self, edge: int, k: int) -> None:
        """In a fan around one end, each edge has a color that is free at the tip of the last."""
        center, tip = self._ends[edge]
        fan = {edge: tip}
        while (color := self._free(tip, k)) in self._at[center]:
            if (following := self._at[center][color]) in fan:
                spare = self._free(center, k)
                self._exchange(self._path(center, color, spare)[0], color, spare)
                break
            fan[following] = tip = sum(self._ends[following]) - center
        # `color` is now free at the center. The fan turns up to the first tip where it is free too.
        last = next(at for at, tip in enumerate(fan.values()) if color not in self._at[tip])
        turned = list(fan)[: last + 1]
        shifted = [*(self.colors[each] for each in turned[1:]), color]
        self._recolor(dict(zip(turned, shifted, strict=True)))

    def _free(self, vertex: int, k: int) -> int:
        taken = self._at[vertex]
        self.looks += len(taken) // 4
        return next(color for color in range(k) if color not in taken)

    def _path(self, vertex: int, color: int, other: int) -> tuple[list[int], int]:
        """The edges from `vertex`, which lacks `other`, that alternate in two colors; its end."""
        path = []
        while (edge := self._at[vertex].get(color)) is not None:
            path.append(edge)
            vertex, color, other = sum(self._ends[edge]) - vertex, other, color
        self.looks += 6 * len(path)
        return path, vertex

    def _exchange(self, path: list[int], color: int, other: int) -> None:
        self._recolor({edge: color + other - self.colors[edge] for edge in path})

    def _recolor(self, colors: dict[int, int]) -> None:
        for edge in colors:
            for end in self._ends[edge]:
                self._at[end].pop(self.colors[edge], None)
        for edge, color in colors.items():
            self.colors[edge] = color
            for end in self._ends[edge]:
                self._at[end][color] = edge
