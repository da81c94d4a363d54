"""How a task reports what deserves a look."""

from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from ..contracts.model import SOURCE
from ..contracts.results.audit import Findings


def finding(rule: str, subject: str, message: str, row: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """One row for `Findings.of`, placed at the source of `row`."""
    return {"rule": rule, "subject": subject, "message": message} | {name: (row or {}).get(name) for name in SOURCE}


def flag(rows: pl.DataFrame, rule: str, subject: str | pl.Expr, message: str, *values: str | pl.Expr) -> pl.DataFrame:
    """A finding for each of the rows. The values, columns or expressions, fill the `{}` of the message."""
    if rows.is_empty():
        return Findings.blank()
    source = {name: pl.col(name) if name in rows.columns else pl.lit(None) for name in SOURCE}
    text = pl.format(message, *values) if values else pl.lit(message)
    return Findings.pick(rows.select(rule=pl.lit(rule), subject=subject, message=text, stage=None, **source))


def gather(findings: Iterable[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat([Findings.blank(), *findings])


def figure(number: str | pl.Expr, digits: int = 4) -> pl.Expr:
    """A number as a message shows it."""
    value = pl.col(number) if isinstance(number, str) else number
    return value.cast(pl.Float64).round_sig_figs(digits).cast(pl.String).str.strip_suffix(".0")
