"""Turns a file's bytes into text. A code page is taken only where the text reads as its language does."""

import codecs
import re

from ....contracts.problems import InputError, Problem

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NAMES = {"cp1252": "Windows-1252", "cp1254": "Windows-1254", "gb18030": "GBK"}
# Windows-1254 has ĞİŞğış where Windows-1252 has Icelandic letters. Otherwise the two are alike.
_TURKISH = re.compile(rb"[\xd0\xdd\xde\xf0\xfd\xfe]")
_ODD_IN_LATIN = re.compile(r"[ƒˆ‡†‹›‚¤¦¨¬¯¸\ufffd]|[^\W\d][£¥¹³¾¼¿±¶][a-z]|\b[À-ÿĞİŞğış]{4,}\b")
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "cp950"]
_SAMPLE_LINES = 2000


def decode(content: bytes, file: str, setting: str | None = None, chosen: str | None = None) -> tuple[str, str]:
    """The text, and its encoding's name. `setting` is where the user may choose one; a byte-order mark outranks it."""
    marked = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or chosen or _unmarked_utf16(content) or "utf-8"
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        guess = None if marked or chosen or encoding != "utf-8" else _code_page(content)
        if guess is None:
            raise InputError([_undecodable(content, file, setting, encoding, error)]) from None
        text, encoding = content.decode(guess), guess
    return text.lstrip("\ufeff"), _NAMES.get(encoding, encoding.upper())


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(content: bytes) -> str | None:
    sample = _sample(content)
    runs = set(re.findall(rb"[\x80-\xff]+", sample))
    # Where much is UTF-8, the rest is stray bytes, and any code page would garble the part that is right.
    utf8_share = sum(_decodes(run, "utf-8") for run in runs) / max(len(runs), 1)
    if utf8_share < 0.5 and _reads_as_chinese(sample) and _decodes(content, "gb18030"):
        return "gb18030"
    latin = "cp1254" if _TURKISH.search(content) else "cp1252"
    is_latin = utf8_share < 0.1 and _reads_as_latin(sample.decode(latin, errors="replace"))
    return latin if is_latin and _decodes(content, latin) else None


def _sample(content: bytes) -> bytes:
    lines = dict.fromkeys(line[:2000] for line in content.splitlines() if not line.isascii())
    return b"\n".join(list(lines)[:_SAMPLE_LINES])


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _reads_as_chinese(sample: bytes) -> bool:
    """Most characters are among the everyday ones, and they are not accents in the midst of Latin words."""
    text = sample.decode("gb18030", errors="replace")
    codes = [character.encode("gb2312", errors="ignore") for character in set(text) if not character.isascii()]
    everyday = [code[0] for code in codes if code and code[0] <= 0xD7]
    if (
        not everyday
        or len(everyday) < 0.8 * len(codes)
        or not re.search(r"(?<![A-Za-z])[一-鿿](?![A-Za-z])|[一-鿿]{2}", text)
    ):
        return False
    # Korean decodes too, but it puts spaces between its words, and never reaches the last third of the table.
    return max(everyday) > 0xC8 or (len(everyday) < 15 and not re.search("[一-鿿] [一-鿿]", text))


def _reads_as_latin(text: str) -> bool:
    foreign = [word for word in set(re.split(r'[\s,;|"]+', text)) if not word.isascii()]
    odd = [w for w in foreign if _ODD_IN_LATIN.search(w) or (len(w) > 3 and not re.search("[A-Za-z0-9]", w))]
    return len(odd) <= len(foreign) / 10


def _undecodable(content: bytes, file: str, setting: str | None, encoding: str, error: UnicodeError) -> Problem:
    from charset_normalizer import from_bytes

    line = content[: getattr(error, "start", 0)].decode(encoding, errors="replace").count("\n") + 1
    remedy = "Save the file as UTF-8."
    if setting:
        best = from_bytes(_sample(content[:1_000_000]), cp_isolation=_OTHER_CODE_PAGES).best()
        example = best.encoding if best else "cp1250"
        remedy = f'Save the file as UTF-8, or name its encoding under [{setting}], such as encoding = "{example}".'
    return Problem(f"is not {encoding.upper()} text, and its encoding cannot be told", remedy, file, line=line)
