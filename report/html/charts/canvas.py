"""A chart's frame and marks. leather draws the axes and lines; the style sheet gives the colours."""

import xml.etree.ElementTree as ET
from collections.abc import Sequence

import leather
from markupsafe import Markup

from ..text import isolated, visible
from .scales import Scale

WIDTH = 560
FONT_SIZE = 11.5
TOP = 14

Point = tuple[float, float | None]

SHAPES = {
    "dot": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "ring": "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
    "square": "m-4-4h8v8h-8z",
    "diamond": "m0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z",
    "triangle": "m0-5l5 9h-10z",
    "cross": "m-4-4l8 8m0-8l-8 8",
    "tick": "m0-9v18",
    "span": "m-8 0h16",
    "bar": "m-7-5h14v10h-14z",
}


def swatch(shape: str, style: str = "") -> Markup:
    """A mark as a legend shows it."""
    return Markup('<svg viewBox="-9 -9 18 18" aria-hidden="true"><path class="{} {}" d="M0 0{}"/></svg>').format(
        shape, style, SHAPES[shape]
    )


class Canvas:
    """A plot with margins around it. Places are in pixels from the plot's top left corner."""

    def __init__(self, x_scale: Scale, x_name: str, height: float, left: float, right: float) -> None:
        self.x_scale, self.width, self.height = x_scale, WIDTH - left - right, height
        self.root = ET.Element("svg", {"class": "plot", "viewBox": f"{-left} {-TOP} {WIDTH} {height + TOP + 44}"})
        self.root.append(leather.Axis().to_svg(self.width, height, x_scale, "bottom"))
        self.text(self.width / 2, height + 36, x_name, "middle axis-name")

    def x(self, value: float) -> float:
        return self.x_scale.project(value, 0, self.width)

    def y_axis(self, scale: Scale) -> None:
        self.root.append(leather.Axis().to_svg(self.width, self.height, scale, "left"))

    def line(self, points: Sequence[Point], y_scale: Scale, style: str) -> None:
        """It breaks where a value is missing."""
        series = leather.Series([(float(x), None if y is None else float(y)) for x, y in points])
        drawn = leather.Line("currentColor").to_svg(self.width, self.height, self.x_scale, y_scale, series, None)
        drawn.set("class", f"curve {style}")
        self.root.append(drawn)

    def path(self, outline: str, style: str, tip: str = "") -> None:
        _explained(ET.SubElement(self.root, "path", {"class": style, "d": outline}), tip)

    def mark(self, x: float, y: float, shape: str, style: str = "", tip: str = "") -> None:
        self.path(f"M{x} {y}{SHAPES[shape]}", f"{shape} {style}", tip)

    def text(self, x: float, y: float, words: str, style: str = "", tip: str = "") -> None:
        element = ET.SubElement(self.root, "text", {"class": style, "x": f"{x:.1f}", "y": f"{y:.1f}", "dy": ".35em"})
        element.text = isolated(visible(words))
        _explained(element, tip)

    def svg(self) -> Markup:
        return Markup(ET.tostring(self.root, encoding="unicode"))


def _explained(element: ET.Element, tip: str) -> None:
    if tip:
        ET.SubElement(element, "title").text = isolated(visible(tip))
