"""ECSS-Q-ST-30-02's probability and criticality numbers, and the audit of figures that a sheet states."""

import polars as pl

from ..arithmetic import contradicts, denoised
from ..findings import figure, flag

PROBABILITY_LIMITS = (1e-5, 1e-3, 1e-1)
CRITICAL_NUMBER = 6


def probability_number(probability: pl.Expr) -> pl.Expr:
    exceeded = pl.sum_horizontal((denoised(probability) > limit for limit in PROBABILITY_LIMITS), ignore_nulls=False)
    return exceeded.cast(pl.Int64) + 1


def is_critical() -> pl.Expr:
    return (pl.col("severity_number") == 4) | (pl.col("criticality_number") >= CRITICAL_NUMBER)


def audit_number(rows: pl.DataFrame, subject: str, number: str) -> pl.DataFrame:
    """Findings where `stated_<number>` is not the number that we compute."""
    wrong = rows.filter(pl.col(f"stated_{number}") != pl.col(number))
    message = f"The sheet gives {{}} the {number.replace('_', ' ')} {{}}, but it works out as {{}}."
    return flag(wrong, f"stated_{number}", subject, message, subject, f"stated_{number}", number)


def audit_rate(rows: pl.DataFrame, subject: str, stated: str, computed: str) -> pl.DataFrame:
    wrong = rows.filter(contradicts(stated, computed))
    message = "The sheet gives {} a rate of {} FIT, but it works out as {} FIT."
    return flag(wrong, "stated_rate", subject, message, subject, figure(stated, 7), figure(computed, 7))
