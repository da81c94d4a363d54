"""The α-cuts of a top event whose events include elicited ones."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from ..experts.onisawa import onisawa
from .diagrams.budget import Budget
from .diagrams.compiler import Floats
from .diagrams.probability import root_probabilities
from .diagrams.table import Diagram
from .tree import Tree

ALPHAS = np.arange(11) / 10


class Elicited(NamedTuple):
    """An event whose probability is a share of an elicited one."""

    trapezoid: tuple[float, float, float, float]
    share: float

    def ends(self) -> Floats:
        """The lower and the upper probability, each at every α."""
        a, b, c, d = self.trapezoid
        # Written so that α = 1 gives b and c to the last bit: Onisawa's formula has no value a hair above 1.
        cuts = np.minimum([(1 - ALPHAS) * a + ALPHAS * b, (1 - ALPHAS) * d + ALPHAS * c], 1)
        return np.array([self.share * onisawa(cut) for cut in cuts])


def alpha_cuts(tree: Tree, diagram: Diagram, elicited: Mapping[str, Elicited], budget: Budget) -> tuple[Floats, Floats]:
    """The least and the greatest top probability at each α.

    The probability is linear in each event's, so its extremes are at corners of the intervals. An event that can only
    harm, or only help, has a known end for each; both ends of the others are tried, in every combination.
    """
    cases = np.repeat(tree.probabilities[:, None], 2 * len(ALPHAS), axis=1)
    two_way = {}
    for row, (name, (harms, helps)) in enumerate(zip(tree.events, tree.logic().effects(), strict=True)):
        if name in elicited:
            ends = elicited[name].ends()
            cases[row] = (ends[::-1] if helps else ends).ravel()
            if harms and helps:
                two_way[row] = np.tile(ends, 2)
    lower, upper = np.ones(len(ALPHAS)), np.zeros(len(ALPHAS))
    for corner in product(*two_way.values()):
        for row, end in zip(two_way, corner, strict=True):
            cases[row] = end
        least, greatest = root_probabilities(diagram, cases, budget).reshape(2, -1)
        lower, upper = np.minimum(lower, least), np.maximum(upper, greatest)
    return lower, upper


def loose_groups(tree: Tree, elicited: Mapping[str, Elicited]) -> list[str]:
    """Groups whose events pull both ways. They share one probability, which the corners let vary apart."""
    pulls: dict[str, set[bool]] = {}
    for (name, event), (harms, helps) in zip(tree.events.items(), tree.logic().effects(), strict=True):
        if name in elicited and event.group:
            pulls.setdefault(event.group, set()).update([True] * harms + [False] * helps)
    return [group for group, ways in pulls.items() if len(ways) == 2]
