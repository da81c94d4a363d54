"""The work of one flow run: from a study's files to a published version, its report and its notices."""

from dataclasses import dataclass
from datetime import date

from ..contracts.problems import RunError
from ..report.page import write_report
from ..store.folder import ResultsFolder
from ..store.publishing import publish
from ..store.results import Results
from . import memory, notify
from .drafting import draft_of
from .failures import reason
from .pipeline import run_steps
from .product import Context
from .progress import notice, working_on
from .runner import prefect_runner, task
from .running import Outcome, stale_data, standing
from .survey import Survey, survey

READINGS = 3
"""How often a study is read before we give up on files that keep changing under us."""


@dataclass(frozen=True)
class Request:
    as_of: date | None
    label: str | None
    settings: list[str]
    force: bool
    dask: str | None


class _Disturbed(Exception):
    """A file was written to while it was being read."""


def update(folder: ResultsFolder, previous: Results | None, request: Request) -> Outcome:
    """The caller holds the folder's lock. Whatever the runner, only this process writes to the results."""
    for _ in range(READINGS):
        seen: Survey = task("survey_files")(survey, (folder.study, request.settings, request.as_of))
        if not request.force and (outcome := standing(folder, previous, seen, [])):
            return outcome
        try:
            is_new, stages_run = _store(folder, Context(seen, previous, folder.work, request.force), request)
        except _Disturbed as error:
            file = str(error)
            notice(f"{file} changed while it was being read.")
        else:
            return _conclude(folder, seen, is_new, stages_run)
    raise RunError(f"{file} keeps changing while it is read, so nothing was stored. Run again once it is saved.")


def _store(folder: ResultsFolder, context: Context, request: Request) -> tuple[bool, list[str]]:
    """Whether a version was stored, and the stages that ran."""
    with prefect_runner(request.dask) as runner:
        products = run_steps(context, runner)
    if disturbed := context.survey.disturbed():
        raise _Disturbed(disturbed[0])
    draft, previous = draft_of(context, products), context.previous
    is_new = request.force or previous is None
    if previous is not None:
        is_new |= not previous.version().table("fingerprints").equals(draft.table("fingerprints"))
        previous.close()
    if is_new:
        working_on("publishing")
        task("publish")(lambda: publish(folder, draft, request.label), ())
    # Prefect keeps the tasks' results until the flow ends, and the report needs the room.
    for tables in (draft.tables, *(product.tables for product in products)):
        tables.clear()
    return is_new, draft.stages_run


def _conclude(folder: ResultsFolder, seen: Survey, is_new: bool, stages_run: list[str]) -> Outcome:
    with Results(folder.study) as results:
        warnings = stale_data(results, seen) + notify.escalations(folder, results, seen.settings)
        working_on("writing the report")
        try:
            task("report")(lambda: write_report(results.version()), ())
        except Exception as error:
            raise RunError(f"Version {results.latest} is stored, but its report is not. {reason(error)}") from error
        memory.settle(folder, results, seen)
        return Outcome(results.latest, is_new, folder.database, folder.report, stages_run, warnings)
