"""The public team orienteering problems, as trips."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from paretositing.benchmarks.measure import data
from paretositing.core.itinerary.trip import Trip, day_trips


class Case(NamedTuple):
    name: str
    trip: Trip
    best_known: float


def _known(folder: str) -> list[dict[str, str]]:
    with data(f"benchmarks/{folder}/best_known.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def _lines(name: str) -> list[list[str]]:
    lines = data(f"benchmarks/{name}.txt").read_text().splitlines()
    return [line.split() for line in lines if line.strip()]


def hard_problems(sample: slice) -> Iterator[Case]:
    """Chao, Golden and Wasil's problems, but for those small enough to have been enumerated."""
    for row in [row for row in _known("top") if "exact" not in row["source"]][sample]:
        _, (_, days), (_, hours), *rest = _lines(f"top/{row['name']}")
        places = np.array(rest, dtype=float)
        apart = cdist(places[:, :2], places[:, :2])
        trip = day_trips(
            apart, places[:, 2], 0, [float(hours)] * int(days), end=len(places) - 1, day_start=0
        )
        yield Case(row["name"], trip, float(row["value"]))


def window_problems(sample: slice) -> Iterator[Case]:
    """Solomon's places with scores. Their windows close on the start of a visit, not its end."""
    for row in _known("toptw")[sample]:
        lines = _lines(f"toptw/{row['name']}")[2:]
        places = np.array([line[1:5] + line[-2:] for line in lines], dtype=float)
        _, _, stays, scores, opens, closes = places.T
        trip = day_trips(
            np.floor(cdist(places[:, :2], places[:, :2]) * 10 + 1e-9) / 10,
            scores,
            stays,
            [closes[0]] * int(row["m"]),
            day_start=0,
            opens=opens,
            closes=closes + stays,
        )
        yield Case(f"{row['name']} × {row['m']}", trip, float(row["value"]))
