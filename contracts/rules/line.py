"""Rules of the process FMEA's sheets and settings."""

from collections.abc import Iterator

import polars as pl

from ..names import fold, suggest
from ..problems import Problem
from ..settings import Line, Worksheet
from ..vocabulary import FACTORS
from .references import setting, where

RATINGS = [*FACTORS, *(f"{factor}_after" for factor in FACTORS)]


def stations_exist(line: Line) -> Iterator[Problem]:
    known = {fold(station) for station in line.stations}
    named = {"line.station_names": line.station_names.values(), "line.sampling_stations": line.sampling_stations or []}
    for key, stations in named.items():
        for station in stations:
            if fold(station) not in known:
                remedy = suggest(station, line.stations, f"The stations are {', '.join(line.stations)}.")
                yield setting(key, "is not a station", remedy, station)
    if len(known) < len(line.stations):
        yield setting("line.stations", "names a station twice", "Names match whatever their case: keep one.")


def basis_has_volumes(line: Line, production: pl.DataFrame) -> Iterator[Problem]:
    if line.occurrence.basis == "per_thousand" and production.is_empty():
        remedy = "Add a production sheet with date and units, or choose another basis."
        yield setting("line.occurrence.basis", "needs the units built", remedy, "per_thousand")


def ratings_fit_the_scale(fmea: pl.DataFrame, worksheet: Worksheet) -> Iterator[Problem]:
    if (scale := worksheet.scale) is not None:
        remedy = f"Rate it from 1 to {scale}, or correct worksheet.scale."
        for name in RATINGS:
            yield from where(fmea, pl.col(name).is_between(scale + 1, 10), name, "is above the scale", remedy)


def ratings_are_of_one_kind(fmea: pl.DataFrame) -> Iterator[Problem]:
    """Words and numbers have different references, so one worksheet cannot rank both."""
    words = [f"{name}_word" for name in RATINGS]
    worded, numbered = (sum(fmea[name].count() for name in names) for names in (words, RATINGS))
    if worded and numbered:
        odd, kind, usual = (words, "a word", "numbers") if worded < numbered else (RATINGS, "a number", "words")
        for name, column in zip(odd, RATINGS, strict=True):
            cells = fmea.with_columns(pl.col(name).alias(column))
            rule = f"is {kind} in a worksheet of {usual}"
            yield from where(cells, pl.col(column).is_not_null(), column, rule, f"Rate every row with {usual}.")
