"""Starts a study, from an example or from templates that the contracts write."""

import csv
import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from textwrap import wrap

from ..contracts.names import suggest
from ..contracts.problems import InputError, Problem
from ..contracts.settings import Settings
from ..contracts.sheets import SHEETS
from .dictionary import Setting, all_settings, typed_columns, value_rule

EXAMPLES = Path(__file__).resolve().parent.parent / "data"
# Columns that would audit a spreadsheet's own results, or that are an alternative to another, would only confuse.
LEFT_OUT = {
    "parts": ("total_rate_fit", "probability_number"),
    "assemblies": ("failure_rate_fit", "probability_number"),
    "failure_modes": ("mode_rate_fit", "severity_number", "criticality_number"),
    "defects": ("period_start", "period_end"),
    "fmea": ("rpn", "rpn_after", "action_priority"),
}


def examples() -> list[str]:
    return sorted(path.parent.name for path in EXAMPLES.glob("*/study.toml"))


def start_study(folder: Path, example: str | None) -> None:
    if example is not None and example not in examples():
        remedy = suggest(example, examples(), f"The examples are {', '.join(examples())}.")
        raise InputError([Problem("is not an example", remedy, column="--from", value=example)])
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        remedy = "Name a new or empty folder. One that already holds your sheets needs no init: try `riskloom check`."
        raise InputError([Problem("is not empty, and nothing in it was touched", remedy, file=str(folder))])
    folder.mkdir(parents=True, exist_ok=True)
    if example is None:
        _write_templates(folder)
        return
    # File by file, since an installed package's read-only modes must not come along.
    for path in sorted((EXAMPLES / example).rglob("*")):
        within = path.relative_to(EXAMPLES / example)
        if path.is_file() and within.parts[0] != "results":
            (folder / within).parent.mkdir(exist_ok=True)
            shutil.copyfile(path, folder / within)


def _write_templates(folder: Path) -> None:
    (folder / "study.toml").write_text("\n".join(_settings(folder.resolve().name)) + "\n", encoding="utf-8")
    (folder / "defects").mkdir()
    for name, sheet in SHEETS.items():
        if columns := [spec for spec in typed_columns(sheet) if spec.name not in LEFT_OUT.get(name, ())]:
            notes = [
                f"# {spec.name}{' (needed)' * spec.required}: {spec.description} {value_rule(spec)}" for spec in columns
            ]
            path = folder / ("defects/log.csv" if name == "defects" else f"{name}.csv")
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                lines = [[note.strip()] for note in (f"# {sheet.comment()}", *notes)]
                csv.writer(file).writerows([*lines, [spec.name for spec in columns]])


def _settings(name: str) -> Iterator[str]:
    yield "# Every setting is optional. A commented line shows the default, where there is one."
    yield f"name = {json.dumps(name, ensure_ascii=False)}"
    section = ""
    for setting in all_settings(Settings):
        table, _, key = setting.key.rpartition(".")
        if key == "name" or table.startswith("sheets"):
            continue
        if table != section:
            yield f"\n{'# ' * (table == 'grey.weights')}[{table}]"
            section = table
        yield from _commented(setting, key)


def _commented(setting: Setting, key: str) -> Iterator[str]:
    yield from (f"# {line}" for line in wrap(setting.description, 110))
    yield f"# {key} = {setting.default or '…'}"
