"""Runs a user's SQL on a version, read-only."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import duckdb

from ..contracts.problems import InputError, Problem
from .results import Version

BATCH_ROWS = 10_000
# The database is attached read-only in any case: this is for a clear message. A PIVOT is of the kind MULTI.
READING = {"SELECT", "MULTI", "EXPLAIN", "PRAGMA", "CALL"}
PREPARING = {"CREATE", "SET", "VARIABLE_SET"}
"""May come before the query. What they make lasts only as long as the command."""


@contextmanager
def query(version: Version, sql: str) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """The result's column names, and its rows as they are fetched."""
    with version.cursor() as cursor:
        try:
            kinds = [statement.type.name for statement in cursor.extract_statements(sql)]
            if not kinds or kinds[-1] not in READING or not PREPARING.issuperset(kinds[:-1]):
                remedy = "Give one SELECT. The results change only through the sheets and `riskloom run`."
                raise InputError([Problem("is not a query that only reads", remedy, column="QUERY", value=sql)])
            cursor.execute(sql)
            batches = iter(lambda: cursor.fetchmany(BATCH_ROWS), [])
            yield [column[0] for column in cursor.description], (row for batch in batches for row in batch)
        except duckdb.Error as error:
            fault = " ".join(str(error).split("\n\nLINE")[0].split()).rstrip(".")
            remedy = "`show tables` lists the tables, and `describe TABLE` a table's columns."
            raise InputError([Problem(fault, remedy, column="QUERY")]) from None
