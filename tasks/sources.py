"""Where the studies join: the results that a fault tree's events can take their numbers from."""

from collections.abc import Callable
from datetime import date

import polars as pl

from ..contracts.model import Tables
from ..contracts.results.sources import EventSources
from ..contracts.settings import Line
from ..contracts.spelling import folded
from ..contracts.vocabulary import FIT_HOURS
from .findings import figure
from .line.doubts import PAIR_NAME, known_pairs
from .line.finds import with_log_names
from .line.scores import PAIR
from .line.window import Window


def event_sources(
    events: pl.DataFrame,
    part_rates: pl.DataFrame,
    assembly_rates: pl.DataFrame,
    fmeca: pl.DataFrame,
    component_safety: pl.DataFrame,
    fuzzy_probabilities: pl.DataFrame,
    defect_counts: pl.DataFrame,
    causes: pl.DataFrame,
    production: pl.DataFrame,
    line: Line,
    as_of: date | None,
) -> Tables:
    """Only kinds that some event names are offered, so that a change elsewhere does not disturb the trees."""
    no_rate = pl.lit("has no rate, since the study has no parts. Add them, or give the event a probability.")
    offers: dict[str, Callable[[], pl.DataFrame]] = {
        "part": lambda: part_rates.select(
            "failure_rate_fit",
            name="part",
            basis=pl.format("The part's rate is {} × {} FIT", "quantity", figure("unit_rate_fit")),
        ),
        "assembly": lambda: assembly_rates.select(
            "failure_rate_fit", name="assembly", basis=pl.format("The sum of the assembly's {} parts", "part_count")
        ),
        "mode": lambda: fmeca.select(
            name="mode_id",
            failure_rate_fit="mode_rate_fit",
            basis=pl.format("The mode {} of {}", "failure_mode", "item"),
            unusable=pl.when(pl.col("mode_rate_fit").is_null()).then(no_rate),
        ),
        "component": lambda: component_safety.select(
            name="component",
            failure_rate_fit=pl.col("dangerous_rate_per_hour") * FIT_HOURS,
            basis=pl.format("An MTTFd of {} years", figure("mttfd_years")),
        ),
        "experts": lambda: fuzzy_probabilities.select(
            "probability", *"abcd", name="event", basis=pl.format("The pooled opinion of {} experts", "expert_count")
        ),
        "defect": lambda: _defect_rates(
            defect_counts, causes, production, Window.latest(defect_counts, line.window_days, as_of)
        ),
    }
    named = set(events.select(folded("source").str.split(":").list.first()).to_series())
    tables = [offer().with_columns(kind=pl.lit(kind)) for kind, offer in offers.items() if kind in named]
    return {"sources": pl.concat([EventSources.blank(), *tables], how="diagonal")}


def _defect_rates(finds: pl.DataFrame, causes: pl.DataFrame, production: pl.DataFrame, window: Window) -> pl.DataFrame:
    """Defects ÷ units built, for each defect and each pair. One that is known, but not found in the window, has 0."""
    known = with_log_names(pl.concat([finds.select(PAIR), causes.select(PAIR)]), finds, causes)
    recent = with_log_names(window.of(finds), finds, causes)
    counts = pl.concat(
        [
            recent.group_by(name="defect").agg(pl.sum("count")),
            recent.drop_nulls("cause").group_by(name=PAIR_NAME).agg(pl.sum("count")),
        ]
    )
    count, units = pl.col("count").fill_null(0), pl.lit(window.units(production), pl.Int64)
    unusable = (
        pl.when(pl.lit(recent.is_empty()))
        .then(pl.lit("has no rate, since no log row is dated in the window. Add the logs, or move --as-of."))
        .when(units.fill_null(0) == 0)
        .then(pl.lit("needs the units built in the window. Add them to the production sheet."))
        .when(count > units)
        .then(
            pl.format(
                "was found {} times in {} units, which is no probability. Check the production sheet.", count, units
            )
        )
    )
    return (
        pl.DataFrame({"name": known_pairs(known)}, {"name": pl.String})
        .join(counts, on="name", how="left", maintain_order="left")
        .select(
            "name",
            probability=pl.when(unusable.is_null()).then(count / units),
            basis=pl.format("{} finds in {} units", count, units),
            unusable=unusable,
        )
    )
