"""Checks what total rows state against the rows that they add up."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ....contracts.model import Column
from ....contracts.problems import Problem
from ..cells.numbers import Quantity, read_numbers
from ..files.grid import ROW
from ..page import Header, Page
from .totals import Totals, groups_rows


def stated(totals: Totals, header: Header, quantity: Quantity) -> list[float | None]:
    """What each total row states in a column. One that cannot be read is a finding, since no result rests on it."""
    page = replace(totals.page, faults=[], problems=[])
    values = read_numbers(page, header, quantity).to_list()
    labels = {total.row: total.label for total in totals.rows}
    report_unchecked(page, [fault for fault in page.faults + page.problems if fault.value != labels[fault.row or 0]])
    return values


def report_unchecked(page: Page, faults: list[Problem]) -> None:
    for fault in faults:
        message = f"{fault.fault}, so this total under {fault.column} was not checked."
        page.find("unreadable_total", fault.column or page.sheet, message, fault.row)


def check_totals(
    page: Page, totals: Totals, header: Header, values: pl.Series, quantity: Quantity | None = None
) -> None:
    """A total is right if it is the sum of any stretch of rows that its place suggests."""
    if not totals.rows or any(fault.column == header.label for fault in page.faults):
        return
    quantity = quantity or Quantity(Column("", dtype=values.dtype))
    sums = [0, *values.fill_null(0).cum_sum()]
    for total, claim, spans in zip(totals.rows, stated(totals, header, quantity), _spans(page, totals), strict=True):
        candidates = [sums[end] - sums[start] for start, end in spans if end > start] or [0]
        if claim is not None and not any(abs(claim - candidate) < 1e-9 for candidate in candidates):
            said = f"{total.label} under {header.label} is {claim:.15g}"
            message = f"{said}, but its rows add up to {candidates[0]:.12g}. The rows are used."
            message += " Those that were set aside are not in the sum." * bool(page.set_aside)
            page.find("stated_total_differs", header.label, message, total.row)


def _spans(page: Page, totals: Totals) -> Iterator[list[tuple[int, int]]]:
    """For each total, the stretches of rows that it may add up, the likeliest first."""
    rows = page.cells[ROW].to_list()
    places = [0, *(bisect_left(rows, total.row) for total in totals.rows), len(rows)]
    starts = [_run_starts(page, header) for name, header in page.columns.items() if groups_rows(page, name)]
    for total, above, here, below in zip(totals.rows, places, places[1:], places[2:], strict=False):
        groups = [(run[here - 1], here) for run in starts if here]
        if total.is_grand:
            yield [(0, len(rows))]
        elif places[1] == 0:  # The totals stand above their rows.
            yield [(here, below), (0, len(rows))]
        elif here == above:  # A total of totals.
            yield [(0, here), *groups]
        elif here == len(rows) and len(totals.rows) == 1 and not total.of:
            yield [(0, here)]
        else:
            yield [(above, here), *groups, (0, here)]


def _run_starts(page: Page, header: Header) -> list[int]:
    """For each row, the first row of its run of one label."""
    first = pl.col("index").first().over(pl.col(header.letter).rle_id())
    return page.cells.with_row_index().select(first).to_series().to_list()
