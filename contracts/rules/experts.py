"""Rules of the survey's sheets."""

from collections.abc import Iterator

import polars as pl

from ..names import fold, suggest
from ..problems import Problem
from ..settings import Elicitation
from ..spelling import folded
from ..validation import at
from ..vocabulary import POSITION_SCORES
from .references import unknown_names, where

FACTS = ("position", "experience_years", "education", "age")


def position_points(elicitation: Elicitation) -> dict[str, float]:
    """The rubric's points with the user's own, by folded position."""
    return {
        fold(name): float(points) for name, points in [*POSITION_SCORES.items(), *elicitation.position_scores.items()]
    }


def known_facts(experts: pl.DataFrame) -> list[str]:
    return [fact for fact in FACTS if experts[fact].count()]


def experts_can_be_scored(experts: pl.DataFrame, elicitation: Elicitation) -> Iterator[Problem]:
    unscored = experts.filter(pl.col("score").is_null())
    facts = known_facts(experts)
    for fact in facts:
        remedy = "Other experts have it, so the scores would not compare. Fill it in, or give a score."
        yield from where(unscored, pl.col(fact).is_null(), fact, "is empty", remedy)
    if not facts and experts["score"].count():
        yield from where(unscored, pl.lit(True), "score", "is empty", "Give every expert a score, or none.")
    for row in unscored.filter(~folded("position").is_in(list(position_points(elicitation)))).iter_rows(named=True):
        remedy = f'Add it to study.toml, under [elicitation]: position_scores = {{ "{row["position"]}" = 3 }}.'
        known = [*POSITION_SCORES, *elicitation.position_scores]
        yield at(row, "position", "is not in the rubric", suggest(row["position"], known, remedy), row["position"])


def experts_exist(opinions: pl.DataFrame, experts: pl.DataFrame) -> Iterator[Problem]:
    if experts.height:
        yield from unknown_names(opinions, "expert", experts["expert"], "in the experts sheet", "Add them there.")
