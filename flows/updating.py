"""The work of one flow run: from a study's files to a published version, its report and its notices."""

from dataclasses import dataclass
from datetime import date

from ..contracts.problems import RunError
from ..report.page import write_report
from ..store.draft import Draft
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


def update(folder: ResultsFolder, previous: Results | None, request: Request) -> Outcome:
    """The caller holds the folder's lock. Whatever the runner, only this process writes to the results."""
    for _ in range(READINGS):
        seen: Survey = task("survey_files")(survey, (folder.study, request.settings, request.as_of))
        if not request.force and (outcome := standing(folder, previous, seen, [])):
            return outcome
        context = Context(seen, previous, folder.work, request.force)
        with prefect_runner(request.dask) as runner:
            products = run_steps(context, runner)
        if not (disturbed := seen.disturbed()):
            return _conclude(folder, context, draft_of(context, products), request)
        notice(f"{disturbed[0]} changed while it was being read. Reading again.")
    raise RunError(
        f"{disturbed[0]} keeps changing while it is read, so nothing was stored. Run again once it is saved."
    )


def _conclude(folder: ResultsFolder, context: Context, draft: Draft, request: Request) -> Outcome:
    previous, seen = context.previous, context.survey
    is_new = (
        request.force
        or previous is None
        or not previous.version().table("fingerprints").equals(draft.table("fingerprints"))
    )
    if is_new:
        working_on("publishing")
        if previous is not None:
            previous.close()
        task("publish")(lambda: publish(folder, draft, request.label), ())
    with Results(folder.study) as results:
        warnings = stale_data(results, seen) + notify.escalations(folder, results, seen.settings)
        working_on("writing the report")
        try:
            task("report")(lambda: write_report(results.version()), ())
        except Exception as error:
            raise RunError(f"Version {results.latest} is stored, but its report is not. {reason(error)}") from error
        memory.settle(folder, results, seen)
        return Outcome(results.latest, is_new, folder.database, folder.report, draft.stages_run, warnings)
