"""Builds the minimal cut sets of a binary decision diagram as a zero-suppressed one, by Rauzy's recursion.

Edge 0 is the family with no sets, and edge 1 the family of the empty set; no other edge is odd. A node's family is its
low edge's sets, and its high edge's sets each joined with each set of its condition: one event, or a module's cut sets.
"""

import numpy as np

from .bdd import PAUSED, PENDING
from .budget import Budget
from .compiler import Int32s, Int64s, Kernel, part_of_kernel
from .table import (
    CAPACITY,
    DEPTH,
    FRAME,
    HIGH,
    LEVEL,
    LOW,
    NODE,
    SIZE,
    STEPS,
    TASK,
    Diagram,
    F,
    G,
    NodeTable,
    cache_slot,
    find_or_add,
)

_F, _G, _SLOT, _LOW, _F_HIGH, _G_HIGH, _G_AFTER = range(7)


@part_of_kernel
def _family(nodes: Int32s, buckets: Int32s, state: Int64s, level: int, low: int, high: int) -> int:
    return find_or_add(nodes, buckets, state, level, low, high) if high else low


@part_of_kernel
def _without(
    nodes: Int32s, buckets: Int32s, cache: Int32s, stack: Int32s, state: Int64s, coherent: int, until: int
) -> int:
    """The sets of F that hold no set of G, or PAUSED. In a coherent tree such a set could only be equal to it."""
    f, g, depth, steps = state[F], state[G], state[DEPTH], state[STEPS]
    while True:
        f_at = (f >> 1) * NODE
        while f > 1 and nodes[(g >> 1) * NODE + LEVEL] < nodes[f_at + LEVEL]:
            g = nodes[(g >> 1) * NODE + LOW]
        if f == g or g == 1:
            result = 0
        elif f <= 1 or g == 0:
            result = f
        else:
            slot = cache_slot(state, f, g)
            if cache[slot] == f and cache[slot + 1] == g:
                result = cache[slot + 2]
            elif steps >= until or state[SIZE] + depth + 2 >= state[CAPACITY]:
                state[F], state[G], state[DEPTH], state[STEPS] = f, g, depth, steps
                return PAUSED
            else:
                top, g_at = depth * FRAME, (g >> 1) * NODE
                stack[top + _F], stack[top + _G], stack[top + _SLOT], stack[top + _LOW] = f, g, slot, PENDING
                f, stack[top + _F_HIGH], stack[top + _G_HIGH] = nodes[f_at + LOW], nodes[f_at + HIGH], 0
                if nodes[g_at + LEVEL] == nodes[f_at + LEVEL]:
                    g, stack[top + _G_HIGH] = nodes[g_at + LOW], nodes[g_at + HIGH]
                stack[top + _G_AFTER] = 0 if coherent else g
                depth, steps = depth + 1, steps + 1
                continue
        top = (depth - 1) * FRAME
        while depth and stack[top + _LOW] != PENDING and not stack[top + _G_AFTER]:
            level, slot = nodes[(stack[top + _F] >> 1) * NODE + LEVEL], stack[top + _SLOT]
            result = _family(nodes, buckets, state, level, stack[top + _LOW], result)
            cache[slot], cache[slot + 1], cache[slot + 2] = stack[top + _F], stack[top + _G], result
            depth, top = depth - 1, top - FRAME
        if not depth:
            state[DEPTH], state[STEPS] = 0, steps
            return result
        if stack[top + _LOW] == PENDING:
            stack[top + _LOW], f, g = result, stack[top + _F_HIGH], stack[top + _G_HIGH]
        else:
            f, g, stack[top + _G_AFTER] = result, stack[top + _G_AFTER], 0


@Kernel
def _mark_edges(nodes: Int32s, conditions: Int32s, first: int, size: int, reached: Int32s) -> int:
    for node in range(size - 1, first - 1, -1):
        if reached[2 * node]:
            at = node * NODE
            reached[nodes[at + LOW]] = reached[nodes[at + HIGH]] = reached[2 * conditions[nodes[at + LEVEL]]] = 1
    return 0


@Kernel
def _minimise(
    nodes: Int32s,
    buckets: Int32s,
    cache: Int32s,
    stack: Int32s,
    state: Int64s,
    conditions: Int32s,
    bdd: Int32s,
    bdd_conditions: Int32s,
    families: Int32s,
    edges: int,
    coherent: int,
    until: int,
) -> int:
    """Go on replacing each marked edge's mark in `families` with its minimal sets. Returns whether all are done."""
    while state[TASK] < edges:
        edge = state[TASK]
        if families[edge]:
            if state[STEPS] >= until or state[SIZE] + state[DEPTH] + 2 >= state[CAPACITY]:
                return 0
            at = (edge >> 1) * NODE
            level, low = bdd[at + LEVEL], families[bdd[at + LOW]]
            if not state[DEPTH]:
                state[F], state[G] = families[bdd[at + HIGH]], low
            high = _without(nodes, buckets, cache, stack, state, coherent, until)
            if high == PAUSED:
                return 0
            conditions[level] = families[2 * bdd_conditions[level]] >> 1
            families[edge] = _family(nodes, buckets, state, level, low, high)
            state[STEPS] += 1
        state[TASK] += 2
    return 1


def minimal_sets(bdd: Diagram, is_coherent: bool, budget: Budget) -> Diagram:
    """The minimal sets of failed events that make the one root true while all other events work."""
    # A complemented edge is true when all events work, so its family is that of the empty set.
    families = np.zeros(2 * bdd.size, np.int32)
    families[bdd.roots] = 1
    _mark_edges(bdd.size, *bdd.layout, families)
    families[1::2] = 1
    families[: 2 * bdd.first : 2] = np.arange(0, 2 * bdd.first, 2)
    table = NodeTable(bdd.first - 1, np.zeros_like(bdd.conditions))
    table.state[TASK] = 2 * bdd.first
    memory = budget.memory_bytes - bdd.nodes.nbytes - 4 * families.nbytes
    source = (bdd.nodes, bdd.conditions, families, len(families), is_coherent)
    while not _minimise(table.next_run, *table.arrays, table.conditions, *source, table.state[STEPS] + table.next_run):
        budget.check()
        table.make_room(families[: table.state[TASK]], memory)
    return table.finished(families[bdd.roots])
