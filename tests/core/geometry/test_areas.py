import itertools

import numpy as np
import pytest
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

from paretositing.core.geometry.areas import CellAreas, PointAreas, margin_around
from paretositing.core.geometry.grid import valid_grid
from paretositing.core.geometry.mosaic import Cells
from paretositing.core.geometry.shapes import repaired
from support.oracles import distances

TURN = np.arange(12) * np.pi / 6
LAYOUTS = {
    "one": [[3, 4]],
    "two": [[3, 4], [900, 4]],
    "line": [[x, 2 * x] for x in range(0, 500, 100)],
    "circle": 400 * np.c_[np.cos(TURN), np.sin(TURN)],
    "nearly a circle": 400 * np.c_[np.cos(TURN), np.sin(TURN)] + 1e-7 * np.sin(TURN * 7)[:, None],
    "lattice": list(itertools.product(range(0, 900, 300), repeat=2)),
    "same spot": [[0, 0], [0, 0], [500, 100]],
    "random": np.random.default_rng(0).random((30, 2)) * 900,
}


def drawer(polygons):
    rings = [np.array(each.exterior.coords)[:: 1 - 2 * (n % 2)] for n, each in enumerate(polygons)]
    lengths, count = np.array(list(map(len, rings))), len(rings)
    return CellAreas(Cells(np.vstack(rings), lengths, np.ones(count, bool), np.arange(count)), None)


def check_tiling(areas, whole):
    assert all(area.is_valid for area in areas.values())
    assert sum(area.area for area in areas.values()) == pytest.approx(whole.area)
    assert unary_union(list(areas.values())).area == pytest.approx(whole.area)


@pytest.mark.parametrize("by_places", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_areas_tile_the_boundary_and_hold_their_places(layout, by_places):
    centers = np.array(LAYOUTS[layout], float) + [450_000, 7_200_000]
    places = np.random.default_rng(1).uniform(-900, 900, (200, 2)) + [450_000, 7_200_000]
    served_by = distances(centers, places).argmin(axis=0)
    boundary = margin_around(places)
    points = PointAreas(centers, boundary, places if by_places else None)
    areas = points.draw(range(len(centers)), served_by)
    check_tiling(areas, boundary)
    assert all(areas[c].contains(Point(p)) for c, p in zip(served_by, places))


def test_areas_end_at_the_reach_and_hold_its_rim():
    points = PointAreas(np.zeros((1, 2)), box(-900, -900, 900, 900), reach=500)
    area = points.draw([0], np.zeros(1, int))[0]
    assert area.area == pytest.approx(np.pi * 500**2, rel=1e-3)
    assert area.contains(Point(300, 400))


@pytest.mark.parametrize("hexagons", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_merged_cells_equal_their_union(seed, hexagons):
    grid = valid_grid(box(0, 0, 1200, 1200), 100, hexagons, 0.5)
    cells = [Polygon(ring) for ring in grid.lattice.corners(grid.keys)]
    labels = np.random.default_rng(seed).choice([-1, 4, 9], len(cells), p=[0.1, 0.6, 0.3])
    for center, area in drawer(cells).draw([4, 9], labels).items():
        assert area.is_valid
        assert area.equals(unary_union([c for c, k in zip(cells, labels) if k == center]))


@pytest.mark.parametrize(
    "second", [box(5, 5, 20, 20), box(2, 2, 4, 4), box(10, 2, 20, 4), box(0, 0, 10, 10)]
)
def test_cells_that_overlap_or_meet_mid_edge(second):
    cells = [box(0, 0, 10, 10), second]
    for labels in ([0, 1], [0, 0]):
        check_tiling(drawer(cells).draw([0, 1], np.array(labels)), unary_union(cells))


def test_a_bow_tie_keeps_both_loops():
    assert repaired(Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])).area == 2
