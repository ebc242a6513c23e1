"""The programme of one step in the search for the least ratio."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats


@dataclass(frozen=True, eq=False)
class MarginProgramme:
    """Maximises a margin s, where (numerators − ratio·denominators) @ x + weights·s ≤ 0.

    The margin is one more unknown, put first. The rows of the ratios are followed by the other
    limits. Few of them ever bind, so they are made only when they are asked for.
    """

    numerators: Floats
    denominators: Floats
    ratio: float
    weights: Floats
    other_limits: Floats

    @property
    def cost(self) -> Floats:
        cost = np.zeros(self.numerators.shape[1] + 1)
        cost[0] = -1.0
        return cost

    def excess(self, x: Floats, margin: float = 0.0) -> Floats:
        """The value of every row, which is positive where it is broken."""
        of_ratios = self.numerators @ x - self.ratio * (self.denominators @ x)
        return np.concatenate([of_ratios + margin * self.weights, self.other_limits @ x])

    def rows(self, chosen: Flags) -> Floats:
        count = len(self.weights)
        ratios = chosen[:count].nonzero()[0]
        others = self.other_limits[chosen[count:]]
        rows = np.zeros((len(ratios) + len(others), others.shape[1] + 1))
        rows[: len(ratios), 0] = self.weights[ratios]
        rows[: len(ratios), 1:] = self.numerators[ratios] - self.ratio * self.denominators[ratios]
        rows[len(ratios) :, 1:] = others
        return rows

    def all_rows(self) -> Floats:
        return self.rows(np.ones(len(self.weights) + len(self.other_limits), dtype=bool))
