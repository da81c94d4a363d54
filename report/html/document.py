"""Sets the sections as one page, with its styles and scripts inside it."""

import base64
import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from ...store.results import Version
from .blocks import Block
from .numbers import typeset
from .sections import attention, experts, fault_trees, fmeca, line, rates, record, safety, trends, worksheet
from .text import breakable, isolated, visible

HERE = Path(__file__).parent
STYLES = ("page", "tables", "charts", "trees", "print")
SCRIPTS = ("tables", "folding", "sheets", "start")

SECTIONS: dict[str, tuple[str, Callable[[Version], Iterable[Block]]]] = {
    "attention": ("What needs attention", attention.blocks),
    "trends": ("Trends", trends.blocks),
    "line": ("Line risk", line.blocks),
    "worksheet": ("Process FMEA", worksheet.blocks),
    "rates": ("Failure rates", rates.blocks),
    "fmeca": ("FMECA", fmeca.blocks),
    "experts": ("Experts", experts.blocks),
    "trees": ("Fault trees", fault_trees.blocks),
    "safety": ("Safety levels", safety.blocks),
    "record": ("Record", record.blocks),
}
"""By anchor, each section's title and what fills it. One with no blocks is left out."""


class Section(NamedTuple):
    anchor: str
    title: str
    blocks: list[Block]


def render(version: Version) -> str:
    sections = [Section(anchor, title, list(fill(version))) for anchor, (title, fill) in SECTIONS.items()]
    script = _assets(SCRIPTS, "js")
    return _template().render(
        settings=version.settings,
        facts=version.facts,
        latest=version.results.latest,
        sections=[section for section in sections if section.blocks],
        style=_assets(STYLES, "css"),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.filters |= {"breakable": breakable, "isolated": isolated, "typeset": typeset}
    return environment.get_template("page.html")


@cache
def _assets(names: tuple[str, ...], suffix: str) -> Markup:
    return Markup("\n".join((HERE / "assets" / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names))
