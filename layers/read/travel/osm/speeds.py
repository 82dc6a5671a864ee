"""Speeds as people and OpenStreetMap write them, in km/h."""

from __future__ import annotations

import re

_MILE = 1.609344
_KMH_PER = {"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": _MILE, "knots": 1.852, "m/s": 3.6}

#: The limit that a code such as `IT:urban` stands for in most countries, and the exceptions.
_ZONES = {
    "living_street": 20,
    "bicycle_road": 30,
    "urban": 50,
    "rural": 90,
    "trunk": 110,
    "motorway": 130,
    "nsl_restricted": 30 * _MILE,
    "nsl_single": 60 * _MILE,
    "nsl_dual": 70 * _MILE,
}
_NATIONAL_ZONES: dict[str, dict[str, float]] = {
    "living_street": {"de": 7},
    "urban": {"ru": 60},
    "rural": {"at": 100, "de": 100, "ch": 80, "nl": 80, "no": 80},
    "trunk": {"at": 100, "ch": 100, "nl": 100, "pt": 100, "ro": 100},
    "motorway": {"ch": 120, "pt": 120, "ru": 110, "gb": 70 * _MILE, "uk": 70 * _MILE},
}
_WORDS = {"walk": 6.0, "none": 130.0}


def read_speed(text: str) -> float | None:
    """A number with its unit or a zone's code, in lower case. None if it is neither, or is 0."""
    if match := re.fullmatch(r"(\d+(?:[.,]\d+)?) *(\D*)", text):
        return float(match[1].replace(",", ".")) * _KMH_PER.get(match[2], 0) or None
    if match := re.fullmatch(r"([a-z]{2})(?:-\w+)?:(?:zone:?)?(\w+)", text):
        country, zone = match.groups()
        if zone.isdigit():
            return float(zone) * (_MILE if country in ("gb", "uk", "us") else 1) or None
        return _NATIONAL_ZONES.get(zone, {}).get(country, _ZONES.get(zone))
    return None


def read_limit(text: str) -> float | None:
    """A value of `maxspeed`. Of several, the lowest."""
    limits = (
        _WORDS.get(each.strip()) or read_speed(each.strip()) for each in re.split("[;|]", text)
    )
    return min(filter(None, limits), default=None)


def read_hours(text: str) -> float | None:
    """A value of `duration`: minutes, `hh:mm`, `hh:mm:ss` or `PT1H30M`, in lower case."""
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text) / 60 or None
    clock = re.fullmatch(r"(\d+):(\d\d?)(?::(\d\d?))?", text)
    if match := clock or re.fullmatch(r"pt(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?", text):
        return sum(int(each or 0) / 60**place for place, each in enumerate(match.groups())) or None
    return None
