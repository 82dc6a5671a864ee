"""For each line of a layer: who may use it, in which direction and how fast."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ....core.errors import InputError
from ....core.messages import examples, figure, tr
from ....core.travel.streets.network import BOTH, CLOSED, Ways
from ..cells.values import folded, id_key, read_plain
from ..table import Table
from .directions import general_directions
from .osm import profiles
from .osm.profiles import FERRY, NO_WAYS, PIER, PROFILES, Profile, WayTags
from .osm.speeds import read_hours, read_speed
from .osm.tags import TagPairs, Tags
from .request import TravelMode, TravelRequest

#: A layer with these fields was made by `prepareroads`, and has been through the rules already.
PREPARED_FIELDS = "class", "speed", "oneway", "piece"

#: Geofabrik's classes that OpenStreetMap calls otherwise.
_RENAMED = {"unknown": "road", **{f"track_grade{grade}": "track" for grade in range(1, 6)}}


@dataclass(frozen=True, eq=False)
class ClassedWays:
    """Each is (features,)."""

    ways: Ways
    classes: list[str]
    is_way: np.ndarray
    #: How long a ferry takes from end to end, where it says so; else NaN.
    hours: np.ndarray
    #: Whether the lines are OpenStreetMap's, which meet wherever the roads do.
    is_osm: bool


def read_ways(request: TravelRequest, table: Table) -> ClassedWays:
    tags = Tags(table)
    is_prepared = all(table.find(name) for name in PREPARED_FIELDS)
    class_field = request.class_field or ("class" if is_prepared else _class_field(tags))
    classes = _classes(tags, class_field)
    as_given = is_prepared or request.travel_mode == TravelMode.AS_GIVEN
    is_way = np.full(len(table), True) if as_given else _are_ways(tags, classes)
    if dropped := int((~is_way).sum()):
        note = tr("{count} line(s) are no ways, such as rivers and railways, and are left out.")
        table.reading.log.info(note.format(count=figure(dropped)))
    given = _given_speeds(request, table, classes, class_field)
    rows = list(zip(classes, tags.rows(profiles.KEYS)))
    profile = None if as_given else PROFILES.get(request.travel_mode)
    direction = general_directions(request, tags, rows, is_prepared)
    if is_prepared and request.speed_field in ("", table.find("speed")):
        speed = _prepared_speeds(request, tags, classes, given)
        request = replace(request, speed_field="")
    elif profile is None:
        speed = np.array([given.get(kind, request.speed) for kind in classes], dtype=float)
    else:
        direction, speed = _by_profile(request, profile, given, rows, direction)
        _tell_speeds(request, profile, given, table, [k for k, w in zip(classes, is_way) if w])
    direction[speed == 0] = CLOSED
    if request.travel_mode == TravelMode.NOT_STATED and not is_prepared:
        _ask_for_mode(request, tags, rows, is_way, direction, given)

    if speed_field := request.speed_field:
        speed = _field_speeds(request, tags, speed_field, speed, is_way, bool(profile or given))
    hours = np.full(len(table), np.nan)
    if profile is not None and FERRY not in given and not speed_field:
        for row in np.flatnonzero(np.array(classes) == FERRY):
            hours[row] = read_hours(tags["duration"][row]) or np.nan
    level, has_stops = _levels(tags, rows, is_prepared)
    ways = Ways(direction, np.where(speed > 0, speed, request.speed), level, has_stops)
    return ClassedWays(ways, classes, is_way, hours, tags.are_packed or tags.has("osm_id"))


def _class_field(tags: Tags) -> str:
    return next((name for name in ("highway", "fclass") if tags.has(name)), "")


def _class_name(text: object) -> str:
    return folded(id_key(text)).replace(" ", "_")


def _classes(tags: Tags, name: str) -> list[str]:
    values = tags.named(name) if name else tags[""]
    names = {each: _class_name(each) for each in set(values)}
    classes = [names[each] for each in values]
    for row, (route, made) in enumerate(zip(tags["route"], tags["man_made"])):
        if route in (FERRY, "shuttle_train"):
            classes[row] = FERRY
        elif made == PIER and not classes[row]:
            classes[row] = PIER
    return classes


def _are_ways(tags: Tags, classes: Sequence[str]) -> np.ndarray:
    """In OpenStreetMap's own lines, whatever has no class is something else."""
    is_raw = tags.has("highway") and (tags.are_packed or tags.has("osm_id"))
    others = tags.rows(profiles.OTHER_FEATURES if tags.has("highway") else ())
    return np.array(
        [
            kind not in NO_WAYS if kind else not (is_raw or other)
            for kind, other in zip(classes, others)
        ]
    )


