"""Sorts a study's files into sheets, logs and the rest, without reading their tables."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from ...contracts.headers import HEADERS
from ...contracts.problems import InputError
from ...contracts.settings import Settings
from .wording import key

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
LOG_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".parquet")
_SILENT = re.compile(r"(?i)[.~].*|(readme|licen[cs]e|notice|copying)([._ -].*)?|thumbs\.db|desktop\.ini|__\w+(\.py)?")
_NOT_INPUTS = ("results", "expected", "study.toml")
_SHEET_NAMES = {key(name): name for name in HEADERS}


@dataclass(frozen=True)
class StudyFiles:
    """Paths within the study's folder, in natural name order. A workbook may be both a sheet and a log."""

    sheets: list[str]
    logs: list[str]
    others: list[str]


def study_files(folder: Path, settings: Settings) -> StudyFiles:
    files = list(_walk(folder))
    named = {name: named_files(folder, options.file, files) for name, options in settings.sheets.items()}
    named_logs = named.pop("defects", [])
    named_sheets = {file for found in named.values() for file in found}
    logs = {*named_logs, *(file for file in files if file not in named_sheets and _is_log(folder, file, settings))}
    logs |= {file for file in named_sheets if is_workbook(file) and _is_log(folder, file, settings)}
    sheets = named_sheets | {file for file in files if _holds_sheets(file)}
    return StudyFiles(in_name_order(sheets), in_name_order(logs), in_name_order(set(files) - sheets - logs))


def sheet_named(name: str) -> str | None:
    """The sheet that a tab's name, or a file's without its suffix, stands for."""
    return _SHEET_NAMES.get(key(name))


def named_files(folder: Path, pattern: str | None, files: Iterable[str]) -> list[str]:
    """The files that a `file` setting names: one file, or those that match its `*`."""
    if pattern is None:
        return []
    path = PurePosixPath(pattern.replace("\\", "/")).as_posix()
    with suppress(OSError, ValueError):
        if (folder / path).is_file():
            return [path]
    return [file for file in files if fnmatchcase(file.casefold(), path.casefold())]


def in_name_order(files: Iterable[str]) -> list[str]:
    """Numbers sort by size, so that export_2 comes before export_10."""

    def order(file: str) -> tuple[list[str | int], str]:
        stem = os.path.splitext(file)[0].casefold()  # noqa: PTH122 - the folder must stay in the name
        return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"(\d+)", stem))], file

    return sorted(files, key=order)


def is_workbook(file: str) -> bool:
    return file.lower().endswith(WORKBOOK_SUFFIXES)


def is_tree(file: str) -> bool:
    return file.lower().startswith("trees/") and file.lower().endswith(".xml")


def _walk(folder: Path, within: str = "") -> Iterator[str]:
    try:
        entries = [entry for entry in os.scandir(folder / within) if not _SILENT.fullmatch(entry.name)]
    except OSError:
        # A folder that cannot be listed stands for its files, so that reading it fails in words.
        entries = []
        yield from [within] if within else []
    for entry in entries:
        if not within and entry.name.lower() in _NOT_INPUTS:
            continue
        if entry.is_dir(follow_symlinks=not within):
            yield from _walk(folder, f"{within}{entry.name}/")
        else:
            yield within + entry.name


def _holds_sheets(file: str) -> bool:
    if "/" in file:
        return is_tree(file)
    name = sheet_named(PurePosixPath(file).stem)
    return is_workbook(file) or (name not in (None, "defects") and file.lower().endswith(TEXT_SUFFIXES))


def _is_log(folder: Path, file: str, settings: Settings) -> bool:
    if not file.lower().endswith((*LOG_SUFFIXES, "/")):
        return False
    if "/" in file:
        return file.lower().startswith("defects/")
    if sheet_named(PurePosixPath(file).stem) == "defects":
        return True
    options = settings.sheets.get("defects")
    return is_workbook(file) and _has_tab(folder, file, options.sheet if options and options.sheet else "defects")


def _has_tab(folder: Path, file: str, name: str) -> bool:
    from .files.workbook import open_workbook

    try:
        return key(name) in map(key, open_workbook(folder, file).tabs)
    except InputError:
        return False  # Reading the sheets reports it.
