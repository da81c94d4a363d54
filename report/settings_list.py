"""A version's settings, one a line, as study.toml would give them."""

import json

from ..store.results import Row


def listed_settings(settings: Row, prefix: str = "") -> list[tuple[str, str]]:
    """Those that have a value. A table of plain values, such as the stations' ratings, stays on one line."""
    lines = []
    for key, value in settings.items():
        if isinstance(value, dict) and (not prefix or any(isinstance(inner, dict) for inner in value.values())):
            lines += listed_settings(value, f"{prefix}{key}.")
        elif value not in (None, {}, []):
            lines.append((prefix + key, json.dumps(value, ensure_ascii=False)))
    return lines
