"""All four rankings side by side, for a line and a worksheet alike."""

import polars as pl

from ...contracts.results.line import Ranked
from ...contracts.settings import Grey
from ...contracts.vocabulary import FACTORS, RATING_WORDS
from ..arithmetic import dense_rank
from .action_priority import action_priority
from .fuzzy import fuzzy_rpn
from .grey import grades_and_ranks

FULL_SCALE = 10
WORD_VALUES = dict(zip(RATING_WORDS, (0.196, 0.370, 0.583, 0.804, 0.952), strict=True))
WORDS = [f"{factor}_word" for factor in FACTORS]
RANKINGS = {name: dtype for name, dtype in Ranked.dtypes().items() if name not in FACTORS}


def rank_numbers(rows: pl.DataFrame, grey: Grey, rule_base: pl.DataFrame, scale: int = FULL_SCALE) -> pl.DataFrame:
    """Adds the rankings to each row that has all three ratings. Ranks are dense, so each triple is ranked once."""
    triples = rows.select(FACTORS).drop_nulls().unique().sort(FACTORS)
    if triples.height:
        ratings = triples.to_numpy()
        triples = (
            triples.hstack(pl.DataFrame(grades_and_ranks(ratings - 1.0, scale - 1, grey)))
            .with_columns(rpn=pl.col("occurrence") * pl.col("severity") * pl.col("detection"))
            .with_columns(
                rpn_rank=dense_rank(pl.col("rpn"), descending=True),
                grey_breaks_tie=pl.col("grey_rank").n_unique().over("rpn") > 1,
            )
        )
        if scale == FULL_SCALE:
            triples = triples.with_columns(
                action_priority=pl.Series([action_priority(*triple) for triple in ratings.tolist()]),
                fuzzy_rpn=pl.Series(fuzzy_rpn(ratings, rule_base)),
            ).with_columns(fuzzy_rank=dense_rank(pl.col("fuzzy_rpn"), descending=True))
    return _attach(rows, triples, list(FACTORS))


def rank_words(rows: pl.DataFrame, grey: Grey) -> pl.DataFrame:
    """Worded ratings have a grey grade and no other ranking."""
    triples = rows.select(WORDS).unique().sort(WORDS)
    values = triples.select(pl.all().replace_strict(WORD_VALUES, return_dtype=pl.Float64)).to_numpy()
    best, worst = min(WORD_VALUES.values()), max(WORD_VALUES.values())
    return _attach(rows, triples.hstack(pl.DataFrame(grades_and_ranks(values - best, worst - best, grey))), WORDS)


def _attach(rows: pl.DataFrame, triples: pl.DataFrame, ratings: list[str]) -> pl.DataFrame:
    absent = [pl.lit(None, dtype).alias(name) for name, dtype in RANKINGS.items() if name not in triples.columns]
    return rows.join(triples, on=ratings, how="left", maintain_order="left").with_columns(absent)
