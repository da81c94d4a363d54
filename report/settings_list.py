"""A version's settings, one a line."""

import json

from ..store.results import Row


def listed_settings(settings: Row, prefix: str = "") -> list[tuple[str, str]]:
    """Those that have a value. A table of plain values, such as the stations' ratings, stays on one line."""
    lines = []
    for key, value in settings.items():
        if isinstance(value, dict) and (not prefix or any(isinstance(inner, dict) for inner in value.values())):
            lines += listed_settings(value, f"{prefix}{key}.")
        elif text := _text(value):
            lines.append((prefix + key, text))
    return lines


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {text}" for key, inner in value.items() if (text := _text(inner)))
    return "" if value in (None, []) else json.dumps(value, ensure_ascii=False).removesuffix(".0")
