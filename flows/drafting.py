"""Puts the steps' products together as a version, or raises all the bad input that they found."""

from dataclasses import replace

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
from .graph import STAGES, Stage
from .product import Context, Product


def draft_of(context: Context, products: list[Product]) -> Draft:
    """The first of the products is the sheets'."""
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
