"""Charts with two axes: trends over versions, and fuzzy numbers."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from ..numbers import number
from ..text import width
from .canvas import FONT_SIZE, Canvas, Point, swatch
from .scales import Scale, fitting, whole

HEIGHT = 150
SERIES = ("dot", "square", "triangle", "diamond", "cross")
MEMBERSHIP = Scale([0, 0.5, 1], 0, 1)


def trend_chart(series: Mapping[str, Mapping[int, float]], versions: range) -> tuple[Markup, list[tuple[Markup, str]]]:
    """A line for each series, with a shape of its own, and the legend."""
    values = [value for points in series.values() for value in points.values()]
    counts = all(isinstance(value, int) for value in values) and max(values) < 10
    y_scale = whole(0, int(max(values))) if counts else fitting(values)
    canvas = _framed(whole(versions[0], versions[-1]), "Version", y_scale)
    legend = []
    for place, (shape, (name, points)) in enumerate(zip(SERIES, series.items(), strict=False)):
        style = f"series-{place}"
        canvas.line([(version, points.get(version)) for version in versions], y_scale, style)
        for version, value in points.items():
            tip = f"{name}, version {version}: {number(value)}"
            canvas.mark(canvas.x(version), y_scale.project(value, HEIGHT, 0), shape, style, tip)
        latest = number(points[versions[-1]]) if versions[-1] in points else "no value now"
        legend.append((swatch(shape, style), f"{name}: {latest}"))
    return canvas.svg(), legend


def fuzzy_chart(
    outline: Sequence[Point], crisp: float | None, scale: Scale, axis: str, others: Mapping[str, Sequence[Point]]
) -> Markup:
    """A fuzzy number, filled, with a line at the one number that stands for it. `others` are labelled outlines."""
    canvas = _framed(scale, axis, MEMBERSHIP)
    for label, corners in others.items():
        canvas.line(corners, MEMBERSHIP, "answer")
        canvas.text(canvas.x((corners[1][0] + corners[2][0]) / 2), -8, label, "middle small")
    canvas.line(outline, MEMBERSHIP, "pooled")
    if crisp is not None:
        canvas.path(f"M{canvas.x(crisp)} 0V{HEIGHT}", "rule")
    return canvas.svg()


def _framed(x_scale: Scale, x_name: str, y_scale: Scale) -> Canvas:
    left = round(FONT_SIZE * max(width(y_scale.label(stop)) for stop in y_scale.stops)) + 14
    canvas = Canvas(x_scale, x_name, HEIGHT, left, 28)
    canvas.y_axis(y_scale)
    return canvas
