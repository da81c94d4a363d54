"""Ranks a hand-rated worksheet, before and after action, and audits what it states."""

import polars as pl

from ...contracts.model import Tables
from ...contracts.results.line import WorksheetRisk
from ...contracts.rules.line import RATINGS
from ...contracts.settings import Grey, Worksheet
from ...contracts.vocabulary import FACTORS
from ..findings import flag, gather
from .rankings import FULL_SCALE, RANKINGS, WORDS, rank_numbers, rank_words

STATED = ("rpn", "rpn_after", "action_priority")
SMALL_SCALE = 5


def worksheet_risk(fmea: pl.DataFrame, fuzzy_rule_base: pl.DataFrame, grey: Grey, worksheet: Worksheet) -> Tables:
    def rank(rows: pl.DataFrame) -> pl.DataFrame:
        if fmea[WORDS[0]].count():
            return rank_words(rows, grey)
        return rank_numbers(rows, grey, fuzzy_rule_base, worksheet.scale or FULL_SCALE)

    again = [f"{factor}_after{kind}" for factor in FACTORS for kind in ("", "_word")]
    # A rating that is not given again stays as it was, so the later ranks are those of the whole worksheet.
    later = fmea.select(
        *(pl.coalesce(name, name.replace("_after", "")).alias(name.replace("_after", "")) for name in again),
        rerated=pl.any_horizontal(pl.col(again).is_not_null()),
    )
    after = rank(later).select(pl.when("rerated").then(name).alias(f"{name}_after") for name in (*FACTORS, *RANKINGS))
    table = rank(fmea.rename({name: f"stated_{name}" for name in STATED})).with_columns(after.get_columns())
    findings = [*(_audit(table, name) for name in STATED), _unstated_scale(fmea, worksheet)]
    ordered = table.sort("rpn_rank", "grey_rank", nulls_last=True, maintain_order=True)
    return {"worksheet_risk": WorksheetRisk.pick(ordered), "findings": gather(findings)}


def _audit(table: pl.DataFrame, name: str) -> pl.DataFrame:
    suffix = "_after" if name.endswith("_after") else ""
    what = {"rpn": "RPN", "rpn_after": "RPN after action", "action_priority": "action priority"}[name]
    return flag(
        table.filter(pl.col(f"stated_{name}") != pl.col(name)),
        f"stated_{name.removesuffix('_after')}",
        "row_id",
        f"Row {{}} ({{}}) states the {what} {{}}, but O {{}}, C {{}} and T {{}} give {{}}.",
        *("row_id", "failure_mode", f"stated_{name}", *(factor + suffix for factor in FACTORS), name),
    )


def _unstated_scale(fmea: pl.DataFrame, worksheet: Worksheet) -> pl.DataFrame:
    highest = fmea.select(pl.first("source_file"), pl.first("source_tab"), top=pl.max_horizontal(RATINGS).max())
    return flag(
        highest.filter(pl.col("top") <= SMALL_SCALE, pl.lit(worksheet.scale is None)),
        "scale_not_stated",
        pl.lit("fmea"),
        "No rating is above {}, and the scale was taken to end at 10. Set worksheet.scale to say where it ends.",
        "top",
    )
