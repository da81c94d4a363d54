"""What changed since the version before."""

from collections.abc import Iterator

import polars as pl

from ....store.diff import Changes, compare
from ....store.moves import Move
from ....store.results import Version
from ... import wording
from ...headings import heading
from ..blocks import Block, Remark, Remarks
from ..tables import table

LISTED_ROWS = 6
LISTED_MOVES = 60
COLUMNS = ("change", "area", "subject", "value")


def blocks(version: Version) -> Iterator[Block]:
    if version.number == 1:
        return
    changes = compare(version.previous, version, LISTED_ROWS)
    yield Remarks(f"What changed since version {version.number - 1}", list(_remarks(changes)), half=True)
    moves = pl.DataFrame(map(_move, changes.moves), dict.fromkeys(COLUMNS, pl.String), orient="row")
    yield from table("What moved", None, moves, " ".join(COLUMNS), half=True, limit=LISTED_MOVES)


def _remarks(changes: Changes) -> Iterator[Remark]:
    yield from (Remark(wording.setting_change(change)) for change in changes.settings)
    for sheet in changes.sheets:
        details = [wording.row_change(row) for row in sheet.rows[:LISTED_ROWS]]
        if more := sum(sheet.counts.values()) - len(details):
            details.append(f"and {more:,} more")
        yield Remark(wording.sheet_change(sheet), details=details)
    if not changes.settings and not changes.sheets:
        yield Remark("No setting and no input row changed.")
    differing = " · ".join(f"{heading(name)} {rows:,}" for name, rows in changes.tables.items())
    yield Remark("Result rows that differ", details=[differing]) if differing else Remark("No result changed.")


def _move(move: Move) -> tuple[str, str, str, str]:
    change = "worse" if move.worse else "better"
    if move.note:
        words = move.note
    elif move.before is None:
        change, words = "new", f"{move.measure} {wording.show(move.after)}"
    elif move.after is None:
        change, words = "gone", f"{move.measure} was {wording.show(move.before)}"
    else:
        words = f"{move.measure} {wording.before_after(move.before, move.after)}"
    return change, heading(move.table), move.subject, words