def _given_speeds(
    request: TravelRequest, table: Table, classes: Sequence[str], class_field: str
) -> dict[str, float]:
    """CLASS_SPEEDS, by the classes that the layer has."""
    given: dict[str, float] = {}
    for name, value in request.class_speeds:
        speed = 0.0 if read_plain(value) == 0 else read_speed(str(value).strip().lower())
        if speed is None or given.setdefault(_class_name(name), speed) != speed:
            problem = tr(
                "CLASS_SPEEDS gives “{value}” for “{name}”. Give each class one speed in km/h, "
                "or 0 to close it."
            )
            raise InputError(problem.format(value=value, name=name))
    if given and not class_field:
        problem = tr("CLASS_SPEEDS needs the class of each road in “{layer}”. Set CLASS_FIELD.")
        raise InputError(problem.format(layer=table.name))
    present = set(classes)
    known = {*present, *profiles.CLASS_SPEEDS, *_RENAMED}
    if strange := [name for name in given if name not in known]:
        note = tr("CLASS_SPEEDS names classes that no road has: {names}. They are: {classes}.")
        listed = examples(sorted(present - {""}), 12)
        table.warn(class_field, note.format(names=examples(strange), classes=listed))
    found = {kind: given.get(kind, given.get(_RENAMED.get(kind, kind))) for kind in present}
    return {kind: speed for kind, speed in found.items() if speed is not None}


def _usual_speed(request: TravelRequest, profile: Profile, kind: str) -> float:
    """SPEED is a car's where the class is unknown. If it is set, it is the others' usual pace."""
    speed = profile.class_speed(_RENAMED.get(kind, kind))
    if profile.mode == TravelMode.CAR:
        return request.speed if speed is None else speed
    pace = request.speed if request.has_own_speed else profile.pace
    if kind == FERRY and speed:
        return speed
    return pace if speed is None else speed * pace / profile.pace


def _prepared_speeds(
    request: TravelRequest, tags: Tags, classes: Sequence[str], given: dict[str, float]
) -> np.ndarray:
    """0 closes a road. One that was drawn in with no speed has the usual one of TRAVEL_MODE."""
    profile = PROFILES.get(request.travel_mode)
    known = {
        each: 0.0 if read_plain(each) == 0 else read_speed(each) for each in set(tags["speed"])
    }
    speeds = [
        given[kind] if kind in given and known[text] != 0 else known[text]
        for kind, text in zip(classes, tags["speed"])
    ]
    blank = [row for row, speed in enumerate(speeds) if speed is None]
    for row in blank:
        usual = profile and (_usual_speed(request, profile, classes[row]) or profile.pace)
        speeds[row] = usual or request.speed
    if blank and request.by_time:
        note = tr("{count} road(s) have no usable speed, and get {speeds} km/h.")
        listed = examples(dict.fromkeys(figure(speeds[row] or 0) for row in blank))
        tags.table.warn("speed", note.format(count=len(blank), speeds=listed))
    return np.array(speeds, dtype=float)


