"""Pools the panel's answers into one trapezoid for each event, and turns that into a probability."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...contracts.model import Tables
from ...contracts.results.experts import FuzzyProbabilities
from ...contracts.settings import Elicitation
from ...contracts.spelling import spelt_as
from ...contracts.vocabulary import OPINION_TERMS
from ..findings import flag
from .onisawa import onisawa

Floats = NDArray[np.float64]
Terms = NDArray[np.int64]

# Chen and Hwang's scale, in the order of OPINION_TERMS.
TRAPEZOIDS = np.array(
    [
        (0, 0, 0.1, 0.2),
        (0.1, 0.2, 0.2, 0.3),
        (0.2, 0.3, 0.4, 0.5),
        (0.4, 0.5, 0.5, 0.6),
        (0.5, 0.6, 0.7, 0.8),
        (0.7, 0.8, 0.8, 0.9),
        (0.8, 0.9, 1, 1),
    ]
)
AGREEMENT = 1 - np.abs(TRAPEZOIDS[:, None] - TRAPEZOIDS).mean(axis=2)


def fuzzy_probabilities(opinions: pl.DataFrame, expert_weights: pl.DataFrame, elicitation: Elicitation) -> Tables:
    answers = opinions.select(
        expert=spelt_as("expert", expert_weights["expert"]),
        event=spelt_as("event", opinions["event"]),
        term=pl.col("rating").replace_strict({term: index for index, term in enumerate(OPINION_TERMS)}),
    ).join(expert_weights.select("expert", "weight"), on="expert", maintain_order="left")
    panels = answers.group_by("event", maintain_order=True)
    rows = [{"event": event} | _elicit(panel.sort("expert"), elicitation) for (event,), panel in panels]
    silent = expert_weights.join(answers, on="expert", how="anti", maintain_order="left")
    findings = flag(silent, "expert_without_answers", "expert", "{} answered no question.", "expert")
    return {"fuzzy_probabilities": FuzzyProbabilities.of(rows), "findings": findings}


def _elicit(panel: pl.DataFrame, elicitation: Elicitation) -> dict[str, Any]:
    terms, weights, size = panel["term"].to_numpy(), panel["weight"].to_numpy(), panel.height
    corners = pool(terms, weights, elicitation.aggregation)
    x = possibility(corners, elicitation.defuzzify)
    probability = float(onisawa(x))
    row = dict(zip("abcd", corners.tolist(), strict=True)) | {
        "expert_count": size,
        "possibility": x,
        "probability": probability,
        "lowest_rating": OPINION_TERMS[terms.min()],
        "highest_rating": OPINION_TERMS[terms.max()],
    }
    if size == 1:
        return row
    pools = (pool(np.delete(terms, out), np.delete(weights, out), elicitation.aggregation) for out in range(size))
    without = onisawa([possibility(rest, elicitation.defuzzify) for rest in pools])
    shifts = np.abs(np.log(without / probability)).round(11)
    return row | {
        "disagreement": round(1 - float(_agreement(terms).sum()) / (size * (size - 1)), 14),
        "leave_one_out_low": float(without.min()),
        "leave_one_out_high": float(without.max()),
        "most_influential": panel["expert"][int(shifts.argmax())] if shifts.any() else None,
    }


def _agreement(terms: Terms) -> Floats:
    """Each expert's summed agreement with the others."""
    return np.asarray((AGREEMENT @ np.bincount(terms, minlength=len(TRAPEZOIDS)))[terms] - 1)


def pool(terms: Terms, weights: Floats, aggregation: str) -> Floats:
    shares = weights / weights.sum()
    if aggregation == "similarity" and len(terms) > 1:
        agreement = _agreement(terms)
        shares = (shares + agreement / agreement.sum()) / 2
    return np.asarray((shares[:, None] * TRAPEZOIDS[terms]).sum(axis=0).round(14))


def possibility(corners: Floats, defuzzify: str) -> float:
    a, b, c, d = corners.tolist()
    if defuzzify == "centroid":
        return float((d * d + c * d + c * c - a * a - a * b - b * b) / (3 * (d + c - b - a)))
    return float((d / (1 + d - c) + 1 - (1 - a) / (1 + b - a)) / 2)
