"""Puts the logs' counts into the study's own names: one spelling for each defect and cause, and rated stations."""

import json

import polars as pl

from ...contracts.names import fold, nearest
from ...contracts.problems import InputError, Problem
from ...contracts.settings import Line
from ...contracts.spelling import spellings, spelt_as
from ...contracts.validation import at
from ..ingest.stations import station_of

SAMPLING_STATIONS = ("FCPA", "Customer")


def rated_finds(defect_counts: pl.DataFrame, line: Line) -> pl.DataFrame:
    """Adds each row's `station_rating` and `sampling`. An unknown station is an error."""
    ratings = {fold(name): rating for name, rating in line.stations.items()}
    known = spellings(line.stations)
    firsts = defect_counts.drop_nulls("station").unique("station", keep="first", maintain_order=True)
    stations = {name: known.get(fold(station_of(name, line) or "")) for name in firsts["station"]}
    if unknown := [row for row in firsts.iter_rows(named=True) if stations[row["station"]] is None]:
        raise InputError(_unknown_station(row, line) for row in unknown)

    sampling = SAMPLING_STATIONS if line.sampling_stations is None else line.sampling_stations
    named = defect_counts.with_columns(
        spelt_as(column, defect_counts[column].unique(maintain_order=True)) for column in ("defect", "cause")
    )
    return named.with_columns(
        pl.col("station").replace_strict(stations, default=None, return_dtype=pl.String)
    ).with_columns(
        station_rating=pl.col("station").replace_strict(
            {name: ratings[key] for key, name in known.items()}, default=None, return_dtype=pl.Int64
        ),
        sampling=spelt_as("station", sampling).is_not_null(),
    )


def _unknown_station(row: dict[str, str], line: Line) -> Problem:
    name = row["station"]
    likely = nearest(name, line.stations) or next(iter(line.stations), "Final")
    entry = " = ".join(json.dumps(text, ensure_ascii=False) for text in (name, likely))
    remedy = (
        f"In study.toml, map it to one of {', '.join(line.stations)} with a line such as {entry} "
        "under [line.station_names], or list all your stations with their ratings under [line.stations]."
    )
    return at(row, "station", "is not a known station", remedy, name)


def with_log_names(rows: pl.DataFrame, finds: pl.DataFrame, causes: pl.DataFrame) -> pl.DataFrame:
    """Another sheet's defects and causes as the logs spell them, or failing that as the causes sheet does."""
    return rows.with_columns(
        spelt_as(column, [*finds[column].unique(maintain_order=True), *causes[column], *rows[column]])
        for column in ("defect", "cause")
    )
