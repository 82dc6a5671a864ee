"""The unit of a cost table: as stated, as named, or as the map shows it."""

from __future__ import annotations

import re
from enum import Enum, IntEnum

import numpy as np

from .....core.messages import figure, tr
from ...cells.values import folded
from ...table import Table

#: The column in which `costmatrix` records its unit.
UNIT_COLUMN = "unit"


class Unit(IntEnum):
    NOT_STATED = 0
    KILOMETERS = 1
    METERS = 2
    MILES = 3
    MINUTES = 4
    SECONDS = 5
    HOURS = 6

    @property
    def label(self) -> str:
        return (
            *(tr("Not stated"), tr("Kilometers"), tr("Meters"), tr("Miles")),
            *(tr("Minutes"), tr("Seconds"), tr("Hours")),
        )[self]

    @property
    def standard(self) -> str:
        """What it is converted to."""
        return ("", "km", "km", "km", "min", "min", "min")[self]

    @property
    def factor(self) -> float:
        return (1, 1, 0.001, 1.609344, 1, 1 / 60, 60)[self]


class UnitNeed(Enum):
    """What a model does with the costs."""

    ANY = "it keeps the table's own unit"
    PRICED = "it has prices by the kilometer or minute"
    TIME = "it needs minutes"


_WORDS = {
    Unit.KILOMETERS: {"km", "kms", "kilometers", "kilometres", "kilometros"},
    Unit.METERS: {"m", "meters", "metres", "metros"},
    Unit.MILES: {"mi", "miles", "millas"},
    Unit.MINUTES: {"min", "mins", "minutes", "minutos"},
    Unit.SECONDS: {"s", "sec", "secs", "seconds", "seg", "segundos"},
    Unit.HOURS: {"h", "hr", "hrs", "hours", "horas"},
}
_OF_DISTANCE = {"distance", "distances", "dist", "distancia", "length", "largo"}
_OF_TIME = {"time", "duration", "durations", "tiempo", "duracion"}

#: What a kilometer as the crow flies may cost in each unit, from a highway to a mountain path.
_PER_KM = {
    Unit.KILOMETERS: (0.95, 5),
    Unit.METERS: (950, 5000),
    Unit.MILES: (0.59, 0.95),
    Unit.MINUTES: (0.4, 32),
    Unit.SECONDS: (32, 2000),
    Unit.HOURS: (0.007, 0.4),
}
_DISTANCE_UNITS = Unit.KILOMETERS, Unit.METERS, Unit.MILES
_TIME_UNITS = Unit.MINUTES, Unit.SECONDS, Unit.HOURS
#: Costs this near the straight line are the straight line.
_EXACT = 0.01
#: A stated unit is doubted only when the map is this many times outside its range.
_DOUBT = 3


def choose_unit(table: Table, name: str, stated: Unit, need: UnitNeed, per_km: np.ndarray) -> Unit:
    """The unit to convert from. `per_km` has some pairs' costs over their straight distance."""
    known = stated or _recorded(table) or _named(name)
    if stated and _named(name) not in (stated, Unit.NOT_STATED):
        note = tr("its name says “{unit}”, but MATRIX_UNIT is followed. Check it, and MATRIX_COST.")
        table.warn(name, note.format(unit=_named(name).label))
    elif known and len(per_km):
        low, high = _PER_KM[known]
        if not low / _DOUBT <= np.median(per_km) <= high * _DOUBT:
            note = tr(
                "a kilometer on the map costs about {cost}, which does not fit the unit “{unit}”. "
                "Check MATRIX_UNIT."
            )
            table.warn(name, note.format(cost=figure(np.median(per_km)), unit=known.label))
    if stated or (known and known.factor == 1):
        return known
    if need is UnitNeed.ANY:
        return Unit.NOT_STATED
    unit = known or _shown_by_map(table, name, need, per_km)
    if unit and (unit.factor != 1 or (need is UnitNeed.TIME and unit.standard == "km")):
        note = tr(
            "Field “{field}” of “{layer}” is read in the unit “{unit}”. "
            "If it is not, set MATRIX_UNIT."
        )
        table.reading.log.info(note.format(field=name, layer=table.name, unit=unit.label))
    return unit


