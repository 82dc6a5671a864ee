"""Longitude and latitude as people write them."""

from __future__ import annotations

import math
import re
from typing import Any

from .values import read_plain

_PART = r"(\d{1,3}(?:[.,]\d{1,20})?)"
_ANGLE = re.compile(
    rf"([nsewo-]?) ?{_PART} ?(?:[°ºo˚d: ] ?"
    rf"(?:{_PART} ?(?:['′’´m: ] ?(?:{_PART} ?(?:[\"″”]|'')?)?)?)?)?"
    r" ?([nsewo]?)"
)
#: O is oeste.
_NEGATIVE = "-", "s", "w", "o"
_LONGEST = 60


def read_angle(value: Any, hemispheres: str = "nsewo") -> float | None:
    """Degrees from `-25.3`, `25°18'00"S`, `S 25 18.0` or `-25:18:00`; None if it is no angle.

    `hemispheres` are the letters that it may have.
    """
    number = read_plain(value)
    if number is not None:
        return number if math.isfinite(number) else None
    text = " ".join(str(value).lower().replace("−", "-").removeprefix("+").split())
    # After minutes marked with m, an s marks the seconds, and is not south.
    text = re.sub(r"(?<=m)( ?[\d.,]{1,30} ?)s", r'\1"', text)
    # A last o is the hemisphere, and not a degree sign.
    text = f"{text[:-1].rstrip()} w" if text.endswith("o") else text
    match = _ANGLE.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None:
        return None
    before, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    given = [part for part in parts if part]
    letters = (before + after).replace("-", "")
    contradicts = before == "-" and after not in ("", *_NEGATIVE)
    if contradicts or len(letters) > 1 or letters not in hemispheres:
        return None
    if max(minutes, seconds) >= 60 or not all(part.isdigit() for part in given[:-1]):
        return None
    sign = -1 if before in _NEGATIVE or after in _NEGATIVE else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)
