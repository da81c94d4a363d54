"""Reads one file of defects. A log may have a few bad rows, which are set aside; a pareto may have none."""

import re
from datetime import date, timedelta
from pathlib import Path

import polars as pl

from ...contracts.problems import InputError, Problem
from ...contracts.results.audit import Findings
from ...contracts.settings import Settings
from ...contracts.words import SUMMARIES, TOTALS
from ..findings import finding
from .cells.values import assemble, read_columns
from .files.containers import Container
from .files.grid import ROW
from .folder import sheet_named
from .headers.header_row import Recogniser
from .intake import Log
from .kinds.counts import read_counts
from .kinds.log_dates import read_log_dates
from .kinds.passes import drop_passes
from .page import Header, Page
from .rows.body import fill_down
from .rows.totals import drop_outline_subtotals, take_totals
from .tabs import pages_of, several_tabs

BAD_SHARE = 0.01
BAD_ROWS = 3
_SHOWN = 20
_SUMMARY = re.compile(rf"(?i)\b(?:{TOTALS}|{SUMMARIES})\b")
_NO_FINDINGS = Findings.blank()


def read_log(folder: Path, file: str, settings: Settings, today: date) -> Log:
    """Never raises for bad input: see the result's `problems`."""
    try:
        container = Container(folder, file)
        pages = pages_of(container, Recogniser("defects", settings))
        pages = [page for page in pages if not _SUMMARY.search(page.grid.tab or "")] or pages
        # Tabs of one layout are a month each, or the like. Those of another may be summaries of them.
        if len({(tuple(page.columns), len(page.stations)) for page in pages}) > 1:
            raise several_tabs(pages)
    except InputError as error:
        return Log(problems=error.problems)
    logs = [_read_page(page, today) for page in pages]
    unused = _unused_tabs(container, pages) if "/" in file else []
    if len(logs) == 1 and not unused:
        return logs[0]
    return Log(
        _stacked([log.rows for log in logs]),
        sum(log.rows_read for log in logs),
        min((log.reread_on for log in logs if log.reread_on), default=None),
        [problem for log in logs for problem in log.problems],
        pl.concat([*(log.findings for log in logs), Findings.of(unused)]),
        pl.concat([log.rejected for log in logs]),
        [reading for log in logs for reading in log.readings],
    )


def _read_page(page: Page, today: date) -> Log:
    totals = take_totals(page)
    drop_passes(page)
    is_outline = page.cells[page.columns["defect"].letter].has_nulls()
    fill_down(page)
    if is_outline and "date" not in page.columns:
        drop_outline_subtotals(page)
    dates, too_late = read_log_dates(page, today)
    columns = read_columns(page, skip=("date", "period_start", "period_end", "count")) | dates
    _check_ids(page)
    counts = read_counts(page, totals)
    rows_read = page.cells.height
    rows = _by_station(assemble(page, columns), counts)
    problems = page.problems + _reject_bad_rows(page)
    if page.set_aside:
        rows = rows.filter(~pl.col(ROW).is_in(list(page.set_aside)))
    if not rows_read and not page.is_template:
        page.find("empty_log", page.grid.file, "It has headers and no rows. If there were finds, export it again.")
    findings = Findings.of(page.findings) if page.findings else _NO_FINDINGS
    reread_on = too_late - timedelta(1) if too_late else None
    return Log(rows, rows_read, reread_on, problems, findings, page.rejected(), [page.reading(rows_read)])


def _check_ids(page: Page) -> None:
    """A spreadsheet saves long numbers as 1.23E+15, and rows that then share an id would replace each other."""
    header = page.columns.get("record_id")
    if header and (rounded := page.saying(header, r"^\d[.,]\d+[Ee]\+\d+$")):
        page.ask(header, rounded, "is an id that a spreadsheet has rounded", "Export the ids as text.")


def _by_station(rows: pl.DataFrame, counts: dict[Header | None, pl.Series]) -> pl.DataFrame:
    """A row for each station that found any. A row with no finds stays, as one with a count of 0."""
    if None in counts:
        return rows.with_columns(count=counts[None])
    found = [
        rows.with_columns(station=pl.lit(header.label), count=values).filter(values > 0)
        for header, values in counts.items()
        if header
    ]
    none = rows.filter(pl.sum_horizontal(counts.values()) == 0).with_columns(count=pl.lit(0, pl.Int64))
    return pl.concat([*found, none]).sort(ROW, maintain_order=True)


def _reject_bad_rows(page: Page) -> list[Problem]:
    """Set the bad rows aside, and give their faults back if they must stop the run."""
    faults = sorted(page.faults, key=lambda fault: fault.row or 0)
    for fault in faults:
        earlier = page.set_aside.get(fault.row or 0)
        page.set_aside[fault.row or 0] = f"{earlier} " * bool(earlier) + f"{fault.column}: {fault.fault}."
    if "date" not in page.columns:
        return faults
    allowed = max(BAD_ROWS, int(page.cells.height * BAD_SHARE))
    if len(page.set_aside) <= allowed:
        return []
    rule = f"has more bad rows than the {allowed:,} that may be set aside from its {page.cells.height:,}"
    remedy = "Correct them, or export the file again." + f" The first {_SHOWN} faults follow." * (len(faults) > _SHOWN)
    return [Problem(rule, remedy, page.grid.file, page.grid.tab), *faults[:_SHOWN]]


def _stacked(frames: list[pl.DataFrame]) -> pl.DataFrame:
    """Other columns that differ only in case are one column."""
    first: dict[str, str] = {}
    renamed = [frame.rename({name: first.setdefault(name.lower(), name) for name in frame.columns}) for frame in frames]
    return pl.concat(renamed, how="diagonal")


def _unused_tabs(container: Container, pages: list[Page]) -> list[dict[str, object]]:
    used = {page.grid.tab for page in pages}
    message = "This tab was not read: it is hidden, is a summary, is not the one named, or lacks a log's columns."
    return [
        finding("unused_tab", tab, message, {"source_file": container.file, "source_tab": tab})
        for tab in container.tabs
        if tab not in used and not (pages[0].options.sheet or sheet_named(str(pages[0].grid.tab)))
    ]
