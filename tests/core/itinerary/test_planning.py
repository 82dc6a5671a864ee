import itertools
from dataclasses import replace

import numpy as np
import pytest

from paretositing.core.errors import InputError
from paretositing.core.itinerary.planning import plan_trip
from paretositing.core.itinerary.reach import left_out
from paretositing.core.itinerary.schedule import schedule
from paretositing.core.itinerary.trip import day_trips
from support.tours import check, itineraries, merida, random_trip, satisfaction


def on_a_line(places, scores, durations, days, **options):
    apart = np.abs(np.subtract.outer(places, places)).astype(float)
    return day_trips(apart, scores, durations, days, km=apart * 10, **options)


def test_the_printed_itinerary_of_merida():
    printed = schedule(merida(), [[5, 3], [12, 11], [9, 2, 1]])
    assert [day.score for day in printed.days] == [57, 48, 60]
    assert [day.hours for day in printed.days] == [9.5, 8, 10]


def test_the_greedy_in_merida():
    found = plan_trip(merida(), published=True)
    assert found.routes == [[5, 3], [12, 11, 2], [9, 1, 4]]
    assert found.satisfaction == 180 and not found.optimal
    assert round(plan_trip(merida(True), published=True).satisfaction) == 147


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(("weighted_visits", "best"), [(False, 189), (True, 166)])
def test_the_optimum_in_merida(weighted_visits, best, exact):
    trip = merida(weighted_visits)
    found = plan_trip(trip, exact=exact)
    check(trip, found)
    assert found.satisfaction == pytest.approx(best) and found.optimal == exact


def test_the_greedy_rescales_other_scores():
    trip = merida()
    other = replace(trip, scores=trip.scores / 100, leg_scores=trip.leg_scores * 50)
    assert plan_trip(other, published=True).routes == plan_trip(trip, published=True).routes


def test_the_way_back_along_the_same_leg_counts_less():
    trip = on_a_line([0, 1], 5, 1, [3], leg_scores=np.full((2, 2), 4))
    assert plan_trip(trip).satisfaction == pytest.approx(5 + 4 + 4 / 2**0.5)


@pytest.mark.parametrize("seed", range(80))
def test_small_trips_equal_enumeration(seed):
    trip = random_trip(seed, 7)
    everything = list(itineraries(trip))
    for exact in (True, False) if seed % 3 == 1 else (True,):  # the search is much the slower
        if not everything:
            with pytest.raises(InputError, match="must-see"):
                plan_trip(trip, exact=exact)
            continue
        found = plan_trip(trip, exact=exact)
        check(trip, found)
        assert found.satisfaction == pytest.approx(max(satisfaction(trip, r) for r in everything))
        visitable = {site for routes in everything for route in routes for site in route}
        for site, reason in left_out(trip, found).items():
            assert reason.code == "no room" or site not in visitable


@pytest.mark.parametrize("seed", range(40))
def test_larger_trips_keep_every_limit_and_are_never_worse_than_the_greedy(seed):
    trip = random_trip(seed, 40, must_see=False)
    greedy = plan_trip(trip, published=True)
    sites = [site for route in greedy.routes for site in route]
    demanding = replace(trip, required=np.isin(np.arange(40), sites[-2:]))
    found, even = (plan_trip(trip, effort=0.02, balance=each) for each in (False, seed < 12))
    for each in (greedy, found, even, plan_trip(trip, stop=lambda: True)):
        check(trip, each)
        assert each is even or each.satisfaction >= greedy.satisfaction - 1e-9
    check(demanding, plan_trip(demanding, effort=0.05))
    assert sorted(itertools.chain(*even.routes)) == sorted(itertools.chain(*found.routes))
    shares = [
        max(np.divide([d.hours for d in each.days], trip.day_hours)) for each in (found, even)
    ]
    assert shares[1] <= shares[0] + 1e-9


def test_a_seed_repeats_its_result():
    trip = random_trip(3, 60, must_see=False)
    assert plan_trip(trip, seed=5, effort=0.05) == plan_trip(trip, seed=5, effort=0.05)


@pytest.mark.parametrize("exact", [True, False])
def test_a_site_that_is_only_reached_through_others(exact):
    hours = np.full((4, 4), np.inf)
    hours[[0, 1, 2, 3], [1, 2, 3, 0]] = 1
    assert plan_trip(day_trips(hours, [0, 0, 9, 0], 1, [7]), exact=exact).routes == [[1, 2, 3]]


def test_balance_spreads_the_sites_in_proportion_to_the_days():
    trip = on_a_line([0] * 9, 1, 1, [12, 6, 6])
    assert [len(route) for route in plan_trip(trip, balance=True).routes] == [4, 2, 2]


def test_why_sites_are_left_out():
    trip = on_a_line(
        [0, 1, 1, 9, 1, 1, 1, 2, 1],
        [0, 9, 5, 9, 9, 9, 9, 9, 0],
        [0, 3, 3, 1, 1, 1, 1, 0, 1],
        [6],
        closes=[24, 24, 24, 24, 10.5, 24, 24, 24, 24],
        prices=[0, 0, 0, 0, 0, 0, 50, 0, 0],
        budget=10,
        max_day_km=30,
    )
    trip.hours.base[:, 5] = np.inf
    found = plan_trip(trip)
    assert found.routes == [[1]]
    assert {site: reason.name for site, reason in left_out(trip, found).items()} == {
        2: "NO_ROOM",
        3: "TOO_LONG",
        4: "CLOSED",
        5: "UNREACHABLE",
        6: "TOO_DEAR",
        7: "TOO_FAR",
        8: "NO_GAIN",
    }


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"required": [3]}, "peak .*longer than any day"),
        ({"required": [1, 2]}, "do not all fit.*museum"),
        ({"required": [1, 2], "prices": 6, "budget": 10}, "cost 12.*castle, museum"),
    ],
)
def test_a_must_see_site_that_cannot_fit_is_named(options, words):
    names = ["hotel", "castle", "museum", "peak"]
    with pytest.raises(InputError, match=words):
        plan_trip(on_a_line([0, 1, -1, 9], [0, 9, 5, 9], 2, [5], names=names, **options))


@pytest.mark.parametrize(
    "change",
    [
        {"day_hours": []},
        {"day_hours": [8, 0]},
        {"scores": [1, np.nan]},
        {"durations": [1, 2, 3]},
        {"start": 2},
        {"max_day_km": 5},
        {"hours": np.broadcast_to(0.0, (2001, 2001))},
    ],
)
def test_bad_trips_are_refused(change):
    with pytest.raises(InputError):
        day_trips(
            **{"hours": np.ones((2, 2)), "scores": 1, "durations": 1, "day_hours": [8], **change}
        )
