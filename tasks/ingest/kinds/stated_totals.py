"""The failure rates that a bill of materials states in its total rows, and the assembly that each is for."""

import posixpath
from bisect import bisect_left

import polars as pl

from ....contracts.names import fold
from ....contracts.sheets.hardware import StatedTotals
from ....contracts.words import NOTHING
from ..cells.values import Columns, nulls, quantity_of
from ..files.grid import ROW
from ..page import Page
from ..rows.total_checks import stated
from ..rows.totals import Total, Totals


def stated_totals(page: Page, totals: Totals, columns: Columns) -> pl.DataFrame:
    rates: list[float | None] = [None] * len(totals.rows)
    for name in ("unit_rate_fit", "total_rate_fit") if totals.rows else ():
        header = page.columns.get(name)
        quantity = header and quantity_of(page, header, page.specs[name])
        if header and quantity:
            rates = [
                old if new is None else new for old, new in zip(rates, stated(totals, header, quantity), strict=True)
            ]
    if not any(rate is not None for rate in rates):
        return StatedTotals.blank()
    rows, paths = page.cells[ROW].to_list(), columns.get("assembly", nulls(page, pl.String())).to_list()
    own = totals.page.cells[page.columns["assembly"].letter] if "assembly" in page.columns else [None] * len(rates)
    places = [0, *(bisect_left(rows, total.row) for total in totals.rows)]
    source = {"source_file": page.grid.file, "source_tab": page.grid.tab}
    return StatedTotals.of(
        [
            {"assembly": _totalled(total, written, paths, *places[n : n + 2]), "failure_rate_fit": rate, ROW: total.row}
            | source
            for n, (total, written, rate) in enumerate(zip(totals.rows, own, rates, strict=True))
            if rate is not None
        ]
    )


def _totalled(total: Total, written: str | None, paths: list[str | None], start: int, end: int) -> str | None:
    """The assembly that a total row names, or else the one that holds all the rows since the last total."""
    if written not in (None, total.label, *NOTHING):
        return written
    if total.of:
        for path in filter(None, (*paths[max(end - 1, 0) : end + 1], *paths[start:end])):
            steps = path.split("/")
            for n in range(len(steps), 0, -1):
                if fold(total.of) in (fold(steps[n - 1]), fold("/".join(steps[:n]))):
                    return "/".join(steps[:n])
        return total.of
    if total.is_grand or end - start in (0, len(paths)):
        return None
    return posixpath.commonpath([(path or "").strip("/") for path in paths[start:end]]) or None
