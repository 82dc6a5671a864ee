"""Random drawings, against a graph that shapely nodes and scipy searches."""

import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall
from shapely.geometry import LineString, Point

from paretositing.core.travel.roads import Access, Roads
from paretositing.core.travel.streets import junctions
from paretositing.core.travel.streets.arcs import RoadGraph
from paretositing.core.travel.streets.network import BACKWARD, FORWARD, Ways, network_of
from paretositing.core.travel.streets.turns import Restriction, turn_rows

LINES = 12
PLACES = 45


def drawing(seed):
    """Straight lines with a direction each, and places on them, some at their ends."""
    random = np.random.default_rng(seed)
    ends = random.random((LINES, 2, 2)) * 1000
    direction = random.choice([0, 0, FORWARD, BACKWARD], LINES)
    line = random.integers(LINES, size=PLACES)
    share = random.uniform(-0.1, 1.1, (PLACES, 1)).clip(0, 1)
    places = ends[line, 0] + share * (ends[line, 1] - ends[line, 0])
    ways = Ways(direction, np.full(LINES, 50.0), np.zeros(LINES, int), np.ones(LINES, bool))
    network = network_of(ends.reshape(-1, 2), np.arange(LINES).repeat(2), np.arange(LINES), ways)
    return ends, direction, places, junctions.split_crossings(network)


def roads_between(network, places, **more):
    streets = RoadGraph(network, **more)
    attached = streets.landings.attach(places, 1)
    return Roads(streets, attached, attached, Access(5, 1))


def plain_km(ends, direction, places):
    lines = list(map(LineString, ends))
    crossings = [a.intersection(b) for k, a in enumerate(lines) for b in lines[:k]]
    spots = [*map(Point, places), *(each for each in crossings if not each.is_empty)]
    km = np.full((len(spots),) * 2, np.inf)
    for line, way in zip(lines, direction):
        on = [(k, line.project(each)) for k, each in enumerate(spots) if line.distance(each) < 1e-6]
        for a, start in on:
            for b, end in on:
                if way * (end - start) >= 0:
                    km[a, b] = max(abs(end - start) / 1000, 1e-7)
    return floyd_warshall(km)[: len(places), : len(places)]


@pytest.mark.parametrize("seed", range(6))
def test_costs_agree_with_a_plain_graph_in_both_directions(seed):
    ends, direction, places, network = drawing(seed)
    expected = plain_km(ends, direction, places)
    for inbound in (False, True):
        found = roads_between(network, places, inbound=inbound).costs(np.arange(PLACES))
        assert found == pytest.approx(expected.T if inbound else expected, abs=1e-5)


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_one_search_from_a_group_gives_the_least_cost_of_its_centers(seed, inbound):
    ends, direction, places, network = drawing(seed)
    plain = plain_km(ends, direction, places)
    random = np.random.default_rng(seed)
    centers, wanted = random.permutation(PLACES)[:30], random.permutation(PLACES)[:40]
    costs = (plain.T if inbound else plain)[np.ix_(centers, wanted)]
    group = np.repeat(np.arange(5), [1, 9, 2, 15, 3])
    found = roads_between(network, places, inbound=inbound).least_costs(centers, group, wanted)
    expected = np.array([costs[group == each].min(axis=0) for each in range(5)])
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_ways_that_are_drawn_are_as_long_as_their_costs_also_with_restrictions(seed, inbound):
    _, _, places, network = drawing(seed)
    crossings = np.flatnonzero(np.bincount(network.node) > 1)[::2]
    banned = [Restriction(network.line[network.node == each], [each], False) for each in crossings]
    roads = roads_between(network, places, inbound=inbound, turns=turn_rows(banned))
    costs = roads.costs(np.arange(PLACES))
    free = roads_between(network, places, inbound=inbound).costs(np.arange(PLACES))
    assert (costs >= free - 1e-8).all() and (costs > free + 1e-3).any()
    for center in range(0, PLACES, 4):
        reached = np.flatnonzero(np.isfinite(costs[center]))
        drawn = [LineString(path).length / 1000 for path in roads.paths(center, reached)]
        assert drawn == pytest.approx(costs[center, reached], abs=1e-5)
        summed, linked = roads.sums_along(center, np.ones((LINES, 1)))
        assert summed[linked, 0] == pytest.approx(costs[center, reached], abs=1e-5)
