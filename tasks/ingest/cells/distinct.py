"""What holds for a cell of any type: blanks, spreadsheet errors, and reading each distinct value once."""

import re
from collections.abc import Callable, Collection
from typing import Any

import polars as pl

from ....contracts.words import NOTHING, NOTHING_BUT_TEXT, SPREADSHEET_ERRORS
from ..files.tab import NO_STORED_VALUE
from ..page import Fault, Header, Page

_ERROR = f"^(?:{SPREADSHEET_ERRORS})$"
_ERROR_OR_NOTHING = "|".join([_ERROR, *(f"^{re.escape(word)}$" for word in NOTHING)])


class Unreadable(Exception):
    """A cell's fault: its rule and its remedy."""


def read_each(
    page: Page,
    header: Header,
    read: Callable[[str], Any],
    dtype: pl.DataType,
    blank: Collection[str] = (*NOTHING, *NOTHING_BUT_TEXT),
) -> pl.Series:
    """The column with `read` applied to each distinct value. Those that it refuses are blamed, and become null."""
    faults = {text: _error_fault(page, header, text) for text in page.saying(header, _ERROR)}
    values = dict.fromkeys(page.values(header).to_list())
    for text in values:
        try:
            values[text] = None if text in blank or text in faults else read(text)
        except Unreadable as unreadable:
            faults[text] = unreadable.args
    page.blame_values(header, faults)
    return looked_up(page.cells[header.letter], values, dtype)


def looked_up(column: pl.Series, values: dict[str, Any], dtype: pl.DataType) -> pl.Series:
    """`values` has an entry for each of the column's texts."""
    found = pl.Series(list(values.values()) if values else [None], dtype=dtype)
    if not values or (len(values) == 1 and not column.has_nulls()):
        return found.new_from_index(0, len(column))
    return found.gather(column.cast(pl.Enum(list(values))).to_physical())


def read_text(page: Page, header: Header) -> pl.Series:
    column, void = page.cells[header.letter], page.saying(header, _ERROR_OR_NOTHING)
    page.blame_values(header, {text: _error_fault(page, header, text) for text in void if text not in NOTHING})
    return column.replace(void, None) if void else column


def _error_fault(page: Page, header: Header, text: str) -> Fault:
    if text == NO_STORED_VALUE:
        remedy = f'Open the workbook and save it again, or set ignore = ["{header.label}"] under {page.section}.'
        return "is a formula that was saved without its value", remedy
    return "is a spreadsheet's error", "Correct the formula, or type the value in."
