"""Whether each action worked."""

from datetime import date

import polars as pl

from ...contracts.model import Tables
from ...contracts.problems import InputError
from ...contracts.results.line import ActionResults
from ...contracts.rules.references import unknown_names
from ...contracts.settings import Line
from ..findings import flag, gather
from .doubts import PAIR_NAME, known_pairs
from .finds import rated_finds, with_log_names
from .history import History
from .scores import PAIR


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

    history = History(dated, causes, production, line, first, min(as_of or last, last))
    overdue = actions.filter(pl.col("done").is_null(), pl.col("due") < (as_of or last))
    results = ActionResults.of([history.compare(action) for action in done.iter_rows(named=True)])
    cut = results.filter(pl.Series([history.cuts_a_pareto(day) for day in done["done"]], dtype=pl.Boolean))
    message = "A pareto's period runs over the edge of a window of {}, so its rates cannot be compared."
    doubts = [
        flag(cut, "action_not_measured", "action_id", message, "action_id"),
        flag(overdue, "action_overdue", "action_id", "{} was due on {} and is not done.", "action_id", "due"),
    ]
    return {"action_results": results, "findings": gather(doubts)}
