"""The window before an action against the window after it."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import polars as pl

from ...contracts.settings import Line
from ...contracts.vocabulary import FACTORS
from .scores import basis_of, count_pairs, score
from .window import Window

TAIL = 0.025
"""Each side of the 95 % interval."""


@dataclass(frozen=True)
class History:
    """The line's data, which covers the days from `start` to `end`."""

    finds: pl.DataFrame
    causes: pl.DataFrame
    production: pl.DataFrame
    line: Line
    start: date
    end: date

    def compare(self, action: dict[str, Any]) -> dict[str, Any]:
        done, days = action["done"], self.line.window_days
        before_window, after_window = self._windows(done)
        before = self._measure(action, before_window, {})
        after = self._measure(action, after_window, before)
        if self.cuts_a_pareto(done):
            before, after = (measured | {"exposure": 0, "rate": None} for measured in (before, after))
        passed = min(max((self.end - done).days, 0), days)
        return (
            action
            | {f"before_{name}": value for name, value in before.items()}
            | {f"after_{name}": value for name, value in after.items()}
            | rate_ratio(before["count"], before["exposure"], after["count"], after["exposure"])
            | {
                "rate_unit": "per thousand units" if self.production.height else "per day",
                "after_days": passed,
                "after_window_full": passed == days,
            }
        )

    def cuts_a_pareto(self, done: date) -> bool:
        """Its finds all count on its last day. A day's grace lets a month of 31 days stand for a window of 30."""
        first, last = pl.col("period_start"), pl.col("date")
        edges = {edge for window in self._windows(done) if window.days for edge in (window.eve, window.end)}
        return any(self.finds.select(((first < edge) & (last > edge)).any()).item() for edge in edges)

    def _windows(self, done: date) -> tuple[Window, Window]:
        days = self.line.window_days
        return self._covered(done, days), self._covered(done + timedelta(days), days)

    def _covered(self, end: date, days: int) -> Window:
        """The part of a window that the logs cover: days without data are not days without defects."""
        last = min(end, self.end)
        return Window(last, max((last - max(end - timedelta(days - 1), self.start)).days + 1, 0))

    def _measure(self, action: dict[str, Any], window: Window, earlier: dict[str, Any]) -> dict[str, Any]:
        """With no finds there is nothing to rate T by, and no cause to take C from: those stay as `earlier`."""
        pairs, units = count_pairs(window.of(self.finds)), window.units(self.production)
        aimed = pl.col("defect") == action["defect"]
        if action["cause"] is not None:
            aimed &= pl.col("cause") == action["cause"]
        count = int(pairs.filter(aimed)["defect_count"].sum())
        exposure = window.days if units is None else units / 1000
        measured = {"count": count, "exposure": exposure, "rate": count / exposure if exposure else None}
        if not window.days or (not units and basis_of(self.line.occurrence, units) == "per_thousand"):
            return measured
        if not count:
            unseen = {"defect": action["defect"], "cause": action["cause"], "defect_count": 0, "rated": 0, "points": 0}
            pairs = pl.concat([pairs, pl.DataFrame([unseen], pairs.schema)])
        worst = (
            score(pairs, self.causes, self.line.occurrence, units)
            .filter(aimed)
            .with_columns(
                pl.coalesce(name, pl.lit(None if count else earlier.get(name), pl.Int64))
                for name in ("detection", "severity")
            )
            .with_columns(rpn=pl.col("occurrence") * pl.col("severity") * pl.col("detection"))
            .sort("rpn", "defect_count", descending=True, nulls_last=True, maintain_order=True)
        )
        return measured | worst.select(*FACTORS, "rpn").row(0, named=True)


def rate_ratio(before: int, before_exposure: float, after: int, after_exposure: float) -> dict[str, Any]:
    """Of two Poisson rates. Given their total, the later count is binomial, with Clopper and Pearson's interval."""
    from scipy.special import betaincinv

    if not (before_exposure and after_exposure and before + after):
        return {"verdict": "no data"}

    def ratio(later_share: float) -> float:
        return math.inf if later_share == 1 else later_share / (1 - later_share) * before_exposure / after_exposure

    lower = ratio(float(betaincinv(after, before + 1, TAIL)) if after else 0)
    upper = ratio(float(betaincinv(after + 1, before, 1 - TAIL)) if before else 1)
    return {
        "rate_ratio": ratio(after / (before + after)),
        "rate_ratio_lower": lower,
        "rate_ratio_upper": upper,
        "verdict": "better" if upper < 1 else "worse" if lower > 1 else "no clear change",
    }
