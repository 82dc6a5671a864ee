"""The direction in which all vehicles travel each line, from a field or from its tags."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from ....core.messages import examples, tr
from ....core.travel.streets.network import BACKWARD, BOTH, CLOSED, FORWARD
from ..cells.values import folded
from .osm import profiles
from .osm.profiles import PROFILES
from .osm.tags import TagPairs, Tags
from .request import TravelMode, TravelRequest

_TWO_WAY = "no", "false", "0", "n", "b", "both", "reversible", "alternating"


def general_directions(
    request: TravelRequest, tags: Tags, rows: Sequence[tuple[str, TagPairs]], is_prepared: bool
) -> np.ndarray:
    """For all vehicles. With no mode, a field must be named, unless the tags are packed."""
    name = request.direction_field or ("oneway" if is_prepared else "")
    mode = request.travel_mode
    if name:
        named = _field_directions(request, tags, name)
        implied = cache(lambda kind, pairs: profiles.implied_direction(kind, dict(pairs)))
        if mode == TravelMode.AS_GIVEN:
            rows = [("", pairs) for _, pairs in rows]
        return np.array([implied(*row) if way is None else way for way, row in zip(named, rows)])
    if mode in PROFILES or (mode == TravelMode.NOT_STATED and tags.are_packed):
        tagged = cache(lambda kind, pairs: profiles.tagged_direction(kind, dict(pairs)))
        direction = np.array([tagged(*row) for row in rows])
        if _is_esri(tags["oneway"]):
            direction[np.array(tags["oneway"]) == "n"] = CLOSED
        return direction
    if likely := tags.field_of("oneway"):
        note = tr(
            "All roads are taken as two-way. Set DIRECTION_FIELD to “{field}” to heed "
            "one-way streets."
        )
        tags.table.reading.log.info(note.format(field=likely))
    return np.full(len(rows), BOTH)


def _is_esri(values: Sequence[str]) -> bool:
    """In a field of FT and TF, N is a road that is closed."""
    return not {"ft", "tf"}.isdisjoint(values)


def _field_directions(request: TravelRequest, tags: Tags, name: str) -> list[int | None]:
    """None where the field is empty."""
    values = tags.named(name)
    known = dict.fromkeys(_TWO_WAY, BOTH)
    if _is_esri(values):
        known["n"] = CLOSED
    for words, way in ((request.forward_values, FORWARD), (request.backward_values, BACKWARD)):
        known.update({folded(word): way for word in re.split("[;,]", words)})
    ways = {each: known.get(folded(each)) for each in set(values) if each}
    if strange := [each for each in values if ways.get(each, BOTH) is None]:
        note = tr(
            "{count} road(s) are taken as two-way, since these values are not known: {values}."
        )
        listed = examples(dict.fromkeys(strange))
        tags.table.warn(name, note.format(count=len(strange), values=listed))
    return [(ways[each] or BOTH) if each else None for each in values]
