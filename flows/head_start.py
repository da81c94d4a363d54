"""Parses the first new logs in the seconds that Prefect's server takes to start, for the flow's tasks to pick up."""

from collections.abc import Iterable
from datetime import date

from ..tasks.ingest.intake import Log
from ..tasks.ingest.logs import read_log
from .survey import Survey

MOST_BYTES = 200_000_000
"""About what one core parses in that time. It all stays in memory until its task comes."""

_parsed: dict[tuple[str, date], Log] = {}
"""By reading key and day, which are all that a log's reading depends on."""


def parse_ahead(survey: Survey, files: Iterable[str]) -> None:
    _parsed.clear()
    room = MOST_BYTES
    for file in files:
        if (room := room - survey.size(file)) < 0:
            break
        _parsed[survey.reading_key(file), survey.today] = parsed(survey, file)
    if survey.disturbed():
        _parsed.clear()


def parsed(survey: Survey, file: str) -> Log:
    early = _parsed.pop((survey.reading_key(file), survey.today), None)
    return early or read_log(survey.study, file, survey.settings, survey.today)
