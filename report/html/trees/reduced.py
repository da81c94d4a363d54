"""The reduced tree: one or gate over the minimal cut sets."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from ....store.results import Row
from ..blocks import Block
from ..numbers import percent, scientific, tally

MOST_BRANCHES = 12
NEGATING = frozenset({"not", "xor", "nand", "nor"})


class Branch(NamedTuple):
    events: Sequence[str]
    probability: str


@dataclass(frozen=True)
class Reduced(Block):
    top: str
    branches: Sequence[Branch]
    rest: str
    """What stands for the cut sets that are not drawn."""


def reduced_tree(top: Row, cut_sets: pl.DataFrame, symbols: Iterable[str]) -> Iterator[Reduced]:
    if cut_sets.is_empty():
        return
    drawn = cut_sets.head(MOST_BRANCHES)
    branches = [Branch(events, scientific(chance, 3)) for events, chance in drawn["events", "probability"].iter_rows()]
    note = "The top event as an or of its minimal cut sets, the most probable first."
    if NEGATING.intersection(symbols):
        note += " It leaves out events that must work, so it can be true when the top event is not."
    yield Reduced("Reduced tree", top["top_event"], branches, _rest(top, drawn), note=note, half=True)


def _rest(top: Row, drawn: pl.DataFrame) -> str:
    if top["cut_set_count_digits"] is None:
        return "Any further cut sets: their number is not known"
    others = Decimal(top["cut_set_count_digits"]) - drawn.height
    if not others:
        return ""
    if drawn["contribution"].has_nulls():
        return f"{tally(others)} more"
    share = 1 - float(drawn["contribution"].sum())
    return f"{tally(others)} more, with {percent(max(share, 1e-9))} of the rare-event sum"
