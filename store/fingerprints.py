"""Work is identified by its content, never by file times."""

import hashlib
from functools import cache
from io import BytesIO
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

    lists = pl.selectors.list().cast(pl.List(pl.String)).list.join("\x1f")
    text = BytesIO()
    frame.with_columns(pl.col(pl.Binary).bin.encode("base64"), lists).write_csv(text)
    return hashlib.sha256(text.getbuffer()).hexdigest()


@cache
def method_version() -> str:
    """A digest of the source that reads and computes. Unlike a number kept by hand, it cannot be forgotten."""
    files = sorted(path for layer in ("contracts", "tasks") for path in (PACKAGE / layer).rglob("*.py"))
    return digest(*(path.read_text(encoding="utf-8") for path in files))
