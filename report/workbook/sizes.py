"""Widths and heights that show every cell whole. Not every spreadsheet program fits them when it opens a file."""

import polars as pl

from ..headings import heading

NARROWEST = 9
PADDING = 3
LINE_POINTS = 15
TALLEST_ROW = 409


def column_width(column: pl.Series, widest: int) -> int:
    """In characters: room for the values, and for the heading on two lines."""
    if column.dtype == pl.String:
        values = _lengths(column).to_numpy().max()
    elif column.dtype.is_float():
        largest = column.filter(column.is_finite()).abs().to_numpy().max(initial=0)
        values = max(len(f"{largest:,.4f}"), 14 if column.name.endswith("reliability") else 9)
    else:
        with_separators = 4 / 3 if column.dtype.is_integer() else 1
        values = _lengths(column.cast(pl.String)).to_numpy().max() * with_separators
    title = heading(column.name)
    longest_word = max(map(len, title.split()), default=0)
    return int(min(max(values + PADDING, longest_word + 4, len(title) // 2 + 5, NARROWEST), widest))


def row_heights(rows: pl.DataFrame, widths: list[int]) -> list[int]:
    """In points."""
    lines = [_lines(column, width) for column, width in zip(rows, widths, strict=True) if column.dtype == pl.String]
    most = pl.DataFrame([pl.ones(rows.height, pl.Int64, eager=True), *lines]).max_horizontal()
    return (most * LINE_POINTS).clip(upper_bound=TALLEST_ROW).to_list()


def _lines(texts: pl.Series, width: int) -> pl.Series:
    lengths, room = _lengths(texts), width - PADDING
    # Widths are in digits. Letters are narrower, which makes up for words that do not end at the edge.
    wraps = (lengths / room).floor().cast(pl.Int64) * (lengths > room)
    return 1 + wraps + texts.str.count_matches("\n").fill_null(0)


def _lengths(texts: pl.Series) -> pl.Series:
    twice_as_wide = texts.str.count_matches(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
    return (texts.str.len_chars() + twice_as_wide).fill_null(0)
