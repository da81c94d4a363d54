"""The most probable sets of a zero-suppressed diagram, found best first without a look at the others."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from .budget import Budget
from .compiler import Floats
from .families import cheapest
from .table import HIGH, LEVEL, LOW, NODE, Diagram

_IMPOSSIBLE = 1e5
"""The cost of an event of probability 0: above that of any set whose probability a float can hold."""
_PER_EVENT = 1e-12
"""Among equally probable sets, the smaller come first."""
_BYTES_PER_BRANCH = 300

Chain = tuple[int, Any] | None
"""A linked list, which branches of the search share."""


def most_probable(family: Diagram, probabilities: Floats, how_many: int, budget: Budget) -> list[list[int]]:
    """Each set as its events' indices.

    A set's cost is −log of its probability, and each edge's least cost is known. So a branch of the search is completed
    by always taking the cheaper side of a node, and each side that it passes over is a new branch of known cost.
    """
    with np.errstate(divide="ignore"):
        costs = cheapest(family, np.minimum(-np.log(probabilities), _IMPOSSIBLE) + _PER_EVENT)[0].data
    root, newest_first = int(family.roots[0]), count(0, -1)
    branches: list[tuple[float, int, Chain, Chain]] = [(costs[root], 0, (root, None), None)] if root else []
    nodes, conditions = family.nodes.data, family.conditions.data
    found: list[list[int]] = []
    too_costly = np.inf
    while branches and len(found) < how_many:
        budget.check((len(branches) + len(found)) * _BYTES_PER_BRANCH)
        cost, _, pending, events = heapq.heappop(branches)
        while pending:
            edge, pending = pending
            if edge < 2 * family.first:
                events = events if edge == 1 else ((edge >> 1) - 1, events)
                continue
            at = (edge >> 1) * NODE
            condition, low, high = 2 * conditions[nodes[at + LEVEL]], nodes[at + LOW], nodes[at + HIGH]
            taken, passed = (condition, (high, pending)), (low, pending)
            extra = costs[low] - (costs[condition] + costs[high])
            pending, other = (taken, passed) if extra >= 0 else (passed, taken)
            if cost + abs(extra) < too_costly:
                heapq.heappush(branches, (cost + abs(extra), next(newest_first), other, events))
        found.append(list(_items(events)))
        if len(branches) > 2 * how_many:
            branches = heapq.nsmallest(how_many, branches, key=lambda branch: branch[:2])
            too_costly = branches[-1][0]
    return found


def _items(chain: Chain) -> Iterator[int]:
    while chain:
        item, chain = chain
        yield item
