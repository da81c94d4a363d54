"""Exact probabilities from a binary decision diagram, and their slopes.

A function's probability and its complement's are both kept, since 1 − x would lose every digit of a tiny one.
"""

import numpy as np

from .budget import Budget
from .compiler import Floats, Int32s, Kernel, part_of_kernel
from .table import HIGH, LEVEL, LOW, NODE, Diagram

_WIDEST_BATCH = 64
_BATCH_BYTES = 2**28


@Kernel
def _probabilities(nodes: Int32s, conditions: Int32s, first: int, size: int, values: Floats, width: int) -> int:
    """Fill in each edge's row of `width` cases, given those of the terminal and the events."""
    for node in range(first, size):
        at = node * NODE
        fails = 2 * conditions[nodes[at + LEVEL]] * width
        for sign in range(2):
            to, low, high = (
                (2 * node + sign) * width,
                (nodes[at + LOW] ^ sign) * width,
                (nodes[at + HIGH] ^ sign) * width,
            )
            for case in range(width):
                values[to + case] = (
                    values[fails + case] * values[high + case] + values[fails + width + case] * values[low + case]
                )
    return 0


def root_probabilities(diagram: Diagram, cases: Floats, budget: Budget | None = None) -> Floats:
    """A row for each root, from a row for each event. Each column is a case of its own."""
    room = min(_BATCH_BYTES, budget.memory_bytes / 2) if budget else _BATCH_BYTES
    widest = max(1, min(_WIDEST_BATCH, int(room) // (16 * diagram.size)))
    results = np.empty((len(diagram.roots), cases.shape[1]))
    space = np.empty(2 * diagram.size * min(widest, cases.shape[1]))
    for start in range(0, cases.shape[1], widest):
        if budget:
            budget.check()
        batch = cases[:, start : start + widest]
        width = batch.shape[1]
        values = space[: 2 * diagram.size * width].reshape(-1, width)
        values[0], values[1] = 0, 1
        values[2 : 2 * diagram.first : 2], values[3 : 2 * diagram.first : 2] = batch, 1 - batch
        _probabilities(diagram.size * width // 4, *diagram.layout, values.ravel(), width)
        results[:, start : start + width] = values[diagram.roots]
    # Rounding can carry a certainty a last bit above 1.
    return np.minimum(results, 1)


@part_of_kernel
def _two_sum(a: float, b: float) -> tuple[float, float]:
    """a + b, and the error of rounding it (Knuth)."""
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)


@part_of_kernel
def _two_product(a: float, b: float) -> tuple[float, float]:
    """a · b, and the error of rounding it (Dekker)."""
    a_high, b_high = a * 134217729.0, b * 134217729.0
    a_high, b_high = a_high - (a_high - a), b_high - (b_high - b)
    a_low, b_low, product = a - a_high, b - b_high, a * b
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


@part_of_kernel
def _difference(values: Floats, errors: Floats, a: int, b: int) -> tuple[float, float]:
    difference, error = _two_sum(values[a], -values[b])
    return _two_sum(difference, error + (errors[a] - errors[b]))


@Kernel
def _slopes(
    nodes: Int32s, conditions: Int32s, first: int, size: int, values: Floats, errors: Floats, slopes: Floats
) -> int:
    """The derivative of the root's probability by each node's, given the root's own in `slopes`.

    A slope is a difference of two probabilities that may agree to 16 digits, so these carry their rounding errors
    with them, for 32 digits in all.
    """
    for node in range(first, size):
        at = node * NODE
        condition, usual, rare = 2 * conditions[nodes[at + LEVEL]], nodes[at + LOW], nodes[at + HIGH]
        if values[condition] > 0.5:
            condition, usual, rare = condition + 1, rare, usual
        for sign in range(2):
            step, step_error = _difference(values, errors, rare ^ sign, usual ^ sign)
            shift, shift_error = _two_product(values[condition], step)
            value, error = _two_sum(values[usual ^ sign], shift)
            error += errors[usual ^ sign] + shift_error + values[condition] * step_error
            values[2 * node + sign], errors[2 * node + sign] = _two_sum(value, error)
    for node in range(size - 1, first - 1, -1):
        at = node * NODE
        condition, low, high = conditions[nodes[at + LEVEL]], nodes[at + LOW], nodes[at + HIGH]
        if values[2 * node] > 0.5:
            step, _ = _difference(values, errors, low ^ 1, high ^ 1)
        else:
            step, _ = _difference(values, errors, high, low)
        slopes[condition] += slopes[node] * step
        slopes[low >> 1] += slopes[node] * values[2 * condition + 1]
        slopes[high >> 1] += slopes[node] * values[2 * condition] * (1 - 2 * (high & 1))
    return 0


def birnbaum(diagram: Diagram, probabilities: Floats, budget: Budget) -> Floats:
    """P₁ − P₀ of the one root, for every event at once."""
    budget.check(56 * diagram.size)
    values, errors, slopes = np.zeros(2 * diagram.size), np.zeros(2 * diagram.size), np.zeros(diagram.size)
    values[1] = 1
    values[2 : 2 * diagram.first : 2], values[3 : 2 * diagram.first : 2] = probabilities, 1 - probabilities
    root = int(diagram.roots[0])
    slopes[root >> 1] = -1 if root & 1 else 1
    _slopes(2 * diagram.size, *diagram.layout, values, errors, slopes)
    return slopes[1 : diagram.first] + 0.0
