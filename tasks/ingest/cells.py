"""What holds for a cell of any type: blanks, spreadsheet errors, and reading each distinct value once."""

from collections.abc import Callable
from typing import Any

import polars as pl

from ...contracts.words import NOTHING
from .page import Fault, Header, Page
from .tab import NO_STORED_VALUE

ERROR_CELL = r"^(?:#[\p{Lu}/0_]{3,14}[!?]|#N/A|#NV|#YOK|#AD\?|#{4,}|Err:\d{3})$"
_BLANK = frozenset((*NOTHING, "NA", "na", "n/d", "k.A.", "/", "无", "yok", "YOK", "Yok"))


class Unreadable(Exception):
    """A cell's fault, as its rule and its remedy."""


def error_fault(page: Page, header: Header, text: str) -> Fault:
    if text == NO_STORED_VALUE:
        remedy = f'Open the workbook and save it again, or set ignore = ["{header.label}"] under {page.section}.'
        return "is a formula that was saved without its value", remedy
    return "is a spreadsheet's error", "Correct the formula, or type the value in."


def read_each(
    page: Page, header: Header, read: Callable[[str], Any], dtype: pl.DataType, blank: frozenset[str] = _BLANK
) -> pl.Series:
    """The column with `read` applied to each distinct value. Those that it refuses are blamed, and become null."""
    texts = page.values(header).unique()
    errors = set(texts.filter(texts.str.contains(ERROR_CELL)))
    faults = {text: error_fault(page, header, text) for text in errors}
    values = []
    for text in texts.to_list():
        try:
            values.append(None if text in blank or text in errors else read(text))
        except Unreadable as unreadable:
            faults[text] = unreadable.args
            values.append(None)
    page.blame_values(header, faults)
    return looked_up(page.cells[header.letter], texts, pl.Series(values, dtype=dtype))


def looked_up(column: pl.Series, texts: pl.Series, values: pl.Series) -> pl.Series:
    if texts.is_empty():
        return pl.Series(dtype=values.dtype).extend_constant(None, len(column))
    return values.gather(column.cast(pl.Enum(texts), strict=False).to_physical())


def read_text(page: Page, header: Header) -> pl.Series:
    column, texts = page.cells[header.letter], page.values(header)
    void = texts.filter(texts.str.contains(_VOID)).unique().to_list()
    if not void:
        return column
    page.blame_values(header, {text: error_fault(page, header, text) for text in void if text not in NOTHING})
    return column.replace(void, None)


_VOID = "|".join([ERROR_CELL, *(f"^{pl.escape_regex(word)}$" for word in NOTHING)])
