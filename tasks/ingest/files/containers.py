"""Gives the grids of any file: one for text or Parquet, one a tab for a workbook."""

import io
from pathlib import Path

import polars as pl

from ....contracts.sheet_options import SheetOptions
from . import limits
from .delimited import Recogniser, read_delimited
from .grid import Grid, from_rows, letter, numbered
from .workbook import as_workbook, damage_reported


class Container:
    def __init__(self, folder: Path, file: str) -> None:
        self.file = file
        self._content = limits.read_bytes(folder, file)
        self._book = as_workbook(self._content, file)
        self.tabs = self._book.tabs if self._book else {}
        """Whether each tab is visible, by name. Empty for a file that is not a workbook."""

    def grid(self, tab: str | None, sheet: str, options: SheetOptions, recognise: Recogniser) -> Grid:
        if self._book and tab is not None:
            with damage_reported(self.file, tab):
                read = self._book.read(tab)
                cells = numbered(from_rows(read.rows), self.file, tab)
            stored = frozenset(read.stored_numbers)
            merged = frozenset((row + 1, letter(column)) for row, column in read.merged_down)
            return Grid(self.file, tab, self._book.form, cells, stored_numbers=stored, merged_down=merged)
        if self._content.startswith(b"PAR1"):
            with damage_reported(self.file):
                return self._parquet()
        return read_delimited(self._content, self.file, sheet, options, recognise)

    def _parquet(self) -> Grid:
        """The column names become row 1, as they would in a spreadsheet."""
        import pyarrow.parquet as pq

        # Arrow's reader raises on damaged pages where Polars' may panic aloud.
        source = pq.ParquetFile(io.BytesIO(self._content))
        limits.check_size(self.file, None, source.metadata.num_rows, source.metadata.num_columns)
        table = source.read(use_threads=False)
        table.validate(full=True)
        frame = pl.DataFrame(table)
        texts = [_as_text(column) for column in frame]
        fractions = (
            text for text, kind in zip(texts, frame.dtypes, strict=True) if kind.is_float() or kind.is_decimal()
        )
        stored = frozenset(number for text in fractions for number in text.unique().drop_nulls())
        cells = pl.DataFrame(pl.Series(letter(n), [text.name]).append(text) for n, text in enumerate(texts))
        return Grid(self.file, None, "Parquet", numbered(cells, self.file), stored_numbers=stored)


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):
        return pl.Series(column.name, [None if cell is None else str(cell) for cell in column.to_list()], pl.String)
    return column.cast(pl.String)
