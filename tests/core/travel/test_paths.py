import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from paretositing.core.travel.cache import MatrixCache, content_key
from paretositing.core.travel.paths.graph import Graph, Terminals
from paretositing.core.travel.paths.links import Links


def lattice(random, side=22):
    """With one-way streets, and pieces that cannot be reached."""
    number = np.arange(side**2).reshape(side, side)
    first = np.append(number[:-1], number[:, :-1])
    second = np.append(number[1:], number[:, 1:])
    costs = random.integers(1, 99, 2 * len(first)).astype(float)
    links = Links(np.append(first, second), np.append(second, first), costs)
    links = links.taken(random.random(len(costs)) < 0.7)
    return links.taken(links.cheapest()).as_matrix(side**2, side**2)


def terminals(random, count, size):
    owners = np.sort(random.integers(count, size=2 * count))
    heads = random.integers(size, size=len(owners))
    return Terminals(Links(owners, heads, random.integers(0, 9, len(owners)).astype(float)), count)


@pytest.mark.parametrize("limit", [np.inf, 300])
@pytest.mark.parametrize("counts", [(3, 70), (60, 90), (90, 50)])
@pytest.mark.parametrize("seed", range(3))
def test_costs_equal_those_of_plain_searches(seed, counts, limit):
    random = np.random.default_rng(seed)
    matrix = lattice(random)
    sources, targets = (terminals(random, count, matrix.shape[0]) for count in counts)
    start, end = sources.links, targets.links
    through = start.cost[:, None] + dijkstra(matrix)[np.ix_(start.head, end.head)] + end.cost
    expected = np.full(counts, np.inf)
    np.minimum.at(expected, (start.tail[:, None], end.tail), through)
    found = Graph(matrix).costs(sources, targets, limit)
    within = expected <= limit
    assert (found[within] == expected[within]).all() and (found[~within] > limit).all()


def test_the_cache_is_bounded_and_gives_copies():
    cache = MatrixCache(most_bytes=200)
    keys = [content_key({"a": np.array([value])}) for value in range(4)]
    for key in keys[:3]:
        cache.put(key, np.ones(10))
    cache.put(keys[3], np.ones(30))
    assert [cache.get(key) is not None for key in keys] == [False, True, True, False]
    cache.get(keys[1])[:] = 0
    assert cache.get(keys[1]).all()
