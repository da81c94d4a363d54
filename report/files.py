"""Puts finished files in place, so that no reader meets half of one."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..contracts.problems import RunError
from ..store.folder import replace_durably


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all of them are written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as scratch:
            yield Path(scratch)
            for path in sorted(Path(scratch).iterdir()):
                replace_durably(path, folder / path.name)
    except OSError as error:
        raise RunError(
            f"Could not write to {folder}: {error.strerror or error}. Close any program that has its files open, "
            "and check that the disk has room and that you may write there."
        ) from error
