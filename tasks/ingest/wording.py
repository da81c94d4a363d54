"""Loose matching of headers and fixed words. Names in the data match more strictly, by `fold`."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache

_LETTERS = str.maketrans({"ı": "i", "ß": "ss", "−": "-", "–": "-", "—": "-"})
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴-⁹]+")
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case, with no accents, and with the digits of every script as 0 to 9."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", _SUPERSCRIPT.sub(r"^\g<0>", text)).lower().translate(_LETTERS)
    return "".join(str(unicodedata.decimal(c, c)) for c in letters if not unicodedata.combining(c))


def words(text: str) -> list[str]:
    return _WORD.findall(plain(text))


def key(text: str) -> str:
    """The letters and digits alone. A sign with neither, such as #, is its own key."""
    return "".join(words(text)) or text.strip()


def listed(spellings: str) -> list[str]:
    return [spelling.strip() for spelling in spellings.split(",") if spelling.strip()]


@cache
def keys(spellings: str) -> frozenset[str]:
    return frozenset(map(key, listed(spellings)))


def meanings(table: Mapping[str, str]) -> dict[str, str]:
    """Each value of a table of spellings, by its own key and by those of its spellings."""
    return {spelling: value for value, spellings in table.items() for spelling in (key(value), *keys(spellings))}
