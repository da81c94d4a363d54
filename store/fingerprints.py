"""Work is identified by its content, never by file times."""

import hashlib
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

PACKAGE = Path(__file__).resolve().parent.parent


def digest(*parts: object) -> str:
    return hashlib.sha256("\0".join(map(str, parts)).encode(errors="backslashreplace")).hexdigest()


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def frame_digest(frame: "pl.DataFrame") -> str:
    """Of the values as text, so that it does not depend on how Polars lays them out."""
    import polars as pl

    text = frame.with_columns(pl.col(pl.Binary).bin.encode("base64"), pl.col(pl.Float64, pl.Int128).cast(pl.String))
    return digest(frame.columns, *(digest(part.write_ndjson()) for part in text.iter_slices(20_000)))


@cache
def method_version() -> str:
    """A digest of the source that reads and computes. Unlike a number kept by hand, it cannot be forgotten."""
    files = sorted(path for layer in ("contracts", "tasks") for path in (PACKAGE / layer).rglob("*.py"))
    return digest(*(path.read_text(encoding="utf-8") for path in files))
