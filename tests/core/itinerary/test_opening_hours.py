import datetime
import itertools

import numpy as np
import pytest

from paretositing.core import day_trips, plan_trip
from paretositing.core.itinerary.opening_hours import read_opening_hours

MONDAY = datetime.date(2025, 6, 2)


@pytest.mark.parametrize(
    ("text", "days_on", "spans"),
    [
        ("24/7", 3, [(0, 24)]),
        ("Mo-Fr 08:00-12:00,13:30-18:00; Su off", 0, [(8, 12), (13.5, 18)]),
        ("Mo-Fr 08:00-12:00,13:30-18:00; Su off", 5, []),
        ("Tu-Su 10:00-17:00; Th 10:00-20:00", 3, [(10, 20)]),
        ("Mo-Su 10:00-12:00, Mo 14:00-16:00", 0, [(10, 12), (14, 16)]),
        ("Sa-Mo 10:00-12:00", 0, [(10, 12)]),
        ("Fr 20:00-02:00", 5, [(0, 2)]),
        ("Apr-Oct 09:00-18:00; Nov-Mar 10:00-16:00", 0, [(9, 18)]),
        ("Apr-Oct 09:00-18:00; Nov-Mar 10:00-16:00", 220, [(10, 16)]),
        ("May 01-Jun 02: Mo-Su 09:00-10:00", 1, []),
        ("09:00-17:00; Dec 25 off", 206, []),
        ("Su[1] 14:00-17:00", 6, []),
        ("Su[-1] 14:00-17:00", 27, [(14, 17)]),
        ("Mo off", 1, [(0, 24)]),
        ("Mo-Fr 09:00-17:00; PH off", 0, [(9, 17)]),
        ("off", 0, []),
    ],
)
def test_rules(text, days_on, spans):
    assert read_opening_hours(text).spans(MONDAY + datetime.timedelta(days_on), 1) == spans


@pytest.mark.parametrize("text", ["sunrise-sunset", '"by appointment"', "Mo-Fr 9-5", "ask"])
def test_a_rule_is_never_half_read(text):
    assert read_opening_hours(text) is None


def fits(route, hours, stays, spans, length):
    clock = 9
    for here, site in zip([0, *route], route):
        clock += hours[here, site]
        ends = [max(clock, a) + stays[site] for a, _ in spans[site]]
        clock = min((e for e, (_, b) in zip(ends, spans[site]) if e <= b + 1e-9), default=np.inf)
    return not route or clock + hours[route[-1], 0] <= 9 + length + 1e-9


@pytest.mark.parametrize("count", [6, 40])
@pytest.mark.parametrize("seed", range(6))
def test_each_day_uses_its_own_hours(seed, count):
    rng = np.random.default_rng(seed)
    points = rng.random((count, 2))
    hours = np.linalg.norm(points[:, None] - points, axis=2)
    scores, stays = rng.integers(1, 20, count), rng.choice([0.5, 1, 2], count)
    spans = [
        [np.sort(rng.uniform(8, 18, 2 * rng.integers(0, 4))).reshape(-1, 2).tolist() for _ in stays]
        for _ in range(2)
    ]
    found = plan_trip(day_trips(hours, scores, stays, [7, 7], open_spans=spans))
    assert all(fits(route, hours, stays, own, 7) for route, own in zip(found.routes, spans))
    if count == 6:
        routes = [r for size in range(6) for r in itertools.permutations(range(1, 6), size)]
        days = [{frozenset(r) for r in routes if fits(r, hours, stays, own, 7)} for own in spans]
        best = max(scores[list(a | b)].sum() for a, b in itertools.product(*days) if not a & b)
        assert found.satisfaction == best
