"""Writes the workbook: a cover that lists the tabs, and each tab with frozen headings and filters."""

from pathlib import Path
from typing import Any

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.worksheet import Worksheet

from ...store.results import Version
from ..headings import heading
from .cells import treatment, write_text
from .sizes import LINE_POINTS, column_width, row_heights
from .tabs import Tab, tabs

A3, A4 = 8, 9
WIDEST, WIDEST_IN_A_FORM, WIDEST_ON_A4 = 70, 30, 200
ACCENT = "#245A8D"
BODY = {"valign": "top", "bottom": 1, "bottom_color": "#D9DEE5"}
HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "text_wrap": True, "valign": "top"}
ALERT = {"bold": True, "font_color": "#A8261C", "bg_color": "#FBE9E6"}
ALERTS = {
    "action_priority": "H",
    "action_priority_after": "H",
    "critical": "yes",
    "gap": "yes",
    "is_exact": "no",
    "meets_requirement": "no",
    "meets_target": "no",
    "status": "to be assessed",
}


def write_workbook(version: Version, path: Path) -> None:
    contents = tabs(version)
    book = Workbook(path, {"constant_memory": True, "tmpdir": path.parent, "use_zip64": True})
    book.set_properties({"title": f"Results, version {version.number}", "author": "riskloom"})
    _write_cover(book, version, contents)
    for tab in contents:
        _write_tab(book, tab, version.number)
    try:
        book.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error


def _write_cover(book: Workbook, version: Version, contents: list[Tab]) -> None:
    sheet, facts = _page(book, "About", version.number), version.facts
    text, head = book.add_format(BODY | {"text_wrap": True}), book.add_format(HEAD)
    link = book.add_format(BODY | {"font_color": ACCENT, "underline": 1})
    count = book.add_format(BODY | {"num_format": "#,##0", "align": "right", "indent": 1})
    for column, width in enumerate((26, 12, 110)):
        sheet.set_column(column, column, width)
    sheet.set_row(0, 28)
    write_text(sheet, 0, 0, version.settings["name"], book.add_format({"bold": True, "font_size": 18, "align": "left"}))
    about = [
        f"Version {facts['version']}",
        facts["label"],
        f"stored {facts['created_at']:%Y-%m-%d %H:%M} UTC",
        facts["as_of"] and f"line data to {facts['as_of']}",
        f"riskloom {facts['riskloom_version']}",
    ]
    write_text(sheet, 1, 0, " · ".join(filter(None, about)), book.add_format({"font_color": "#5B6675"}))
    sheet.write_row(3, 0, ["Tab", "Rows", "What it holds"], head)
    sheet.write_string(3, 1, "Rows", book.add_format(HEAD | {"align": "right", "indent": 1}))
    for row, tab in enumerate(contents, 4):
        sheet.write_url(row, 0, f"internal:'{tab.title}'!A1", link, tab.title)
        sheet.write_number(row, 1, tab.rows.height, count)
        sheet.write_string(row, 2, tab.about, text)


def _write_tab(book: Workbook, tab: Tab, version: int) -> None:
    widest = WIDEST_IN_A_FORM if tab.printed_columns else WIDEST
    sheet, widths = _page(book, tab.title, version), [column_width(column, widest) for column in tab.rows]
    _arrange(sheet, tab, widths)
    writers = []
    for place, column in enumerate(tab.rows):
        write, look = treatment(column)
        writers.append((write, book.add_format(BODY | look)))
        sheet.set_column(place, place, widths[place], writers[-1][1])
        _write_heading(book, sheet, place, column, look)
    for row, (values, height) in enumerate(zip(tab.rows.iter_rows(), row_heights(tab.rows, widths), strict=True), 1):
        if height > LINE_POINTS:
            sheet.set_row(row, height)
        for place, ((write, style), value) in enumerate(zip(writers, values, strict=True)):
            if value is not None:
                write(sheet, row, place, value, style)


def _arrange(sheet: Worksheet, tab: Tab, widths: list[int]) -> None:
    sheet.set_row(0, 3 * LINE_POINTS)
    sheet.freeze_panes(1, tab.frozen_columns)
    sheet.autofilter(0, 0, tab.rows.height, tab.rows.width - 1)
    sheet.repeat_rows(0)
    if tab.printed_columns:
        sheet.print_area(0, 0, tab.rows.height, tab.printed_columns - 1)
    if sum(widths[: tab.printed_columns]) > WIDEST_ON_A4:
        sheet.set_paper(A3)


def _write_heading(book: Workbook, sheet: Worksheet, place: int, column: pl.Series, look: dict[str, Any]) -> None:
    write_text(sheet, 0, place, heading(column.name), book.add_format(look | HEAD | {"num_format": "General"}))
    if column.name in ALERTS:
        rule = {"type": "cell", "criteria": "==", "value": f'"{ALERTS[column.name]}"', "format": book.add_format(ALERT)}
        sheet.conditional_format(1, place, len(column), place, rule)


def _page(book: Workbook, title: str, version: int) -> Worksheet:
    sheet = book.add_worksheet(title)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.set_margins(left=0.4, right=0.4, top=0.5)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer(f"&L&A, version {version}&R&P of &N")
    return sheet
