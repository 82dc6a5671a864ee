"""The ways to color a plan's places, shared by the layers, the preview and the report."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...core.geometry.shapes import Shape
from ...core.messages import round_figure, tr
from ...core.stop import Progress
from ..findings.impact import Impact, rounded, usual_trip
from ..study.study import Study

#: From near to far, and from a small gain to a large one. Both read in gray and to the color-blind.
_TRAVEL = "#fff3b0", "#fec44f", "#f5872b", "#c5452a", "#6b1f45"
_GAIN = "#c6e4f2", "#7ab8dd", "#3182bd", "#0b3d7a"
_SAME, _WORSE, _NEWLY, _UNSERVED = "#ececec", "#D55E00", "#009E73", "#8fa3ad"

#: The classes of gain end at about these multiples of a study's usual trip.
_GAIN_STEPS = 1 / 6, 1 / 3, 2 / 3
_NO_CHANGE = 1e-9


class View(IntEnum):
    """The positions are those of the VIEW parameter."""

    AREAS = 0
    TRAVEL = 1
    GAIN = 2

    @property
    def label(self) -> str:
        return (tr("Service areas"), tr("Travel"), tr("Gain"))[self]


class Class(NamedTuple):
    label: str
    color: str
    #: A QGIS expression, with {before} and {after} for the two columns.
    rule: str
    #: (places,)
    members: np.ndarray


class Classes(NamedTuple):
    title: str
    classes: list[Class]

    def of_places(self) -> np.ndarray:
        """(places,): the position of each one's class."""
        return np.argmax([each.members for each in self.classes], axis=0)


def classes_of(study: Study, impact: Impact, view: View) -> Classes:
    """A gain needs a "before"; without one, travel is shown."""
    if view is View.GAIN and impact.has_before:
        return Classes(study.with_unit(tr("Gain")), _gain(study, impact))
    return travel_classes(study, impact.after, impact.bands)


def travel_classes(study: Study, trips: np.ndarray, bands: tuple[float, ...]) -> Classes:
    edges = [-np.inf, *bands, np.inf]
    shades = np.linspace(0, len(_TRAVEL) - 1, len(edges) - 1).round().astype(int)
    classes = [
        _between(low, high, _TRAVEL[shade], "{after}", trips)
        for low, high, shade in zip(edges, edges[1:], shades)
    ]
    unserved = Class(tr("Not served"), _UNSERVED, "{after} IS NULL", np.isnan(trips))
    return Classes(study.with_unit(tr("Travel")), classes + _if_any(unserved))


def class_areas(study: Study, classes: Classes, progress: Progress) -> list[tuple[str, Shape]]:
    """Where the places are polygons: those of each class as one shape, with its color."""
    areas = study.drawer(progress).draw(range(len(classes.classes)), classes.of_places())
    return [(classes.classes[position].color, area) for position, area in areas.items()]


def _gain(study: Study, impact: Impact) -> list[Class]:
    gain, formula = impact.gain, "({before} - {after})"
    steps = sorted(
        {rounded(usual_trip(study) * each, study.metadata.unit) for each in _GAIN_STEPS} - {0}
    )
    edges = [_NO_CHANGE, *steps, np.inf]
    newly = np.isnan(impact.before) & ~np.isnan(impact.after)
    return [
        *_if_any(Class(tr("Farther"), _WORSE, f"{formula} < -{_NO_CHANGE}", gain < -_NO_CHANGE)),
        Class(tr("No change"), _SAME, f"abs{formula} <= {_NO_CHANGE}", abs(gain) <= _NO_CHANGE),
        *(_between(*each, formula, gain) for each in zip(edges, edges[1:], _GAIN)),
        *_if_any(
            Class(tr("Newly served"), _NEWLY, "{before} IS NULL AND {after} IS NOT NULL", newly),
            Class(tr("Not served"), _UNSERVED, "{after} IS NULL", np.isnan(impact.after)),
        ),
    ]


def _between(low: float, high: float, color: str, formula: str, values: np.ndarray) -> Class:
    """Above `low`, and up to `high`."""
    if high == np.inf:
        label = tr("over {value}").format(value=round_figure(low))
    elif low <= _NO_CHANGE:
        label = tr("up to {value}").format(value=round_figure(high))
    else:
        label = f"{round_figure(low)} – {round_figure(high)}"
    limits = [(">", low), ("<=", high)]
    rule = " AND ".join(f"{formula} {sign} {x}" for sign, x in limits if np.isfinite(x))
    return Class(label, color, rule, (values > low) & (values <= high))


def _if_any(*classes: Class) -> list[Class]:
    return [each for each in classes if each.members.any()]
