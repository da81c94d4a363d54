"""Wires the steps together. A runner decides where they run: in this thread, or as Prefect tasks."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol

from . import intake, logs, stages
from .graph import STAGES, Stage
from .product import Context, Product
from .progress import working_on


class Runner(Protocol):
    def submit(self, name: str, step: Callable[..., Product], *arguments: Any) -> Any:
        """Start a step. What this returns may be an argument of a later one, which then waits for it."""

    def result(self, handle: Any) -> Product: ...


class InProcess:
    """Runs each step at once."""

    def submit(self, name: str, step: Callable[..., Product], *arguments: Any) -> Product:
        working_on(name)
        return step(*arguments)

    def result(self, handle: Product) -> Product:
        return handle


def run_steps(context: Context, runner: Runner) -> list[Product]:
    """Read the study and run every stage that its sheets allow."""
    handles = [runner.submit("read_sheets", intake.read_sheets, context)]
    makers: dict[str, Any] = {}
    if context.survey.files.logs:
        handles.append(_submit_logs(context, runner))
        makers["defect_counts"] = handles[-1]
    sheets = runner.result(handles[0])
    filled = {name for name, frame in sheets.tables.items() if frame.height}
    makers = dict.fromkeys(filled | sheets.spoilt, handles[0]) | makers
    for stage in STAGES:
        if stage.can_run(makers):
            upstream = {id(makers[name]): makers[name] for name in stage.waits_for if name in makers}
            handles.append(_submit_stage(context, runner, stage, upstream.values()))
            makers |= dict.fromkeys(stage.outputs, handles[-1])
    return [runner.result(handle) for handle in handles]


def _submit_logs(context: Context, runner: Runner) -> Any:
    unchanged = logs.unchanged_logs(context.survey, None if context.force else context.previous)
    parts = [
        runner.submit(
            f"read_logs {files[0]}" + f" and {len(files) - 1} more" * (len(files) > 1), logs.read_logs, context, files
        )
        for files in logs.batches(context.survey, unchanged)
    ]
    return runner.submit("combine_logs", logs.combine_logs, context, unchanged, *parts)


def _submit_stage(context: Context, runner: Runner, stage: Stage, upstream: Iterable[Any]) -> Any:
    handle = runner.submit(stage.name, stages.run_stage, context, stage.name, *upstream)
    if not (stage.in_pieces and (names := list(runner.result(handle).pieces))):
        return handle
    pieces = [runner.submit(f"{stage.name} {name}", stages.run_piece, handle, name) for name in names]
    return runner.submit(f"{stage.name} joined", stages.join_pieces, handle, *pieces)
