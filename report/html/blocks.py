"""What a section is made of. Each kind of block is set by the template of its name."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from markupsafe import Markup

Tone = Literal["", "bad", "warn", "good", "open"]
"""A verdict's colour and sign. `open` is for what is not known."""


@dataclass(frozen=True)
class Block:
    title: str
    _: KW_ONLY
    note: str = ""
    half: bool = False
    """Whether it may share a row with its neighbour."""

    @property
    def kind(self) -> str:
        return type(self).__name__.lower()


@dataclass(frozen=True)
class Heading(Block):
    """Opens a group of blocks, such as one top event's."""


class Tile(NamedTuple):
    label: str
    figure: str
    detail: str
    verdict: str = ""
    tone: Tone = ""
    section: str = ""


@dataclass(frozen=True)
class Tiles(Block):
    tiles: Sequence[Tile]


class Remark(NamedTuple):
    text: str
    tone: Tone = ""
    details: Sequence[str] = ()


@dataclass(frozen=True)
class Remarks(Block):
    remarks: Sequence[Remark]


@dataclass(frozen=True)
class Chart(Block):
    svg: Markup
    legend: Sequence[tuple[Markup, str]] = ()


class Square(NamedTuple):
    text: str = ""
    detail: str = ""
    style: str = ""


@dataclass(frozen=True)
class Grid(Block):
    """A matrix, whose rows keep their order."""

    corner: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Square]]]
    style: str = ""


class Head(NamedTuple):
    text: str
    meaning: str
    style: str


class Cell(NamedTuple):
    text: str
    order: float | str | None = None
    """What it sorts by, as JavaScript reads a number, if not by its text."""
    tone: Tone = ""


@dataclass(frozen=True)
class Table(Block):
    heads: Sequence[Head]
    rows: Sequence[Sequence[Cell]]
    cut: str
    """Says what is left out, if anything is."""


def first_of(shown: int, total: int, what: str) -> str:
    """A sentence for a chart or a list that is cut short, and nothing for one that is whole."""
    return f" Only {shown:,} of the {total:,} {what} are shown." if shown < total else ""
