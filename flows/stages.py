"""The steps that run a stage, or take its rows from the store when its fingerprint is there."""

from collections.abc import Callable

import polars as pl

from ..contracts.catalogue import RESULTS
from ..contracts.model import Tables
from ..contracts.problems import InputError
from ..contracts.results.audit import Findings
from ..contracts.validation import checked_result
from ..store.fingerprints import digest, frame_digest, method_version
from .graph import STAGES, TABLES, Stage, parameters
from .product import Context, Product

BY_NAME = {stage.name: stage for stage in STAGES}
READ_BY_STAGES = {name for stage in STAGES for name in stage.inputs}


def run_stage(context: Context, name: str, *upstream: Product) -> Product:
    stage = BY_NAME[name]
    if any(product.spoilt.intersection(stage.waits_for) for product in upstream):
        return Product(name, spoilt=stage.outputs)
    tables = {table: frame for product in upstream for table, frame in product.tables.items() if frame.height}
    if not stage.can_run(tables):
        return Product(name)

    known = {table: value for product in upstream for table, value in product.digests.items()}
    digests = {table: known[table] for table in stage.inputs if table in tables}
    settings = {setting: context.setting(setting) for setting in parameters(stage.function) if setting not in TABLES}
    product = Product(name)
    product.fingerprints[name] = digest(name, method_version(), sorted(digests.items()), settings)
    version = _stored_in(context, name, product.fingerprints[name])
    product.ran = version is None
    if context.previous and version and RESULTS.keys() >= set(stage.outputs):
        earlier = context.previous.version(version)
        product.findings = earlier.table("findings").filter(pl.col("stage") == name)
        return _holding(product, {table: earlier.table(table) for table in stage.outputs})

    frames = {table: TABLES[table].pick(tables.get(table, TABLES[table].blank())) for table in stage.inputs}
    try:
        outcome = stage.function(**frames, **settings)
    except InputError as error:
        return Product(name, error.problems, stage.outputs)
    if stage.in_pieces:
        product.pieces = outcome
        return product
    return _checked(product, stage, [outcome])


def run_piece(planned: Product, name: str) -> Product:
    piece: Callable[[], Tables] = planned.pieces[name]
    product = Product(name)
    try:
        product.tables = piece()
    except InputError as error:
        product.problems = error.problems
    return product


def join_pieces(planned: Product, *pieces: Product) -> Product:
    stage = BY_NAME[planned.name]
    if problems := [problem for piece in pieces for problem in piece.problems]:
        return Product(stage.name, problems, stage.outputs)
    product = Product(stage.name)
    product.fingerprints, product.ran = planned.fingerprints, True
    return _checked(product, stage, [piece.tables for piece in pieces])


def _stored_in(context: Context, name: str, fingerprint: str) -> int | None:
    """The last version that the stage gave this fingerprint's rows to."""
    if context.previous is None or context.force:
        return None
    query = (
        f"select max(_since) as version from store.fingerprints where name = '{name}' and fingerprint = '{fingerprint}'"
    )
    version: int | None = context.previous.rows(query)[0]["version"]
    return version


def _checked(product: Product, stage: Stage, outcomes: list[Tables]) -> Product:
    def joined(name: str) -> pl.DataFrame:
        contract = TABLES[name]
        parts = [contract.pick(outcome[name]) for outcome in outcomes if name in outcome]
        return checked_result(contract, pl.concat(parts or [contract.blank()]))

    product.findings = Findings.pick(
        pl.concat([Findings.blank(), *(o["findings"] for o in outcomes if "findings" in o)])
    )
    return _holding(product, {name: joined(name) for name in stage.outputs})


def _holding(product: Product, tables: Tables) -> Product:
    product.tables = tables
    product.digests = {name: frame_digest(frame) for name, frame in tables.items() if name in READ_BY_STAGES}
    return product
