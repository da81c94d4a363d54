"""What each sheet of a fault tree shows: boxes, symbols and probabilities."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....store.results import Row
from ...wording import count
from ..blocks import Block
from ..numbers import scientific
from ..text import width, wrapped
from .layout import columns_of
from .sheets import Node, Sheet, sheets_of

PRINTED_SHEETS = 8
BOX_EMS = 8.3
MOST_LINES = 10

SYMBOLS = {
    "or": "or",
    "and": "and",
    "atleast": "at least k of n",
    "inhibit": "inhibit",
    "xor": "exclusive or",
    "not": "not",
    "nand": "not and",
    "nor": "not or",
    "basic": "basic event",
    "common": "event that fails alone or by its group's common cause",
    "house": "house event",
    "transfer": "transfer to where the gate is drawn",
    "undrawn": "not drawn: the page is full",
}


class Box(NamedTuple):
    name: str
    description: str
    symbol: str
    probability: str
    aside: str
    """Beside the symbol: k of n, a sheet's number, or how often an event is used."""
    leads: bool
    """Whether it is in the most probable cut set."""


class DrawnSheet(NamedTuple):
    sheet: Sheet
    boxes: Sequence[Box]
    columns: Sequence[float]
    lines: Sequence[int]
    """For each level, the lines of text that its fullest box needs."""


@dataclass(frozen=True)
class Drawing(Block):
    anchor: str
    sheets: Sequence[DrawnSheet]
    key: Mapping[str, str]
    printed: int = PRINTED_SHEETS


class Draughtsman:
    """Draws the tops of one model, from the rows of tree_gates and event_probabilities."""

    def __init__(self, gates: Sequence[Row], events: Sequence[Row]) -> None:
        self.gates = {row["gate"]: row for row in gates}
        self.events = {row["event"]: row for row in events}
        # Common cause is solved as an `or` over each member's causes. It is drawn as the one event that the user wrote.
        members = {name for name, row in self.events.items() if row["ccf_group"]}
        self.inputs = {name: row["inputs"] for name, row in self.gates.items() if not _is_member(row, members)}

    def draw(self, top: Row, anchor: str, leading: Collection[str], most_nodes: int) -> Drawing:
        sheets = sheets_of(top["top_event"], self.inputs, most_nodes)
        uses = Counter(node.name for sheet in sheets for node in sheet.nodes if self._is_event(node.name))
        drawn = []
        for sheet in sheets:
            boxes = [self._box(node, len(sheets), uses[node.name], leading) for node in sheet.nodes]
            if sheet.number == 1 and top["is_exact"]:
                boxes[0] = boxes[0]._replace(probability=scientific(top["probability"], 3))
            columns = columns_of(sheet.shape)
            drawn.append(DrawnSheet(sheet, boxes, columns, _lines_by_level(sheet, boxes)))
        used = {box.symbol for sheet in drawn for box in sheet.boxes}
        key = {symbol: meaning for symbol, meaning in SYMBOLS.items() if symbol in used}
        return Drawing("Fault tree", anchor, drawn, key, note=_note(len(sheets), "undrawn" in used, bool(leading)))

    def _is_event(self, name: str) -> bool:
        return name not in self.inputs

    def _event_box(self, name: str, uses: int, leading: Collection[str]) -> Box:
        aside = f"used {uses}×" * (uses > 1)
        if any_cause := self.gates.get(name):
            member = self.events[any_cause["inputs"][0]]
            description = " ".join(filter(None, (member["description"], f"({member['ccf_group']})")))
            leads = any(cause in leading for cause in any_cause["inputs"])
            return Box(member["event"], description, "common", _chance(any_cause), aside, leads)
        event = self.events[name]
        if event["origin"] == "house":
            return Box(name, event["description"] or "", "house", str(bool(event["probability"])).lower(), aside, False)
        return Box(name, event["description"] or "", "basic", _chance(event), aside, name in leading)

    def _box(self, node: Node, last_sheet: int, uses: int, leading: Collection[str]) -> Box:
        if self._is_event(node.name):
            return self._event_box(node.name, uses, leading)
        gate = self.gates[node.name]
        if node.transfer is None:
            symbol, aside = gate["type"], f"{gate['k']} of {len(gate['inputs'])}" * (gate["type"] == "atleast")
        else:
            symbol, aside = ("transfer", f"sheet {node.transfer}") if node.transfer <= last_sheet else ("undrawn", "")
        if others := node.stands_for:
            return Box(f"Inputs {others.start + 1:,} to {others.stop:,}", f"of {node.name}", symbol, "", aside, False)
        return Box(node.name, gate["description"] or "", symbol, _chance(gate), aside, False)


def _is_member(gate: Row, members: Collection[str]) -> bool:
    return bool(gate["is_generated"] and gate["type"] == "or" and gate["inputs"][0] in members)


def _chance(row: Row) -> str:
    return "not known" if row["probability"] is None else scientific(row["probability"], 3)


def _lines_by_level(sheet: Sheet, boxes: Sequence[Box]) -> list[int]:
    lines = [1] * (max(node.level for node in sheet.nodes) + 1)
    for node, box in zip(sheet.nodes, boxes, strict=True):
        lines[node.level] = min(max(lines[node.level], _lines(box)), MOST_LINES)
    return lines


def _lines(box: Box) -> int:
    texts = filter(None, (box.name, box.description))
    return sum(1 if width(text) <= BOX_EMS else len(wrapped(text, BOX_EMS, MOST_LINES)) for text in texts)


def _note(sheets: int, is_cut: bool, has_leading: bool) -> str:
    sentences = {
        "Heavy boxes fail in the leading cut set.": has_leading,
        f"The tree takes {count(sheets, 'sheet')}.": sheets > 1 and not is_cut,
        f"Only the {count(sheets, 'sheet')} nearest the top are drawn; the table tree_gates has every gate.": is_cut,
        f"Printing gives the first {PRINTED_SHEETS}, and any others that have been opened.": sheets > PRINTED_SHEETS,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)
