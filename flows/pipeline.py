"""Wires the steps together. A runner decides where they run: in this thread, or as Prefect tasks."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Protocol

import polars as pl

from ..contracts.catalogue import RESULTS
from ..contracts.model import Tables
from ..contracts.problems import InputError, Problem
from ..contracts.results.audit import Findings, InputFiles
from ..contracts.validation import checked_result
from ..store.draft import Draft
from ..store.fingerprints import digest, frame_digest
from ..store.ledger import Fingerprints
from ..tasks.findings import finding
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
    makers |= dict.fromkeys(
        [*(name for name, frame in sheets.tables.items() if frame.height), *sheets.spoilt - makers.keys()], handles[0]
    )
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


def draft_of(context: Context, products: list[Product]) -> Draft:
    """The version that the steps make together. If any found bad input, all of it is raised here."""
    survey = context.survey
    if problems := [*survey.problems, *_problems(products)]:
        raise InputError(problems)
    fingerprints = {name: value for product in products for name, value in product.fingerprints.items()}
    ran = [stage for stage in STAGES if stage.name in fingerprints]
    if not ran:
        raise InputError([_nothing_to_do(context, products)])

    tables: Tables = {name: frame for product in products for name, frame in product.tables.items()}
    findings = [product.findings.with_columns(pl.col("stage").fill_null(product.name)) for product in products]
    tables["findings"] = checked_result(Findings, pl.concat([*findings, _idle_sheets(products[0], ran)]))
    tables["rejected_rows"] = checked_result(
        RESULTS["rejected_rows"], pl.concat(product.rejected for product in products)
    )
    tables["input_files"] = InputFiles.of(
        [{"source_file": file, "sha256": value} for file, value in survey.hashes.items()]
    )
    fingerprints["study"] = digest(
        survey.settings.name, frame_digest(tables["findings"]), frame_digest(tables["rejected_rows"])
    )
    tables["fingerprints"] = Fingerprints.of(
        [{"name": name, "fingerprint": value} for name, value in fingerprints.items()]
    )
    newest = tables["log_files"].select(pl.max("last_date")).item() if "log_files" in tables else None
    return Draft(
        tables,
        spools=[spool for product in products for spool in product.spools],
        settings=survey.settings.model_dump(mode="json"),
        as_of=survey.as_of or newest,
        stages_run=[product.name for product in products if product.ran],
    )


def _problems(products: list[Product]) -> list[Problem]:
    """In the order of their places, each with its column under the header that the user wrote."""
    headers = {(r.file, r.tab): r.columns for product in products for r in product.readings}
    problems = (
        replace(p, column=headers.get((p.file or "", p.tab), {}).get(p.column or "", p.column))
        for product in products
        for p in product.problems
    )
    return sorted(problems, key=lambda p: (p.file or "", p.tab or "", p.row or p.line or 0))


def _idle_sheets(sheets: Product, ran: list[Stage]) -> pl.DataFrame:
    read = {name for stage in ran for name in stage.inputs}
    rows = []
    for name, frame in sheets.tables.items():
        if frame.height and name not in read:
            user = next(stage for stage in STAGES if name in stage.inputs)
            message = f"The {name} sheet is not used, since the study has nothing for the stage {user.name} to work on."
            rows.append(finding("sheet_not_used", name, message, frame.row(0, named=True)) | {"stage": sheets.name})
    return Findings.of(rows)


def _nothing_to_do(context: Context, products: list[Product]) -> Problem:
    unused = products[0].findings.filter(pl.col("rule").str.contains("not_used|unused"))
    hints = " ".join(unused["message"].head(5))
    remedy = f"Add rows to a sheet such as parts, fmea, gates or opinions, or put a log in defects/. {hints}".strip()
    return Problem("has nothing to compute", remedy, file=str(context.survey.study))
