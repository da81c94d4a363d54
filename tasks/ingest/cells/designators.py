"""Reference designators, as CAD tools list them: R1, R2; C1-C4; U1 U2."""

import re
from collections.abc import Sequence

from .distinct import Unreadable

_LONGEST_RANGE = 10_000
_ONE = r"[A-Za-z_$#]{1,10}\d{1,6}(?:[A-Za-z]|[._]\w{1,8})?"
_NUMBERED = re.compile(rf"{_ONE}|[A-Za-z]{{1,10}}\?")
_NAMED = re.compile(r"[A-Z0-9_+$#./-]{1,24}")
_DASH = re.compile(r"(?<=\d) ?(?:[-–—~…]|\.{2,3}|\bto\b|\bthru\b) ?(?=[A-Za-z]{0,10}\d)")
_RANGE = re.compile(r"(\w{0,10}?[A-Za-z_])(\d{1,6})-(\1)?(\d{1,6})")


def looks_like_designators(cells: Sequence[str]) -> bool:
    first = (re.split(r"[,;\s~–-]", cell, maxsplit=1)[0] for cell in cells)
    return bool(cells) and sum(bool(_NUMBERED.fullmatch(token)) for token in first) >= len(cells) / 2


def designators(text: str, is_list: bool) -> list[str]:
    """The parts that a cell names. Unless its column is known to list them, a cell may well be one part's name."""
    listed = re.sub(rf"(?<=\d) ?[/+&] ?(?={_ONE}\b)", ",", text) if is_list else text
    tokens = [token for token in re.split(r"[,;，、\s]+", _DASH.sub("-", listed)) if token]
    # LED_R LED_G is a list without them too, where POWER SWITCH is one name.
    has_commas = bool(re.search("[,;，、]", text)) or all(re.search(r"[_\d]", token) for token in tokens)
    found: list[str] = []
    for token in tokens:
        span = _RANGE.fullmatch(token)
        if span and int(span[2]) < int(span[4]) <= int(span[2]) + _LONGEST_RANGE and len(found) < 10 * _LONGEST_RANGE:
            if not span[3] and not is_list:
                raise Unreadable("could be one part or a range of them", "Give its quantity.")
            found += [f"{span[1]}{number}" for number in range(int(span[2]), int(span[4]) + 1)]
        elif (span and span[3]) or (is_list and re.fullmatch(f"{_ONE}-{_ONE}", token)):
            raise Unreadable("has a range that cannot be counted", "Write it as C1-C4, or give the quantity.")
        elif _NUMBERED.fullmatch(token) or (
            is_list and has_commas and (_NAMED.fullmatch(token) or " " not in text.replace(", ", ","))
        ):
            found.append(token)
        elif len(tokens) > 1 and is_list and sum(bool(_NUMBERED.fullmatch(other)) for other in tokens) > 1:
            raise Unreadable("is not a list of designators that can be counted", "Give the quantity.")
        else:
            return [text]
    return found or [text]
