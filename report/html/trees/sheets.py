"""Cuts a fault tree into sheets that each fit a page, joined by transfer triangles, as on paper.

Every gate is opened once, however many others use it, so the sheets grow in step with the model.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

WIDEST_LEVEL = 10
MOST_LEAVES = 18
MOST_LEVELS = 6


@dataclass
class Node:
    name: str
    parent: int = -1
    level: int = 0
    is_open: bool = False
    """Whether its inputs are drawn below it."""
    transfer: int | None = None
    """The sheet that its inputs are on instead."""
    stands_for: range | None = None
    """For a gate too wide for one sheet: the inputs that this node takes the place of."""


@dataclass(frozen=True)
class Sheet:
    number: int
    gate: str
    above: int | None
    """The sheet that leads here."""
    first_input: int
    nodes: list[Node]


def sheets_of(top: str, inputs: Mapping[str, Sequence[str]], most_nodes: int) -> list[Sheet]:
    """From the top down, until the nodes are used up. A transfer may then name a sheet beyond the last."""
    cutter = _Cutter(top, inputs)
    for sheet in cutter.sheets:
        cutter.fill(sheet)
        most_nodes -= len(sheet.nodes)
        if most_nodes <= 0:
            return cutter.sheets[: sheet.number]
    return cutter.sheets


class _Cutter:
    def __init__(self, top: str, inputs: Mapping[str, Sequence[str]]) -> None:
        self.inputs = inputs
        self.sheets = [Sheet(1, top, None, 0, [])]
        self.home = {top: 1}

    def fill(self, sheet: Sheet) -> None:
        """Open gates level by level, while they fit."""
        nodes = sheet.nodes
        nodes += [Node(sheet.gate, is_open=True), *self._first_level(sheet)]
        widths, leaves = Counter({1: len(nodes) - 1}), len(nodes) - 1
        for place, node in enumerate(nodes):
            if node.is_open or node.stands_for or node.name not in self.inputs:
                continue
            below, level = self.inputs[node.name], node.level + 1
            fits = widths[level] + len(below) <= WIDEST_LEVEL and leaves + len(below) - 1 <= MOST_LEAVES
            if node.name in self.home:
                node.transfer = self.home[node.name]
            elif fits and level < MOST_LEVELS:
                node.is_open, self.home[node.name] = True, sheet.number
                nodes += [Node(name, place, level) for name in below]
                widths[level] += len(below)
                leaves += len(below) - 1
            else:
                node.transfer = self.home[node.name] = self._begin(node.name, sheet, 0)

    def _first_level(self, sheet: Sheet) -> list[Node]:
        below, first = self.inputs[sheet.gate], sheet.first_input
        nodes = [Node(sheet.gate, 0, 1, transfer=sheet.above, stands_for=range(first))] if first else []
        room = WIDEST_LEVEL - len(nodes)
        end = len(below) if len(below) - first <= room else first + room - 1
        nodes += [Node(name, 0, 1) for name in below[first:end]]
        if rest := range(end, len(below)):
            nodes.append(Node(sheet.gate, 0, 1, transfer=self._begin(sheet.gate, sheet, end), stands_for=rest))
        return nodes

    def _begin(self, gate: str, above: Sheet, first_input: int) -> int:
        self.sheets.append(Sheet(len(self.sheets) + 1, gate, above.number, first_input, []))
        return len(self.sheets)
