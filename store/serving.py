"""The copy of the database that SQL clients open.

`results.duckdb` is a link to a copy that is named for its version. A client that has it open, even for writing, keeps
that copy and its own write-ahead log, and the link moves on. Where there are no links it is the copy itself.
"""

import shutil
from datetime import datetime
from pathlib import Path

from ..contracts.problems import RunError
from .database import attach_for_reading, connect
from .folder import ResultsFolder, replace_durably

HEADER_BYTES = 3 * 4096
"""DuckDB's three headers. Every checkpoint changes one of them."""


def prepare_copy(folder: ResultsFolder, database: Path) -> Path:
    return Path(shutil.copyfile(database, folder.work / "served.duckdb"))


def serve(folder: ResultsFolder, copy: Path, version: int) -> None:
    target = folder.private / f"v{version}-{datetime.now():%Y%m%d%H%M%S%f}.duckdb"
    link = folder.work / "link"
    try:
        link.symlink_to(target.relative_to(folder.path))
    except OSError:
        link = copy
    else:
        replace_durably(copy, target)
    _log_of(folder.database).unlink(missing_ok=True)
    try:
        replace_durably(link, folder.database)
    except PermissionError:
        raise RunError(
            f"Version {version} is stored, but a program holds {folder.database} open and this system does not let it "
            "be replaced. Close it and run again; `riskloom sql` already sees the new version."
        ) from None
    clear_old_copies(folder)


def clear_old_copies(folder: ResultsFolder) -> None:
    current = folder.database.resolve().name
    for path in folder.private.glob("v*.duckdb*"):
        if not path.name.startswith(current):
            try:
                path.unlink()
            except PermissionError:  # Still open on Windows: a later run takes it.
                continue


def is_served(folder: ResultsFolder) -> bool:
    """Whether clients see the master's content, and nothing that one of them wrote."""
    logs = (_log_of(folder.database), _log_of(folder.database.resolve()))
    return (
        folder.database.is_file()
        and _header(folder.database) == _header(folder.master)
        and not any(log.is_file() and log.stat().st_size for log in logs)
    )


def restore(folder: ResultsFolder, version: int) -> str | None:
    """Make the served copy the master's again. A copy that someone changed is kept, and the notice says where."""
    if not folder.master.is_file():
        replace_durably(prepare_copy(folder, folder.database), folder.master)
    notice = None
    if not is_served(folder):
        if folder.database.is_file() and not _is_left_behind(folder, version):
            notice = _keep_edited(folder)
        serve(folder, prepare_copy(folder, folder.master), version)
    clear_old_copies(folder)
    return notice


def _is_left_behind(folder: ResultsFolder, version: int) -> bool:
    """A run that was killed between its two renames leaves the link at an earlier version."""
    name = folder.database.resolve().name
    return folder.database.is_symlink() and not name.startswith(f"v{version}-")


def _keep_edited(folder: ResultsFolder) -> str:
    kept = folder.work / "edited.duckdb"
    shutil.copyfile(folder.database, kept)
    try:
        with connect() as connection:
            attach_for_reading(connection, kept)  # Refuses a newer format, which must not be replaced.
    except RunError:
        pass
    kept = kept.replace(folder.path / f"edited-{datetime.now():%Y%m%d-%H%M%S}.duckdb")
    for log in (_log_of(folder.database), _log_of(folder.database.resolve())):
        if log.is_file():
            shutil.copyfile(log, _log_of(kept))
    return (
        f"{folder.database.name} was changed outside riskloom. It is restored, and the changed file is kept as {kept}."
    )


def _log_of(database: Path) -> Path:
    return database.with_name(database.name + ".wal")


def _header(database: Path) -> tuple[int, bytes]:
    with database.open("rb") as file:
        return database.stat().st_size, file.read(HEADER_BYTES)
