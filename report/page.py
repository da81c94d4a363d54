"""The HTML report."""

from pathlib import Path

from ..store.results import Version


def write_report(version: Version) -> Path:
    path = version.results.folder.report
    path.write_text("<!doctype html>")
    return path
