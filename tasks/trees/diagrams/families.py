"""Sums over all the sets of a zero-suppressed diagram, however many, in passes over its nodes."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from .budget import Budget
from .compiler import Floats, Int32s, Int64s, Kernel
from .table import HIGH, LEVEL, LOW, NODE, Diagram


def by_edge(family: Diagram, no_sets: float, empty_set: float, events: "float | Floats") -> Floats:
    """An array with a place for each edge, filled in for the terminals and the events."""
    values = np.full(2 * family.size, float(no_sets))
    values[1], values[2 : 2 * family.first : 2] = empty_set, events
    return values


@Kernel
def _sums(nodes: Int32s, conditions: Int32s, first: int, size: int, sums: Floats, slopes: Floats) -> int:
    for node in range(first, size):
        at = node * NODE
        sums[2 * node] = sums[nodes[at + LOW]] + sums[2 * conditions[nodes[at + LEVEL]]] * sums[nodes[at + HIGH]]
    for node in range(size - 1, first - 1, -1):
        at = node * NODE
        condition, high = 2 * conditions[nodes[at + LEVEL]], nodes[at + HIGH]
        slopes[nodes[at + LOW]] += slopes[2 * node]
        slopes[high] += slopes[2 * node] * sums[condition]
        slopes[condition] += slopes[2 * node] * sums[high]
    return 0


def probability_sums(family: Diagram, probabilities: Floats) -> tuple[float, Floats]:
    """The sum of the probabilities of all sets, and for each event of those that hold it."""
    sums, slopes = by_edge(family, 0, 1, probabilities), np.zeros(2 * family.size)
    slopes[family.roots] = 1
    _sums(family.size, *family.layout, sums, slopes)
    return float(sums[family.roots[0]]), probabilities * slopes[2 : 2 * family.first : 2]


@Kernel
def _cheapest(nodes: Int32s, conditions: Int32s, first: int, size: int, costs: Floats, rests: Floats) -> int:
    for node in range(first, size):
        at = node * NODE
        with_it = costs[2 * conditions[nodes[at + LEVEL]]] + costs[nodes[at + HIGH]]
        costs[2 * node] = min(costs[nodes[at + LOW]], with_it)
    for node in range(size - 1, first - 1, -1):
        at, rest = node * NODE, rests[2 * node]
        condition, low, high = 2 * conditions[nodes[at + LEVEL]], nodes[at + LOW], nodes[at + HIGH]
        rests[low] = min(rests[low], rest)
        rests[high] = min(rests[high], rest + costs[condition])
        rests[condition] = min(rests[condition], rest + costs[high])
    return 0


def cheapest(family: Diagram, event_costs: "float | Floats") -> tuple[Floats, Floats]:
    """The least total cost of a set: of each edge's family, and of the root's sets that hold each event."""
    costs, rests = by_edge(family, math.inf, 0, event_costs), np.full(2 * family.size, math.inf)
    rests[family.roots] = 0
    _cheapest(family.size, *family.layout, costs, rests)
    return costs, (costs + rests)[2 : 2 * family.first : 2]


@Kernel
def _count(
    nodes: Int32s,
    conditions: Int32s,
    first: int,
    size: int,
    smallest: Int64s,
    starts: Int64s,
    counts: Int32s,
    prime: int,
) -> int:
    """Each edge's counts by size, modulo the prime. They lie at `starts`, from the size of its smallest set up."""
    for node in range(first, size):
        at, edge = node * NODE, 2 * node
        condition, low, high = 2 * conditions[nodes[at + LEVEL]], nodes[at + LOW], nodes[at + HIGH]
        origin = starts[edge] - smallest[edge]
        for i in range(starts[low + 1] - starts[low]):
            counts[origin + smallest[low] + i] = counts[starts[low] + i]
        for i in range(starts[condition + 1] - starts[condition]):
            ways, to = counts[starts[condition] + i], origin + smallest[condition] + i + smallest[high]
            for j in range(starts[high + 1] - starts[high] if ways else 0):
                total = counts[to + j] + ways * counts[starts[high] + j]
                counts[to + j] = total if total < prime else total % prime
    return 0


def counts_by_size(family: Diagram, budget: Budget) -> list[int]:
    """How many sets have no event, one event and so on. Exact: counted modulo primes, and put together again."""
    root = int(family.roots[0])
    if root <= 1:
        return [1] * root
    fewest, most = cheapest(family, 1)[0], -cheapest(family, -1)[0]
    starts = np.concatenate([[0], np.maximum(most - fewest + 1, 0).cumsum()]).astype(np.int64)
    smallest = np.nan_to_num(fewest, posinf=0).astype(np.int64)
    budget.check(4 * int(starts[-1]) + 96 * family.size)
    rough = probability_sums(family, np.ones(family.first - 1))[0]
    ceiling = 2 * int(rough) if math.isfinite(rough) else 2**family.first
    exact, modulus, primes = [0] * int(starts[root + 1] - starts[root]), 1, _primes()
    while modulus <= ceiling:
        budget.check()
        prime, counts = next(primes), np.zeros(starts[-1], np.int32)
        counts[: family.first] = 1
        _count(len(counts), *family.layout, smallest, starts, counts, prime)
        inverse, remainders = pow(modulus, -1, prime), counts[starts[root] : starts[root + 1]].tolist()
        exact = [x + modulus * ((r - x) * inverse % prime) for x, r in zip(exact, remainders, strict=True)]
        modulus *= prime
    return [0] * int(smallest[root]) + exact


def _primes() -> Iterator[int]:
    """Downwards from 2³¹, so that a product of two remainders fits 64 bits."""
    divisors = np.arange(3, math.isqrt(2**31) + 1, 2)
    return (odd for odd in count(2**31 - 1, -2) if (odd % divisors).all())
