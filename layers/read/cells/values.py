"""What people type into cells: numbers as text, yes and no, ids, and words in any spelling."""

from __future__ import annotations

import math
import re
import unicodedata
from enum import IntEnum
from typing import Any


class NumberFormat(IntEnum):
    DETECT = 0
    POINT = 1
    COMMA = 2


_BLANKS = frozenset(["", "null", "n/a", "na", "#n/a", "-"])
_YES = frozenset(["true", "t", "yes", "y", "si", "s", "verdadero", "v", "x"])
_NO = frozenset(["false", "f", "no", "n", "falso"])
_CURRENCY = re.compile(r"^(?:US\$|R\$|Bs\.?|Gs\.?|USD|EUR|PYG|CHF)|(?:USD|EUR|PYG|CHF)$|[$€£¥₲₡]")
_SPACES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_NUMBER = (
    r"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?"
)
_PATTERNS = {
    NumberFormat.POINT: re.compile(_NUMBER.format(group=",", mark=r"\.")),
    NumberFormat.COMMA: re.compile(_NUMBER.format(group=r"\.", mark=",")),
}


def folded(text: object) -> str:
    """Lower case, without accents or padding, for comparing words."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().replace("_", " "))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in _BLANKS)


def read_number(text: str, style: NumberFormat) -> float | None:
    """The number that a text is in one format, or None if it is not one."""
    text = _SPACES.sub("", _CURRENCY.sub("", text.strip().replace("−", "-")).strip())
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return math.nan
    if not _PATTERNS[style].fullmatch(text):
        return None
    if style == NumberFormat.POINT:
        return float(text.replace(",", ""))
    return float(text.replace(".", "").replace(",", "."))


def read_plain(value: Any) -> float | None:
    """A number that never has thousands marks, such as a coordinate or a weight."""
    if isinstance(value, str) and "_" in value:  # which Python alone allows in a number
        return None
    try:
        return float(value.replace(",", ".").replace("−", "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return None


def read_flag(value: Any) -> bool | None:
    """Yes or no, or None if the value says neither."""
    number = read_plain(value)
    if number in (0, 1):
        return bool(number)
    word = folded(value)
    return True if word in _YES else False if word in _NO else None


def id_key(value: Any) -> str:
    """One text for the spellings of an id: 7, 7.0, "7" and "7.0". Leading zeros are kept."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = unicodedata.normalize("NFC", str(value).strip())
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def loose_id_key(value: Any) -> str:
    """The id as a number, where it is one: what is left of "007" once a program has read it."""
    key = id_key(value)
    if not re.fullmatch(r"\d+(\.\d+)?", key):
        return key
    return (key.rstrip("0").rstrip(".") if "." in key else key).lstrip("0")
