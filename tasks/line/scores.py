"""O, T and C for each defect and cause in a window."""

from bisect import bisect_right
from fractions import Fraction

import polars as pl

from ...contracts.settings import Basis, Occurrence
from ...contracts.vocabulary import SEVERITY_CLASSES

PAIR = ["defect", "cause"]
TENTHS = [tenth / 10 for tenth in range(1, 10)]
FLOORS: dict[Basis, list[float]] = {
    "per_thousand": [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100],
    "share_of_top": TENTHS,
    "share_of_defect": TENTHS,
}


def basis_of(occurrence: Occurrence, units: int | None) -> Basis:
    return occurrence.basis or ("share_of_top" if units is None else "per_thousand")


def count_pairs(finds: pl.DataFrame) -> pl.DataFrame:
    """Each pair that was found, with its count and the sums behind T."""
    count, rating = pl.col("count"), pl.col("station_rating")
    return (
        finds.filter(count > 0)
        .group_by(PAIR)
        .agg(defect_count=count.sum(), rated=count.filter(rating.is_not_null()).sum(), points=(count * rating).sum())
        .sort(PAIR)
    )


def score(pairs: pl.DataFrame, causes: pl.DataFrame, occurrence: Occurrence, units: int | None) -> pl.DataFrame:
    """Adds the three ratings, with what lies behind each. A rating that causes gives overrides the computed one."""
    basis = basis_of(occurrence, units)
    rated, points = pl.col("rated"), pl.col("points")
    half_up = pl.when(rated > 0).then((2 * points + rated) // (2 * rated))
    return (
        _with_occurrence(pairs, basis, occurrence.floors or FLOORS[basis], units)
        .pipe(_with_given, causes)
        .with_columns(
            occurrence=pl.coalesce("given_occurrence", "occurrence"),
            occurrence_basis=pl.when(pl.col("given_occurrence").is_null())
            .then(pl.lit(basis))
            .otherwise(pl.lit("given")),
            severity="given_severity",
            severity_class="given_severity_class",
            mean_station_rating=pl.when(rated > 0).then(points / rated),
            detection=pl.coalesce("given_detection", half_up),
            detection_basis=pl.when(pl.col("given_detection").is_not_null())
            .then(pl.lit("given"))
            .when(rated > 0)
            .then(pl.lit("stations")),
        )
    )


def _with_occurrence(pairs: pl.DataFrame, basis: Basis, floors: list[float], units: int | None) -> pl.DataFrame:
    """In fractions, since 3 of 1,500 must be at the floor 2 and not a hair under it."""
    count = pl.col("defect_count")
    above, below = {
        "per_thousand": (count * 1000, pl.lit(units)),
        "share_of_top": (count, count.max()),
        "share_of_defect": (count, count.max().over("defect")),
        "count": (count, pl.lit(1)),
    }[basis]
    ratios = pairs.with_columns(above=above, below=below)["above", "below"]
    values = [Fraction(top, bottom) if top else Fraction(0) for top, bottom in ratios.iter_rows()]
    limits = [Fraction(str(floor)) for floor in floors]
    return pairs.with_columns(
        occurrence_value=pl.Series([float(value) for value in values], dtype=pl.Float64),
        occurrence=pl.Series([1 + bisect_right(limits, value) for value in values], dtype=pl.Int64),
    )


def _with_given(pairs: pl.DataFrame, causes: pl.DataFrame) -> pl.DataFrame:
    """What causes says of each pair: its own row's cells, then those of the defect's row with no cause."""
    tops = {name: top for name, (_, top) in SEVERITY_CLASSES.items()}
    stated = ["occurrence", "detection", "severity", "severity_class"]
    rows = causes.with_columns(
        severity=pl.coalesce(
            "severity", pl.col("severity_class").replace_strict(tops, default=None, return_dtype=pl.Int64)
        )
    )
    own = rows.drop_nulls("cause").select(*PAIR, pl.col(stated).name.prefix("own_"))
    common = rows.filter(pl.col("cause").is_null()).select("defect", pl.col(stated).name.prefix("common_"))
    return (
        pairs.join(own, on=PAIR, how="left", maintain_order="left")
        .join(common, on="defect", how="left", maintain_order="left")
        .with_columns(pl.coalesce(f"own_{name}", f"common_{name}").alias(f"given_{name}") for name in stated)
    )
