"""Reads an FMEA worksheet, whose ratings are numbers or words."""

import re

import polars as pl

from ....contracts.model import Tables
from ....contracts.vocabulary import FACTORS
from ..cells.distinct import looked_up
from ..cells.fixed_words import word_of
from ..cells.values import Columns, assemble, read_column, read_columns
from ..files.grid import ROW
from ..page import Page
from ..rows.body import fill_down
from ..rows.total_checks import check_totals
from ..rows.totals import take_totals

_RATINGS = (*FACTORS, *(f"{factor}_after" for factor in FACTORS))


def read_worksheet(page: Page) -> Tables:
    _drop_guidance(page)
    totals = take_totals(page)
    unrated = _unrated_rows(page)
    fill_down(page)
    page.drop(unrated, "It has no failure mode, cause or rating of its own: it heads a section, or continues a row.")
    columns = read_columns(page, skip=_RATINGS)
    for name in _RATINGS:
        if name in page.columns:
            columns |= _ratings(page, name)
    columns["row_id"] = _row_ids(page, columns.get("row_id"))
    if "rpn" in columns:
        check_totals(page, totals, page.columns["rpn"], columns["rpn"])
    return {"fmea": assemble(page, columns)}


def _drop_guidance(page: Page) -> None:
    """Templates explain each column in the first row: "How severe is the effect?"."""
    for row in page.cells.head(1).iter_rows(named=True):
        cells = [row[page.columns[name].letter] or "" for name in FACTORS]
        if all(
            cell.count(" ") > 2
            and not word_of("rating", cell)
            and not cell[0].isdigit()
            and not re.search(r"\(\d+\)$", cell)
            for cell in cells
        ):
            page.drop([row[ROW]], "It explains the columns.")


def _unrated_rows(page: Page) -> list[int]:
    """Rows with no analysis in them, such as a template's spare rows, whose RPN formula gives 0."""
    telling = [page.columns[name].letter for name in ("failure_mode", "cause", *_RATINGS) if name in page.columns]
    return page.cells.filter(pl.all_horizontal(pl.col(telling).is_null()))[ROW].to_list()


def _ratings(page: Page, name: str) -> Columns:
    header = page.columns[name]
    meanings = {text: word_of("rating", text) for text in set(page.values(header))}
    words = looked_up(page.cells[header.letter], meanings, pl.String())
    if words.count():
        page.rewrite(header, pl.when(words.is_null()).then(header.letter))
    faults = len(page.faults)
    numbers = read_column(page, header, page.specs[name])
    if name in FACTORS:
        blamed = page.cells[ROW].is_in([fault.row for fault in page.faults[faults:]])
        remedy = "Give a rating from 1 to 10, or a word from remote to very high."
        remedy += " A blank does not repeat the rating above: write it again, or merge the cells." * (
            name == "severity"
        )
        page.blame(numbers.is_null() & words.is_null() & ~blamed, header, "is empty", remedy)
    return {name: numbers, f"{name}_word": words}


def _row_ids(page: Page, ids: pl.Series | None) -> pl.Series:
    """A column such as No. often numbers the steps, not the rows. It is then one of the other columns."""
    numbers = page.cells[ROW].cast(pl.String)
    if ids is None:
        return numbers
    header, filled = page.columns["row_id"], ids.fill_null(numbers)
    is_meant = header.text.lower().replace(" ", "_") == "row_id" or "row_id" in page.options.columns
    if is_meant or filled.n_unique() == len(filled):
        return filled
    page.others.append(page.columns.pop("row_id"))
    page.notes.append(f"{header.label} does not tell the rows apart, so they go by their numbers.")
    return numbers