def _by_profile(
    request: TravelRequest,
    profile: Profile,
    given: dict[str, float],
    rows: Sequence[tuple[str, TagPairs]],
    general: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The direction and the speed of each way; 0 km/h for one that is closed."""

    @cache
    def judged(kind: str, pairs: TagPairs, way: int) -> tuple[int, float]:
        tags = _with_grade(kind, dict(pairs))
        usual = given.get(kind, _usual_speed(request, profile, kind))
        if given.get(kind) == 0 or not profile.permits(kind, tags, usual > 0):
            return CLOSED, 0.0
        way = profile.direction(kind, tags, way, usual > 0)
        if kind == FERRY:
            return way, usual
        return way, profile.speed(kind, usual or profile.pace, tags, kind in given)

    direction, speed = zip(*(judged(*row, way) for row, way in zip(rows, general.tolist())))
    return np.array(direction), np.array(speed, dtype=float)


def _with_grade(kind: str, tags: dict[str, str]) -> WayTags:
    return {"tracktype": kind.removeprefix("track_"), **tags} if "_grade" in kind else tags


def _tell_speeds(
    request: TravelRequest,
    profile: Profile,
    given: dict[str, float],
    table: Table,
    classes: Sequence[str],
) -> None:
    log = table.reading.log
    speeds = {
        kind: given.get(kind, _usual_speed(request, profile, kind)) for kind in sorted(set(classes))
    }
    unknown = [
        kind
        for kind in speeds
        if kind not in given and profile.class_speed(_RENAMED.get(kind, kind)) is None
    ]
    if named := [kind for kind in unknown if kind]:
        note = tr(
            "These road classes are not known, and are taken as open: {names}. Add them to "
            "CLASS_SPEEDS."
        )
        log.warn(note.format(names=examples(named, 12)))
    if request.by_time:
        listed = "; ".join(f"{kind or 'NULL'} {figure(speed)}" for kind, speed in speeds.items())
        note = tr(
            "Speeds in km/h before limits and surfaces, as CLASS_SPEEDS can set them: {speeds}."
        )
        log.info(note.format(speeds=listed))
        if profile.mode != TravelMode.CAR and not request.has_own_speed:
            note = tr("SPEED is at its default, {speed}, which stands for a pace of {pace} km/h.")
            log.info(note.format(speed=figure(request.speed), pace=figure(profile.pace)))
        if profile.mode == TravelMode.CAR and request.has_own_speed and not unknown:
            reason = tr("each road has the speed of its class. Set CLASS_SPEEDS.")
            log.warn(tr("No effect from {names}: {reason}").format(names="SPEED", reason=reason))


def _ask_for_mode(
    request: TravelRequest,
    tags: Tags,
    rows: Sequence[tuple[str, TagPairs]],
    is_way: np.ndarray,
    direction: np.ndarray,
    given: dict[str, float],
) -> None:
    """Close steps in `direction` where one-way streets bind, since that means a vehicle."""
    car = PROFILES[TravelMode.CAR]
    walker = PROFILES[TravelMode.FOOT]
    on_wheels = bool(request.direction_field) or tags.are_packed
    if on_wheels and "steps" not in given:
        direction[[kind == "steps" for kind, _ in rows]] = CLOSED

    @cache
    def is_for_all(kind: str, pairs: TagPairs) -> bool:
        users = (car,) if request.direction_field else (car, walker)
        speeds = (each.class_speed(_RENAMED.get(kind, kind)) for each in users)
        return kind in given or all(
            u.permits(kind, dict(pairs), s != 0) for u, s in zip(users, speeds)
        )

    doubtful = is_way & (direction != CLOSED) & ~np.array([is_for_all(*row) for row in rows])
    log = tags.table.reading.log
    if doubtful.any():
        note = tr(
            "{count} way(s) are not for everyone, such as footways, motorways and private roads, "
            "yet all are used. Set TRAVEL_MODE to say who travels."
        )
        log.warn(note.format(count=figure(doubtful.sum())))
    elif tags.are_packed and not request.direction_field and (direction[is_way] != BOTH).any():
        log.info(tr("One-way streets are heeded. For travel on foot, set TRAVEL_MODE."))
    elif request.by_time and not (request.speed_field or given) and _class_field(tags):
        log.info(tr("All roads have SPEED. For speeds by road class, set TRAVEL_MODE."))


def _field_speeds(
    request: TravelRequest,
    tags: Tags,
    name: str,
    otherwise: np.ndarray,
    is_way: np.ndarray,
    by_class: bool,
) -> np.ndarray:
    values = tags.named(name)
    known = {each: read_speed(each) or math.nan for each in set(values)}
    speed = np.array([known[each] for each in values])
    if request.travel_mode in (TravelMode.BICYCLE, TravelMode.FOOT) and folded(name) == "maxspeed":
        return np.fmin(speed, otherwise)  # a limit for cars is nobody else's pace
    if (unknown := (np.isnan(speed) & is_way).sum()) and not by_class:
        note = tr("{count} road(s) have no usable speed, and get SPEED ({speed:g} km/h).")
        tags.table.warn(name, note.format(count=unknown, speed=request.speed))
    return np.where(np.isnan(speed), otherwise, speed)


def _levels(
    tags: Tags, rows: Sequence[tuple[str, TagPairs]], is_prepared: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The level of each way, and whether places may join it."""

    @cache
    def judged(kind: str, pairs: TagPairs) -> tuple[int, bool]:
        return profiles.level_of(kind, dict(pairs)), profiles.has_stops(kind, dict(pairs))

    level, has_stops = map(np.array, zip(*(judged(*row) for row in rows)))
    if is_prepared:
        has_stops &= np.array(tags["stops"]) != "0"
    return level, has_stops
