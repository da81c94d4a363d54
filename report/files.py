"""Puts finished files in place, so that no reader meets half of one."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..contracts.problems import RunError
from ..store.folder import replace_durably

SCRATCH = ".writing-"
ABANDONED_AFTER_SECONDS = 24 * 3600


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all of them are written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(folder)
        with tempfile.TemporaryDirectory(prefix=SCRATCH, dir=folder) as scratch:
            yield Path(scratch)
            for path in sorted(Path(scratch).iterdir()):
                replace_durably(path, folder / path.name)
    except OSError as error:
        raise RunError(
            f"Could not write to {folder}: {error.strerror or error}. Close any program that has its files open, "
            "and check that the disk has room and that you may write there."
        ) from error


def _clear_abandoned(folder: Path) -> None:
    """A killed writer leaves its scratch folder. A recent one may belong to a writer that is still at work."""
    for scratch in folder.glob(f"{SCRATCH}*"):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                shutil.rmtree(scratch)
