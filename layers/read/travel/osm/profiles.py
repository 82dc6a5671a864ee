"""What OpenStreetMap's tags mean to a car, a bicycle and a walker.

Access and direction follow the wiki's pages on `access`, `oneway` and default access restrictions.
The speeds are estimates for a planner to edit.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from .....core.travel.streets.network import AFLOAT, BACKWARD, BOTH, CLOSED, FORWARD, GROUND
from ..request import TravelMode
from .speeds import read_limit

WayTags = Mapping[str, str]

FERRY = "ferry"
PIER = "pier"

#: In km/h by car, by bicycle and on foot. 0 is closed, unless a way's own tags open it.
CLASS_SPEEDS = {
    "motorway": (90, 0, 0),
    "motorway_link": (45, 0, 0),
    "trunk": (70, 15, 5),
    "trunk_link": (40, 15, 5),
    "primary": (55, 15, 5),
    "primary_link": (30, 15, 5),
    "secondary": (45, 15, 5),
    "secondary_link": (25, 15, 5),
    "tertiary": (35, 15, 5),
    "tertiary_link": (20, 15, 5),
    "unclassified": (25, 15, 5),
    "residential": (25, 15, 5),
    "road": (20, 15, 5),
    "service": (15, 15, 5),
    "track": (15, 12, 5),
    "living_street": (10, 10, 5),
    "busway": (0, 0, 0),
    "cycleway": (0, 15, 5),
    "path": (0, 12, 5),
    "bridleway": (0, 0, 5),
    "pedestrian": (0, 0, 5),
    "footway": (0, 0, 5),
    "corridor": (0, 0, 5),
    "platform": (0, 0, 5),
    "elevator": (0, 0, 2.5),
    "steps": (0, 0, 2.5),
    PIER: (0, 0, 5),
    FERRY: (20, 20, 20),
}

#: Classes that nobody travels along.
NO_WAYS = frozenset(
    [
        *("proposed", "planned", "construction", "abandoned", "disused", "razed", "no"),
        *("raceway", "bus_guideway", "escape", "bus_stop", "rest_area", "services", "via_ferrata"),
        *("river", "stream", "canal", "drain", "rail", "tram", "subway", "light_rail"),
    ]
)

#: A line with one of these tags and no class is something else than a way.
OTHER_FEATURES = "waterway", "railway", "aerialway", "barrier", "boundary", "power", "natural"

_DENIED = frozenset(
    [
        *("no", "private", "agricultural", "forestry", "military", "emergency", "delivery"),
        *("permit", "psv", "bus", "use_sidepath"),
    ]
)
_GRANTED = frozenset(["yes", "designated", "permissive", "destination", "customers", "official"])
_UNSET = "", "no", "f", "false", "0", "n"
_ONE_WAY = {
    **dict.fromkeys(["yes", "true", "1", "f", "ft"], FORWARD),
    **dict.fromkeys(["-1", "reverse", "t", "tf"], BACKWARD),
    **dict.fromkeys(["no", "false", "0", "b", "alternating"], BOTH),
    "reversible": CLOSED,  # its direction changes by the hour, so no plan can count on it
}
#: Each suffix of a key of access, and the direction that is left if it is denied.
_SIDES = {"forward": BACKWARD, "backward": FORWARD}
_CYCLE_LANES = "cycleway", "cycleway:left", "cycleway:right", "cycleway:both"

#: The most km/h by car and by bicycle, by `surface` or `tracktype`.
_ROUGH = {
    **dict.fromkeys(["compacted", "fine_gravel", "paving_stones", "grade1"], (50, 14)),
    **dict.fromkeys(
        ["unpaved", "gravel", "pebblestone", "sett", "cobblestone", "grade2"], (30, 12)
    ),
    **dict.fromkeys(["ground", "dirt", "earth", "soil", "clay", "grass", "grade3"], (20, 10)),
    **dict.fromkeys(["sand", "mud", "rock", "grade4", "grade5"], (10, 6)),
}

#: Junctions and traffic leave a car this share of the speed limit.
_OF_THE_LIMIT = 0.8

#: On a track, as on a way that is not built for cars, a limit is the law's and not the road's.
_TRACK = "track"

#: Values of `ferry`, which is the class of the roads that it links.
_CAR_FERRIES = frozenset(kind for kind, speeds in CLASS_SPEEDS.items() if speeds[0]) - {FERRY}

WALKING = 5.0


@dataclass(frozen=True)
class Profile:
    mode: TravelMode
    #: The keys that grant or deny access, the most specific first.
    access_keys: tuple[str, ...]
    #: The km/h on a way that only its own tags open. For a bicycle or a walker, the usual pace.
    pace: float

    def class_speed(self, kind: str) -> float | None:
        """None for a class that is not known."""
        return CLASS_SPEEDS[kind][self.mode - 1] if kind in CLASS_SPEEDS else None

    def permits(self, kind: str, tags: WayTags, by_default: bool) -> bool:
        """A general `access=yes` does not open a footway to cars."""
        if kind == FERRY and self.mode == TravelMode.CAR and _is_for_passengers(tags):
            by_default = False
        if tags.get("motorroad") == "yes" and self.mode != TravelMode.CAR:
            by_default = False
        if tags.get("smoothness") == "impassable" and self.mode != TravelMode.FOOT:
            return False
        return any(self._has_access(tags, side, by_default) for side in _SIDES)

    def _has_access(self, tags: WayTags, side: str, by_default: bool) -> bool:
        for key in self.access_keys:
            values = set(tags.get(f"{key}:{side}", tags.get(key, "")).split(";"))
            if values & _GRANTED or "dismount" in values:
                return by_default or key != "access"
            if values & _DENIED:
                return False
        return by_default

    def direction(self, kind: str, tags: WayTags, general: int, by_default: bool) -> int:
        """Of a way that it `permits`. `general` is the direction for all vehicles."""
        way = self._one_way(kind, tags, general)
        for side, other in _SIDES.items():
            if not self._has_access(tags, side, by_default):
                way = other if way in (BOTH, other) else CLOSED
        return way

    def _one_way(self, kind: str, tags: WayTags, general: int) -> int:
        for key in self.access_keys[:-1]:
            if (own := tags.get(f"oneway:{key}", "")) in _ONE_WAY:
                return _ONE_WAY[own]
        if self.mode == TravelMode.FOOT or self._dismounts(tags):
            return general if kind in ("steps", FERRY) else BOTH
        if self.mode == TravelMode.BICYCLE and _has_contraflow(tags, general):
            return BOTH
        return general

    def _dismounts(self, tags: WayTags) -> bool:
        return self.mode == TravelMode.BICYCLE and tags.get("bicycle") == "dismount"

    def speed(self, kind: str, usual: float, tags: WayTags, is_given: bool) -> float:
        """From its class's `usual` speed. If the user has given that, no sign raises it."""
        if self.mode == TravelMode.FOOT:
            return usual
        if self._dismounts(tags):
            return min(usual, WALKING)
        limit = read_limit(tags.get("maxspeed", "")) or math.inf
        if self.mode == TravelMode.CAR and limit < math.inf and not is_given:
            is_rough = kind.startswith(_TRACK) or self.class_speed(kind) == 0
            usual = min(_OF_THE_LIMIT * limit, usual if is_rough else math.inf)
        rough = [_ROUGH[tags[k]] for k in ("surface", "tracktype") if tags.get(k) in _ROUGH]
        return min(usual, limit, *(each[self.mode - 1] for each in rough))


