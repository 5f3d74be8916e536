"""What a proof for cliques works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.ordered_graph import OrderedGraph


@dataclass(frozen=True)
class CliqueInstance:
    """A heaviest clique of `graph`, or of its complement. `weights` is float64 [vertices]."""

    graph: Adjacency
    weights: np.ndarray
    complement: bool

    @cached_property
    def ordered(self) -> OrderedGraph:
        """This builds the complement, if the cliques are that graph's."""
        return OrderedGraph(
            self.graph.complement() if self.complement else self.graph, self.weights
        )
