"""Whether an action worked: the window before it against the window after."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import polars as pl

from ...contracts.model import Tables
from ...contracts.problems import InputError
from ...contracts.results.line import ActionResults
from ...contracts.rules.references import unknown_names
from ...contracts.settings import Line
from ...contracts.vocabulary import FACTORS
from ..findings import flag
from .doubts import PAIR_NAME, known_pairs
from .finds import rated_finds, with_log_names
from .scores import PAIR, basis_of, count_pairs, score
from .window import Window

TAIL = 0.025
"""Each side of the 95 % interval."""


def action_results(
    actions: pl.DataFrame,
    defect_counts: pl.DataFrame,
    causes: pl.DataFrame,
    production: pl.DataFrame,
    line: Line,
    as_of: date | None,
) -> Tables:
    finds = rated_finds(defect_counts, line)
    causes = with_log_names(causes, finds, causes)
    actions = with_log_names(actions, finds, causes)
    known = known_pairs(pl.concat([finds.select(PAIR), causes.select(PAIR)]))
    remedy = "Spell it as the logs do, or give it a row in causes."
    if problems := unknown_names(actions.with_columns(defect=PAIR_NAME), "defect", known, "in the logs", remedy):
        raise InputError(problems)

    dated = finds.drop_nulls("date")
    first, last = dated.select(pl.coalesce("period_start", "date").min(), pl.max("date").alias("last")).row(0)
    done = actions.drop_nulls("done")
    if last is None:
        message = "The logs have no dates, so there is no before and after for {}."
        findings = flag(done, "action_not_measured", "action_id", message, "action_id")
        return {"action_results": ActionResults.blank(), "findings": findings}

    history = History(dated, causes, production, line, first, as_of or last)
    overdue = actions.filter(pl.col("done").is_null(), pl.col("due") < history.end)
    return {
        "action_results": ActionResults.of([history.compare(action) for action in done.iter_rows(named=True)]),
        "findings": flag(
            overdue, "action_overdue", "action_id", "{} was due on {} and is not done.", "action_id", "due"
        ),
    }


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
        before_window, after_window = self._covered(done, days), self._covered(done + timedelta(days), days)
        before = self._measure(action, before_window, None)
        after = self._measure(action, after_window, before["detection"])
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

    def _covered(self, end: date, days: int) -> Window:
        """The part of a window that the logs cover: days without data are not days without defects."""
        last = min(end, self.end)
        return Window(last, max((last - max(end - timedelta(days - 1), self.start)).days + 1, 0))

    def _measure(self, action: dict[str, Any], window: Window, detection: int | None) -> dict[str, Any]:
        pairs, units = count_pairs(window.of(self.finds)), window.units(self.production)
        aimed = pl.col("defect") == action["defect"]
        if action["cause"] is not None:
            aimed &= pl.col("cause") == action["cause"]
        count = int(pairs.filter(aimed)["defect_count"].sum())
        exposure = window.days if units is None else units / 1000
        measured = {"count": count, "exposure": exposure, "rate": count / exposure if exposure else None}
        if not window.days or (not units and basis_of(self.line.occurrence, units) == "per_thousand"):
            return measured | {"detection": None}
        if not count:
            unseen = {"defect": action["defect"], "cause": action["cause"], "defect_count": 0, "rated": 0, "points": 0}
            pairs = pl.concat([pairs, pl.DataFrame([unseen], pairs.schema)])
        worst = (
            score(pairs, self.causes, self.line.occurrence, units)
            .filter(aimed)
            .with_columns(pl.coalesce("detection", pl.lit(None if count else detection, pl.Int64)))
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
