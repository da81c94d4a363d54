"""The grey relational grade: how close a row is to the best ratings. The lowest grade is the greatest risk."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ...contracts.settings import Grey
from ...contracts.vocabulary import FACTORS
from ..arithmetic import TIE_DECIMALS

Floats = NDArray[np.float64]
ZETA_STEPS = 10


def grade(distances: Floats, weights: Floats, zeta: float, nearest: float, farthest: float) -> Floats:
    """Each row's grade, from its three distances Δ to the reference."""
    if farthest == 0:
        return np.ones(len(distances))
    coefficients = (nearest + zeta * farthest) / (distances + zeta * farthest)
    return np.asarray((coefficients * weights).sum(axis=1) / weights.sum())


def grades_and_ranks(distances: Floats, span: float, grey: Grey) -> dict[str, NDArray[np.generic]]:
    """The grade and its rank, with the ranks at either extreme as ζ and the weights vary. `span` is the scale's."""
    ends = (0.0, span) if grey.bounds == "scale" else (float(distances.min()), float(distances.max()))
    weights = np.array([getattr(grey.weights, factor) for factor in FACTORS], dtype=np.float64)
    grades = grade(distances, weights, grey.zeta, *ends)
    ranks = np.array([_ranks(grade(distances, *variant, *ends)) for variant in _variants(weights, grey)])
    return {
        "grey_grade": grades,
        "grey_rank": _ranks(grades),
        "grey_rank_best": ranks.min(axis=0),
        "grey_rank_worst": ranks.max(axis=0),
    }


def _variants(weights: Floats, grey: Grey) -> Iterator[tuple[Floats, float]]:
    """A grid that holds the study's own ζ and weights: each weight is lowered, kept and raised."""
    zetas = [grey.zeta, *np.linspace(grey.zeta_range[0], grey.zeta_range[1], ZETA_STEPS)]
    for steps in product((-1, 0, 1), repeat=len(FACTORS)):
        for zeta in zetas:
            yield weights * (1 + grey.weight_spread * np.array(steps)), zeta


def _ranks(grades: Floats) -> NDArray[np.int64]:
    return np.unique(grades.round(TIE_DECIMALS), return_inverse=True)[1].astype(np.int64) + 1