def _words(name: str) -> list[str]:
    return re.findall("[a-z]+", folded(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)))


def _named(name: str) -> Unit:
    """The last word alone, since `min_cost` is no time."""
    return next(
        (unit for unit, own in _WORDS.items() if own & {*_words(name)[-1:]}), Unit.NOT_STATED
    )


def _recorded(table: Table) -> Unit:
    if table.find(UNIT_COLUMN) is None:
        return Unit.NOT_STATED
    position = table.position(UNIT_COLUMN)
    units = {_named(str(text)) for text in {row[position] for row in table.rows} if text}
    if len(units) > 1:
        raise table.error(UNIT_COLUMN, tr("the rows are in different units. Convert them to one."))
    return next(iter(units), Unit.NOT_STATED)


def _shown_by_map(table: Table, name: str, need: UnitNeed, per_km: np.ndarray) -> Unit:
    words = set(_words(name))
    is_distance, is_time = bool(words & _OF_DISTANCE), bool(words & _OF_TIME)
    if folded(name).startswith("travel time"):  # r5r and r5py
        return Unit.MINUTES
    if not len(per_km):
        return _without_map(table, name, need, is_distance)
    usual = float(np.median(per_km))
    never_shorter = np.percentile(per_km, 10) >= _PER_KM[Unit.METERS][0]
    for unit, straight in ((Unit.KILOMETERS, 1), (Unit.METERS, 1000)):
        if not is_time and np.abs(per_km / straight - 1).max() <= _EXACT:
            return unit
    kinds = (
        _DISTANCE_UNITS
        if is_distance
        else _TIME_UNITS
        if is_time
        else (*_TIME_UNITS, *_DISTANCE_UNITS)
    )
    fitting = [unit for unit in kinds if _PER_KM[unit][0] <= usual <= _PER_KM[unit][1]]
    fitting = [unit for unit in fitting if unit is not Unit.METERS or never_shorter]
    if need is UnitNeed.PRICED and Unit.METERS in fitting:
        return Unit.METERS
    if Unit.MINUTES in fitting and not is_time:  # or kilometers, which need no converting either
        rivals = {*fitting} & {Unit.KILOMETERS, Unit.MILES}
        if rivals and need is UnitNeed.TIME:
            note = tr("the costs are taken as minutes, but may be distances. Set MATRIX_UNIT.")
            table.warn(name, note)
        elif Unit.MILES in rivals:
            note = tr(
                "the costs are too low to be kilometers, and are used as given. Set MATRIX_UNIT."
            )
            table.warn(name, note)
        return Unit.MINUTES if need is UnitNeed.TIME else Unit.NOT_STATED
    if len(fitting) == 1 and (is_time or fitting != [Unit.HOURS]):
        return fitting[0]
    problem = tr(
        "a kilometer on the map costs about {cost}, which does not show the unit. Set MATRIX_UNIT."
    )
    raise table.error(name, problem.format(cost=figure(usual)))


def _without_map(table: Table, name: str, need: UnitNeed, is_distance: bool) -> Unit:
    if need is UnitNeed.TIME and is_distance:
        problem = tr("this is a distance. Set MATRIX_UNIT, or MATRIX_COST to a field of times.")
        raise table.error(name, problem)
    # QGIS's Distance matrix, QNEAT3 and OSRM all write meters or seconds.
    if table.find("InputID", "entry_cost") or folded(name) in ("total cost", "duration"):
        note = tr(
            "the costs are taken as kilometers or minutes, but the tool that writes such "
            "tables gives meters or seconds. Set MATRIX_UNIT."
        )
        table.warn(name, note)
    return Unit.NOT_STATED
