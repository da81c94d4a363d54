"""Each safety component's MTTFd and dangerous rates."""

import polars as pl

from ...contracts.model import Tables
from ...contracts.results.safety import ComponentSafety
from ...contracts.vocabulary import FPMH_HOURS, HOURS_PER_YEAR
from ..arithmetic import contradicts, denoised
from ..findings import figure, flag, gather

MISSION_YEARS = 20


def component_safety(safety_components: pl.DataFrame) -> Tables:
    operations = pl.col("days_per_year") * pl.col("hours_per_day") * 3600 / pl.col("cycle_seconds")
    safe, dc = pl.col("safe_percent").fill_null(0) / 100, pl.col("dc_percent") / 100
    by_wear = pl.col("b10d") / (0.1 * operations)
    by_rate = FPMH_HOURS / (pl.col("failure_rate_fpmh") * (1 - safe)) / HOURS_PER_YEAR
    dangerous = 1 / (pl.col("mttfd_years") * HOURS_PER_YEAR)
    table = safety_components.with_columns(
        stated="mttfd_years",
        computed=pl.coalesce(by_wear, by_rate),
        mttfd_years=pl.coalesce("mttfd_years", by_wear, by_rate),
        basis=pl.when(pl.col("mttfd_years").is_not_null())
        .then(pl.lit("given"))
        .when(pl.col("b10d").is_not_null())
        .then(pl.lit("b10d"))
        .otherwise(pl.lit("failure rate")),
        operations_per_year=operations,
        t10d_years=pl.col("b10d") / operations,
        safe_failure_fraction_percent=pl.when(pl.col("failure_rate_fpmh").is_not_null()).then(
            denoised((safe + (1 - safe) * dc) * 100)
        ),
    ).with_columns(
        dangerous_rate_per_hour=dangerous,
        detected_rate_per_hour=dangerous * dc,
        undetected_rate_per_hour=dangerous * (1 - dc),
    )
    findings = [
        flag(
            table.filter(denoised(pl.col("t10d_years")) < MISSION_YEARS),
            "t10d_under_20_years",
            "component",
            "{} must be replaced after {} years, its T10d.",
            *("component", figure("t10d_years", 3)),
        ),
        flag(
            table.filter(contradicts("stated", "computed")),
            "stated_mttfd",
            "component",
            "{} has the stated MTTFd {} years, which was used; its other columns give {}.",
            *("component", figure("stated"), figure("computed")),
        ),
    ]
    return {"component_safety": ComponentSafety.pick(table), "findings": gather(findings)}
