"""The files of a study's results folder."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout


@dataclass(frozen=True)
class ResultsFolder:
    """Clients open `database`, a copy. Only riskloom opens `master`, so no client can block a run or harm a version."""

    study: Path

    @property
    def path(self) -> Path:
        return self.study / "results"

    @property
    def database(self) -> Path:
        return self.path / "results.duckdb"

    @property
    def report(self) -> Path:
        return self.path / "report.html"

    @property
    def export(self) -> Path:
        return self.path / "export"

    @property
    def private(self) -> Path:
        return self.path / ".store"

    @property
    def master(self) -> Path:
        return self.private / "master.duckdb"

    @property
    def work(self) -> Path:
        """A run's scratch space, on the same disk as the results so that publishing is a rename."""
        return self.private / "work"

    @property
    def newest(self) -> Path | None:
        """The file that holds the versions. A results.duckdb that was copied here alone is as good as the master."""
        return next((path for path in (self.master, self.database) if path.is_file()), None)

    @contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        """One writer at a time. The system frees a killed run's lock, and the next run clears its scratch space."""
        self.private.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.private / "lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire()
        try:
            shutil.rmtree(self.work, ignore_errors=True)
            self.work.mkdir(exist_ok=True)
            yield
        finally:
            shutil.rmtree(self.work, ignore_errors=True)
            lock.release()


def replace_durably(source: Path, target: Path) -> None:
    """An atomic rename that also survives a power cut."""
    if not source.is_symlink():
        with source.open("rb+") as file:
            os.fsync(file.fileno())
    source.replace(target)
    if os.name == "posix":
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
