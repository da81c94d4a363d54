"""Follows `leads_to`: rates flow up from causes, and severities flow down to them."""

import math
from collections import defaultdict
from graphlib import TopologicalSorter

import polars as pl


def follow_chains(modes: pl.DataFrame) -> pl.DataFrame:
    """Fills in `mode_rate_fit` of modes with causes, and `severity` and `severity_from` of modes with none."""
    causes: dict[int, list[int]] = defaultdict(list)
    position = modes.select("mode_id").with_row_index("above")
    links = modes.select("leads_to").with_row_index().join(position, left_on="leads_to", right_on="mode_id")
    for cause, above in links.select("index", "above").iter_rows():
        causes[above].append(cause)
    upper = {mode: [cause for cause in below if cause in causes] for mode, below in causes.items()}
    bottom_up = list(TopologicalSorter(upper).static_order())

    rates, betas = modes["mode_rate_fit"].to_list(), modes["beta"].to_list()
    for mode in bottom_up:
        below = [rates[cause] for cause in causes[mode]]
        rates[mode] = None if None in below else betas[mode] * math.fsum(below)

    ids, severities = modes["mode_id"].to_list(), modes["severity"].to_list()
    origins: list[str | None] = [None] * modes.height
    for mode in reversed(bottom_up):
        for cause in causes[mode]:
            if severities[cause] is None and severities[mode] is not None:
                severities[cause], origins[cause] = severities[mode], origins[mode] or ids[mode]

    return modes.with_columns(
        mode_rate_fit=pl.Series(rates, dtype=pl.Float64),
        severity=pl.Series(severities, dtype=pl.String),
        severity_from=pl.Series(origins, dtype=pl.String),
    )
