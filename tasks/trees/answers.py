"""The answers of `riskloom fta`, as JSON and as text."""

import json
import math
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from .files import Answer, Request
from .model import Note

_OPTIONS = {"time": "--time-limit", "memory": "--memory-limit"}


def as_json(answers: Sequence[Answer], request: Request) -> str:
    sys.set_int_max_str_digits(0)  # A count may have any number of digits.
    return json.dumps([_record(answer, request) for answer in answers], indent=2, allow_nan=False)


def _record(answer: Answer, request: Request) -> dict[str, Any]:
    (lower, upper, is_exact), sets = answer.interval, answer.cut_sets
    record = {
        "file": answer.file,
        "top_event": answer.top_event,
        "probability": lower if is_exact else None,
        "is_exact": is_exact,
        "lower_bound": lower,
        "upper_bound": upper,
        "cut_set_count": sets and sets.count,
        "cut_sets_by_order": sets and sets.by_size[1:],
        "rare_event_sum": sets and _in_json(sets.probability_sum),
    }
    if request.cut_sets:
        record["cut_sets"] = sets and [listed._asdict() for listed in sets.listed]
    if request.importance:
        record["importance"] = [{name: _in_json(x) for name, x in row._asdict().items()} for row in answer.importance]
    return record


def _in_json(value: Any) -> Any:
    """JSON has no infinity."""
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def as_text(answers: Sequence[Answer], request: Request) -> str:
    """Plain columns that are never cut or wrapped, since a number cut short would be a wrong one."""
    sys.set_int_max_str_digits(0)
    columns = 3 if request.probability_only else 5
    rows = [("file", "top event", "probability", "cut sets", "rare-event sum"), *map(_summary, answers)]
    tables = [_aligned([row[:columns] for row in rows])]
    for answer in answers:
        subject = f"{answer.top_event} in {answer.file}"
        if answer.cut_sets and answer.cut_sets.listed:
            listed = [(each.rank, each.probability, " & ".join(each.events) or "∅") for each in answer.cut_sets.listed]
            title = f"The {len(listed):,} most probable of the {answer.cut_sets.count:,} cut sets of {subject}"
            tables.append(f"{title}\n{_aligned([('rank', 'probability', 'events'), *listed])}")
        if answer.importance:
            tables.append(f"Importance for {subject}\n{_aligned([answer.importance[0]._fields, *answer.importance])}")
    return "\n\n".join(tables)


def _summary(answer: Answer) -> tuple[Any, ...]:
    (lower, upper, is_exact), sets = answer.interval, answer.cut_sets
    # Widened by a last digit, so that rounding for display cannot make a bound false.
    bounds = f"bounds only: {lower * (1 - 1e-5):.6g} to {min(upper * (1 + 1e-5), 1):.6g}"
    probability = f"{lower:.10g}" if is_exact else bounds
    return answer.file, answer.top_event, probability, sets and sets.count, sets and sets.probability_sum


def _aligned(rows: Sequence[Sequence[Any]]) -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def _cell(value: Any) -> str:
    if value is None:
        return "-"
    return f"{value:.6g}" if isinstance(value, float) else f"{value:,}" if isinstance(value, int) else str(value)


def warnings(answers: Sequence[Answer], notes: Sequence[Note], request: Request) -> Iterator[str]:
    """Unused events are not mentioned: a file of data often serves many trees."""
    yield from (f"{note.place}: {note.message}" for note in notes if note.rule != "unused_event")
    for answer in answers:
        if error := answer.shortfall:
            yield (
                f"{answer.file}: {answer.top_event} was not solved in full, because of "
                f"{request.limits.exceeded(error)}. Raise {_OPTIONS[error.resource]}."
            )
