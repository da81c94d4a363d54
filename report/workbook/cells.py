"""Writes values as what they are: text stays text, and numbers are numbers."""

import math
from collections.abc import Callable
from datetime import date
from typing import Any

import polars as pl
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ..wording import show

Writer = Callable[[Worksheet, int, int, Any, Format], object]

LARGEST_WHOLE = 10**15
"""Excel keeps 15 digits."""
FIRST_DAY = date(1900, 3, 1)
SHARES = ("share", "cumulative_share", "share_of_top", "share_of_parent", "contribution")
# The first condition that holds picks the format, so that no small number ever shows as 0.
WIDE_RANGE = "[>=1000]#,##0;[>=0.1]0.000;0.000E+00"
NEAR_ONE = "[<=0.9999]0.0000;0.000000000000"


def write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _write_float(sheet: Worksheet, row: int, column: int, value: float, style: Format) -> None:
    if math.isfinite(value):
        sheet.write_number(row, column, value, style)
    else:
        sheet.write_string(row, column, show(value), style)


def _write_whole(sheet: Worksheet, row: int, column: int, value: int, style: Format) -> None:
    if abs(value) < LARGEST_WHOLE:
        sheet.write_number(row, column, value, style)
    else:
        sheet.write_string(row, column, str(value), style)


def _write_truth(sheet: Worksheet, row: int, column: int, value: bool, style: Format) -> None:
    sheet.write_string(row, column, show(value), style)


def _write_date(sheet: Worksheet, row: int, column: int, day: date, style: Format) -> None:
    if day >= FIRST_DAY:
        sheet.write_datetime(row, column, day, style)
    else:
        sheet.write_string(row, column, day.isoformat(), style)


def treatment(column: pl.Series) -> tuple[Writer, dict[str, Any]]:
    """How a column's values are written, and how they are shown."""
    if column.dtype.is_float():
        return _write_float, {"num_format": _number_format(column), "align": "right"}
    if column.dtype.is_integer():
        return _write_whole, {"num_format": "0" if column.name in ("seed", "source_row") else "#,##0", "align": "right"}
    if column.dtype == pl.Boolean:
        return _write_truth, {"align": "center"}
    if column.dtype == pl.Date:
        return _write_date, {"num_format": "yyyy-mm-dd", "align": "center"}
    # The prefix keeps "=1+1" text even after someone edits its cell.
    return write_text, {"text_wrap": True, "quote_prefix": True, "align": "left", "indent": 1}


def _number_format(column: pl.Series) -> str:
    sizes = column.filter(column.is_finite() & (column != 0)).abs().to_numpy()
    least, most = (sizes.min(), sizes.max()) if len(sizes) else (1, 1)
    if column.name in SHARES and least >= 1e-4:
        return "0.00%"
    if column.name.endswith("reliability") and least >= 1e-3:
        return NEAR_ONE
    if (sizes == sizes.round()).all() and most < LARGEST_WHOLE:
        return "#,##0"
    if least < 0.01:
        return "0.000E+00" if most <= 1 or (column < 0).any() else WIDE_RANGE
    return "#,##0.0000" if least < 1 else "#,##0.00" if least < 1000 else "#,##0"
