"""Each expert's score by the rubric, and their weight."""

import polars as pl

from ...contracts.model import Tables
from ...contracts.results.experts import ExpertWeights
from ...contracts.rules.experts import FACTS, known_facts, position_points
from ...contracts.settings import Elicitation
from ...contracts.spelling import folded
from ...contracts.vocabulary import EDUCATION
from ..arithmetic import denoised, total
from ..findings import figure, flag, gather

POINTS = dict(zip(FACTS, ("position_points", "experience_points", "education_points", "age_points"), strict=True))


def expert_weights(experts: pl.DataFrame, opinions: pl.DataFrame, elicitation: Elicitation) -> Tables:
    """With no experts sheet the panel is whoever answered, and the weights are equal."""
    if experts.is_empty():
        panel = opinions.filter(folded("expert").is_first_distinct()).drop("event", "rating")
        experts = pl.concat([experts, panel], how="diagonal")
    known = [POINTS[fact] for fact in known_facts(experts)]
    rubric = pl.sum_horizontal(known, ignore_nulls=False) if known else pl.lit(None, pl.Float64)
    table = (
        experts.with_columns(**_points(elicitation), stated="score")
        .with_columns(rubric_score=rubric)
        .with_columns(score=pl.coalesce("stated", "rubric_score", 1.0))
        .with_columns(weight=pl.col("score") / total("score"))
    )
    return {"expert_weights": ExpertWeights.pick(table), "findings": _audit(table, known_facts(experts))}


def _points(elicitation: Elicitation) -> dict[str, pl.Expr]:
    years, age = pl.col("experience_years"), pl.col("age")
    schooling = {degree: float(points) for points, degree in enumerate(EDUCATION, start=1)}
    return {
        "position_points": folded("position").replace_strict(position_points(elicitation), default=None),
        "experience_points": _steps(years >= 5, years > 10, years > 20, years > 30),
        "education_points": pl.col("education").replace_strict(schooling, default=None),
        "age_points": _steps(age >= 30, age > 35, age >= 40, age > 50),
    }


def _steps(*reached: pl.Expr) -> pl.Expr:
    return pl.sum_horizontal(reached, ignore_nulls=False).cast(pl.Float64) + 1


def _audit(table: pl.DataFrame, facts: list[str]) -> pl.DataFrame:
    if not facts:
        return gather([])
    if missing := [fact for fact in FACTS if fact not in facts]:
        message = f"No expert has a value for {', '.join(missing)}, so the rubric's scores leave that out."
        return flag(table.head(1), "rubric_incomplete", pl.lit("experts"), message)
    return gather(
        [
            flag(
                table.filter(pl.col("stated") != denoised(pl.col("rubric_score"))),
                "stated_score",
                "expert",
                "{} has the stated score {}, which was used; the rubric gives {}.",
                *("expert", figure("stated"), figure("rubric_score")),
            ),
            flag(
                table.filter(pl.col("rubric_score").is_null()),
                "score_not_checked",
                "expert",
                "The stated score of {} was not checked: a fact is missing, or the position is not in the rubric.",
                "expert",
            ),
        ]
    )
