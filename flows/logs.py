"""The steps that read the defect logs. Only new and changed files are parsed."""

import polars as pl

from ..contracts.sheets.line import Defects
from ..contracts.validation import sheet_problems
from ..store import logs, spool
from ..store.fingerprints import frame_digest
from ..store.ledger import Logs
from ..store.results import Results
from ..tasks.findings import flag, gather
from .head_start import parsed
from .product import Context, Product
from .survey import Survey

STEP = "read_logs"
BATCH_BYTES = 48_000_000
BATCH_FILES = 50


def unchanged_logs(survey: Survey, previous: Results | None) -> Product:
    """What the last version knows of the files that need no reading."""
    product = Product(STEP)
    product.tables["logs"] = Logs.blank()
    if previous is not None:
        last = previous.version()
        still_ahead = (pl.col("reread_on") > survey.today).fill_null(True)
        kept = last.table("logs").filter(
            pl.col("reading_key").is_in(list(map(survey.reading_key, survey.files.logs))), still_ahead
        )
        ours = pl.col("source_file").is_in(kept["source_file"].to_list())
        product.tables["logs"] = kept
        product.findings = last.table("findings").filter(ours, pl.col("stage") == STEP)
        product.rejected = last.table("rejected_rows").filter(ours, pl.col("sheet") == "defects")
    return product


def batches(survey: Survey, unchanged: Product) -> list[list[str]]:
    """The files to read, in lots large enough to be worth a task and small enough to share out."""
    known = set(unchanged.tables["logs"]["source_file"])
    lots: list[list[str]] = []
    room = 0
    for file in survey.files.logs:
        if file not in known:
            if room <= 0 or len(lots[-1]) == BATCH_FILES:
                lots.append([])
                room = BATCH_BYTES
            lots[-1].append(file)
            room -= survey.size(file)
    return lots


def read_logs(context: Context, files: list[str]) -> Product:
    survey = context.survey
    read = {file: parsed(survey, file) for file in files}
    product = Product(STEP, (problem for log in read.values() for problem in log.problems))
    product.readings = [reading for log in read.values() for reading in log.readings]
    if not product.problems:
        product.problems = sheet_problems(
            Defects, pl.concat(log.rows.select(list(Defects.specs())) for log in read.values())
        )
    if product.problems:
        product.spoilt = {"defect_counts"}
        return product

    names = {file: spool.identify(log.rows) for file, log in read.items()}
    product.tables["logs"] = Logs.of(
        [
            {
                "source_file": file,
                "log_id": names[file][0],
                "signature": names[file][1],
                "reading_key": survey.reading_key(file),
                "rows_read": log.rows_read,
                "rows_rejected": log.rejected.height,
                "reread_on": log.reread_on,
            }
            for file, log in read.items()
        ]
    )
    product.findings = gather(
        log.findings.with_columns(source_file=pl.lit(file)) for file, log in read.items() if log.findings.height
    )
    product.rejected = pl.concat(log.rejected for log in read.values())
    stored = (
        {row["log_id"] for row in context.previous.rows("select log_id from store.logs")} if context.previous else set()
    )
    if new := [spool.split(log.rows, names[file][0]) for file, log in read.items() if names[file][0] not in stored]:
        product.spools = [context.scratch / survey.reading_key(files[0])]
        spool.spool(new, product.spools[0])
    return product


def combine_logs(context: Context, *parts: Product) -> Product:
    product = Product("combine_logs", (problem for part in parts for problem in part.problems))
    product.readings = [reading for part in parts for reading in part.readings]
    if product.problems:
        product.spoilt = {"defect_counts"}
        return product

    def in_file_order(frames: list[pl.DataFrame]) -> pl.DataFrame:
        return pl.concat(frames).sort(
            pl.col("source_file").cast(pl.Enum(context.survey.files.logs)), maintain_order=True
        )

    product.spools = [spool for part in parts for spool in part.spools]
    stored = context.previous.folder.newest if context.previous else None
    combined = logs.combine(
        in_file_order([part.tables["logs"] for part in parts]), product.spools, stored, context.scratch
    )
    product.tables = vars(combined)
    product.rejected = in_file_order([part.rejected for part in parts])
    own = in_file_order([part.findings for part in parts]).with_columns(stage=pl.lit(STEP))
    product.findings = gather([own, *_account_findings(combined.log_files)])
    # A log's id stands for its rows, so the ids in order stand for all that is made of them.
    product.digests["defect_counts"] = product.fingerprints["sheet:defects"] = frame_digest(combined.logs[["log_id"]])
    return product


def _account_findings(files: pl.DataFrame) -> list[pl.DataFrame]:
    file = "source_file"
    return [
        flag(files.drop_nulls("copy_of"), "copied_log", file, "{} is a copy of {}, and counts once.", file, "copy_of"),
        flag(
            files.filter(pl.col("rows_rejected") > 0),
            "rows_rejected",
            file,
            "{} of the {} rows of {} could not be used: see rejected_rows.",
            *("rows_rejected", "rows_read", file),
        ),
    ]
