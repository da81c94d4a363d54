"""Reads the sheets that are one row of the contract to a row of the file."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import polars as pl

from ...contracts.model import Column, Tables
from .body import fill_down
from .cells import Unreadable, read_each
from .numbers import Quantity, read_number
from .page import Page
from .totals import check_totals, take_totals
from .values import Columns, assemble, nulls, quantity_of, read_column, read_columns

_ADDED_UP = {"production": "units", "mode_distributions": "alpha"}
_VOTE = (
    r"(?i)^(?:([0-9]{1,4}) ?(?:/|oo|of|out of|von|aus|sur) ?([0-9]{1,4}|n)"
    r"|(?:at ?least|vote|min|>=|≥) ?\(?([2-9]|[1-9][0-9]{1,3})\)?)$"
)
"""2/3, 2oo3 and "at least 2": the groups are k, n, and k where no n is given."""


def read_plain(page: Page) -> Tables:
    totals = take_totals(page)
    fill_down(page)
    columns = _COLUMNS.get(page.sheet, read_columns)(page)
    if name := _ADDED_UP.get(page.sheet):
        header = page.columns[name]
        quantity = quantity_of(page, header, page.specs[name])
        unbounded = quantity and replace(quantity, spec=replace(quantity.spec, maximum=None))
        check_totals(page, totals, header, columns[name], unbounded)
    return {page.sheet: assemble(page, columns)}


def _failure_rates(page: Page) -> Columns:
    columns, header = read_columns(page), page.columns.get("failure_rate_fpmh")
    written = page.cells[header.letter] if header else nulls(page, pl.String())
    return columns | {"is_bound": written.str.contains("^[<≤＜]").fill_null(False)}


def _gates(page: Page) -> Columns:
    header = page.columns["type"]
    written = page.cells[header.letter]
    votes = written.str.extract_groups(_VOTE).struct.unnest().cast(pl.Int64, strict=False)
    k, n = votes["1"].fill_null(votes["3"]), votes["2"]
    cells = page.cells
    page.rewrite(header, pl.when(k.is_null()).then(header.letter).otherwise(pl.lit("atleast")))
    columns = read_columns(page, skip=("inputs",))
    page.cells = cells
    columns["inputs"] = _inputs(page)
    page.blame(
        n != columns["inputs"].list.len(), header, "does not match the number of inputs", "Correct one of the two."
    )
    if "k" in columns:
        page.blame(k != columns["k"], header, "does not match the column k", "Correct one of the two.")
    return columns | {"k": columns["k"].fill_null(k) if "k" in columns else k}


def _inputs(page: Page) -> pl.Series:
    text = read_column(page, page.columns["inputs"], replace(page.specs["inputs"], dtype=pl.String()))
    names = pl.when(text.str.contains("[,;，；、]")).then(
        text.str.extract_all("[^,;，；、 ](?:[^,;，；、]*[^,;，；、 ])?")
    )
    return pl.select(names.otherwise(text.str.extract_all(r"\S+"))).to_series()


def _ccf_groups(page: Page) -> Columns:
    columns = read_columns(page, skip=("factors",))
    if "factors" in page.columns:
        columns["factors"] = read_each(
            page, page.columns["factors"], lambda text: _factors(page, text), pl.List(pl.Float64)
        )
    return columns


def _factors(page: Page, text: str) -> list[float | None]:
    """A comma within a number is its decimal mark, since no factor is above 1."""
    tokens = re.split(r";\s*|,?\s+" + ("|," if "." in text else ""), text.strip("[]() ").replace(" %", "%"))
    try:
        return [read_number(page, token, _FACTOR, "," if "," in token else ".") for token in tokens]
    except Unreadable:
        raise Unreadable("is not a list of factors", "Give numbers from 0 to 1, split by spaces.") from None


_FACTOR = Quantity(Column("", minimum=0, maximum=1, dtype=pl.Float64()), percent=Fraction(1, 100))
_COLUMNS: dict[str, Callable[[Page], Columns]] = {
    "failure_rates": _failure_rates,
    "gates": _gates,
    "ccf_groups": _ccf_groups,
}
