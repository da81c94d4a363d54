"""Leaves out a log's inspections that found nothing, which would otherwise inherit the defect above them."""

import polars as pl

from ....contracts.words import FAILED, NO_DEFECT, NOTHING, PASSED
from ..files.grid import ROW
from ..headers.columns import is_ignored
from ..page import Header, Page

_NO_DEFECT, _PASSED, _FAILED = (f"(?i)^(?:{pattern})$" for pattern in (NO_DEFECT, PASSED, FAILED))


def drop_passes(page: Page) -> None:
    """The defect's cell says that there is none, or it is blank beside a verdict such as PASS."""
    header = page.columns["defect"]
    defect, said = pl.col(header.letter), page.saying(header, _NO_DEFECT)
    passes = [defect.is_in(said)] if said else []
    if page.cells[header.letter].has_nulls() or set(NOTHING) & set(page.values(header).to_list()):
        blank = defect.is_null() | defect.is_in(NOTHING)
        passes += [blank & pl.col(h.letter).str.contains(_PASSED) for h in page.others if _is_verdict(page, h)]
    if passes:
        rows = page.cells.filter(pl.any_horizontal(passes))[ROW].to_list()
        page.note_rows("Inspections that found no defect, which are not counted", rows)
        page.drop(rows)
    if said and (page.stations or "count" in page.columns):
        message = f'Rows whose defect is "{said[0]}" are not counted. If their counts are of defects, name those.'
        page.find("row_read_as_no_defect", said[0], message)


def _is_verdict(page: Page, header: Header) -> bool:
    """A row that names a defect has failed. Where such rows say OK, the column is about the repair."""
    if is_ignored(page, header) or not page.saying(header, _PASSED):
        return False
    defect = page.cells[page.columns["defect"].letter]
    verdicts = page.cells[header.letter].filter(~defect.is_in(NOTHING) & ~defect.str.contains(_NO_DEFECT))
    return verdicts.str.contains(_FAILED).sum() >= len(verdicts) / 2
