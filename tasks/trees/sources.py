"""What each event of the events sheet takes from its own cells or from another result."""

from typing import Any

import polars as pl

from ...contracts.names import fold, suggest
from ...contracts.problems import InputError
from ...contracts.vocabulary import FIT_HOURS
from .model import Expression, Value
from .sheets import Row, place_of, split_source

ERROR_FACTOR_LEVEL = 0.95
_SHEETS = {
    "part": "parts",
    "assembly": "parts",
    "mode": "failure_modes",
    "component": "safety_components",
    "experts": "opinions",
    "defect": "defects",
}


class Sources:
    """The results that events name, looked up once."""

    def __init__(self, sources: pl.DataFrame, events: pl.DataFrame) -> None:
        self.sources = sources
        wanted = {(kind, fold(name)) for kind, name in map(split_source, events["source"].drop_nulls())}
        self.matches: dict[tuple[str, str], list[int]] = {key: [] for key in wanted}
        of_wanted_kinds = sources.with_row_index().filter(pl.col("kind").is_in([kind for kind, _ in wanted]))
        for index, kind, name in of_wanted_kinds.select("index", "kind", "name").iter_rows():
            self.matches.get((kind, fold(name)), []).append(index)

    def named_by(self, event: Row) -> Row:
        kind, name = split_source(event["source"])
        found = [self.sources.row(index, named=True) for index in self.matches[kind, fold(name)]]
        if not found:
            known = self.sources.filter(kind=kind)["name"]
            advice = (
                f"Check it against {_SHEETS[kind]}." if len(known) else f"The study needs {_SHEETS[kind]} for that."
            )
            rule, remedy = "matches nothing", suggest(name, known, advice)
        elif len({(each["failure_rate_fit"], each["probability"]) for each in found}) > 1:
            rule, remedy = f"matches {len(found)} different results", "Give them names of their own."
        elif found[0]["unusable"] or (found[0]["failure_rate_fit"] is None and found[0]["probability"] is None):
            rule, remedy = "cannot feed a fault tree", found[0]["unusable"] or "It has no rate or probability."
        else:
            return found[0]
        raise InputError([place_of(event).problem(rule, remedy, event["source"], "source")])


def event_facts(event: Row, sources: Sources, default_hours: float | None) -> dict[str, Any]:
    """The columns of `EventProbabilities` that say where a sheet's event comes from."""
    facts = {name: event[name] for name in ("source", "error_factor")}
    facts |= dict.fromkeys(("source_kind", "source_name", "failure_rate_fit", "exposure_hours"))
    if event["house"] is not None:
        return facts | {"origin": "house", "total_probability": float(event["house"])}
    given, basis = event, "Given in the events sheet"
    if event["source"] is not None:
        given = sources.named_by(event)
        basis = (given["basis"] or f"From {given['kind']} {given['name']}").rstrip(".")
        facts |= {"origin": "source", "source_kind": given["kind"], "source_name": given["name"]}
    if given["failure_rate_fit"] is None:
        return {"origin": "probability", **facts, "total_probability": given["probability"], "basis": f"{basis}."}
    rate, hours = given["failure_rate_fit"], event["exposure_hours"] or default_hours
    if hours is None:
        remedy = "Fill in its exposure_hours, or set fault_tree.exposure_hours or mission_hours in study.toml."
        problem = place_of(event).problem("has a rate, but no time for it to act over", remedy, event["event"], "event")
        raise InputError([problem])
    basis = f"{basis}. A rate of {rate:,.6g} FIT over {hours:,.10g} h, as 1 − exp(−λt)."
    return {"origin": "rate", **facts, "failure_rate_fit": rate, "exposure_hours": hours, "basis": basis}


def event_value(name: str, facts: Row) -> Value:
    """An error factor spreads what was given, the rate or the probability. Events of one source share its draws."""
    is_rate = facts["failure_rate_fit"] is not None
    given: Value = facts["failure_rate_fit"] / FIT_HOURS if is_rate else facts["total_probability"]
    if given and (facts["error_factor"] or 1) > 1:
        draws = f"{facts['source_kind']} {facts['source_name']}" if facts["source_kind"] else f"event {name}"
        given = Expression("lognormal-deviate", (given, facts["error_factor"], ERROR_FACTOR_LEVEL), draws)
    return Expression("exponential", (given, facts["exposure_hours"])) if is_rate else given
