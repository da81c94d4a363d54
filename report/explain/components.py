"""Explains safety components and subsystems."""

from ...store.results import Row
from .trail import Step, Trail, n, source


def component(trail: Trail, row: Row) -> Step:
    given = trail.at("safety_components", row["source_row"])
    use = f"{n(given['days_per_year'])} days × {n(given['hours_per_day'])} h × 3600 ÷ {n(given['cycle_seconds'])} s"
    how = {
        "given": ", as given",
        "b10d": f" = B10d {n(given['b10d'])} ÷ (0.1 × {use})",
        "failure rate": f" = 1 ÷ ({n(given['failure_rate_fpmh'])} FPMH × (1 − {n(given['safe_percent'] or 0)} %))",
    }[row["basis"]]
    return Step(
        f"{row['component']}: MTTFd {n(row['mttfd_years'])} years{how}; DC {n(row['dc_percent'])} %", source=source(row)
    )


def coverage(row: Row) -> str:
    return f"DCavg {n(row['dc_avg_percent'])} % = Σ (DC ÷ MTTFd) ÷ Σ (1 ÷ MTTFd)"


def subsystem(trail: Trail, row: Row) -> Step:
    fitted = trail.written("subsystems", safety_function=row["safety_function"], subsystem=row["subsystem"])
    parts = [
        Step(
            f"Channel {one['channel']}",
            [component(trail, trail.written("component_safety", component=one["component"])[0])],
            source(one),
        )
        for one in fitted
    ]
    channels = "each channel's is 1 ÷ Σ (1 ÷ MTTFd), capped"
    if row["channel_count"] == 2:
        channels += "; two give ⅔ × (C₁ + C₂ − 1 ÷ (1/C₁ + 1/C₂))"
    figures = [
        Step(f"MTTFd {n(row['mttfd_years'])} years: {channels}", parts),
        Step(coverage(row)),
    ]
    return Step(f"Subsystem {row['subsystem']}: {row['reason']}", figures)