PROFILES: dict[int, Profile] = {
    TravelMode.CAR: Profile(TravelMode.CAR, ("motorcar", "motor_vehicle", "vehicle", "access"), 10),
    TravelMode.BICYCLE: Profile(TravelMode.BICYCLE, ("bicycle", "vehicle", "access"), 15),
    TravelMode.FOOT: Profile(TravelMode.FOOT, ("foot", "access"), WALKING),
}

_VEHICLES = "motorcar", "motor_vehicle", "vehicle", "bicycle", "foot"

#: Every key that is read here.
KEYS = (
    *_VEHICLES,
    *(f"oneway:{each}" for each in _VEHICLES),
    *(f"{each}:{side}" for each in (*_VEHICLES, "access") for side in _SIDES),
    *_CYCLE_LANES,
    *(f"{each}:oneway" for each in _CYCLE_LANES),
    *("access", "oneway", "junction", "motorroad", "smoothness", "surface", "tracktype"),
    *("maxspeed", "bridge", "tunnel", "layer", "ferry"),
)


def _is_for_passengers(tags: WayTags) -> bool:
    """A ferry that names walkers or cyclists, and not cars, carries no cars."""
    if tags.get("ferry") in _CAR_FERRIES or tags.get("access") in _GRANTED:
        return False
    return tags.get("ferry") in CLASS_SPEEDS or any(
        tags.get(key) in _GRANTED for key in ("foot", "bicycle")
    )


def _has_contraflow(tags: WayTags, general: int) -> bool:
    against = "no", "yes" if general == BACKWARD else "-1"
    return any(
        tags.get(lane, "").startswith("opposite") or tags.get(f"{lane}:oneway") in against
        for lane in _CYCLE_LANES
    )


def implied_direction(kind: str, tags: WayTags) -> int:
    """Motorways and roundabouts are one-way unless they say otherwise."""
    is_round = tags.get("junction") in ("roundabout", "circular")
    return FORWARD if is_round or kind == "motorway" else BOTH


def tagged_direction(kind: str, tags: WayTags) -> int:
    return _ONE_WAY.get(tags.get("oneway", ""), implied_direction(kind, tags))


def _is_tunnel(tags: WayTags) -> bool:
    return tags.get("tunnel", "") not in (*_UNSET, "building_passage")


def level_of(kind: str, tags: WayTags) -> int:
    if kind == FERRY:
        return AFLOAT
    layer = tags.get("layer", "")
    if layer.removeprefix("-") in ("1", "2", "3", "4", "5"):
        return int(layer)
    if tags.get("bridge", "") not in _UNSET:
        return GROUND + 1
    return GROUND - _is_tunnel(tags)


def has_stops(kind: str, tags: WayTags) -> bool:
    """Whether a place beside it can get on it."""
    return kind not in ("motorway", "motorway_link", FERRY) and not _is_tunnel(tags)
