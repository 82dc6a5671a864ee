import numpy as np
import pytest
from shapely.geometry import Point, Polygon, box

from paretositing.core import InputError
from paretositing.core.geometry.grid import valid_grid


def blob(seed):
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False) + rng.uniform(0, 0.2, 24)
    star = np.c_[np.cos(angles), np.sin(angles)] * rng.uniform(900, 3000, (24, 1))
    return Polygon(star + [450_000, 7_200_000]).difference(Point(450_100, 7_200_000).buffer(500))


def cells_of(grid):
    return [Polygon(ring) for ring in grid.lattice.corners(grid.keys)]


@pytest.mark.parametrize("hexagons", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_shares_equal_an_overlay(seed, hexagons):
    area = blob(seed)
    grid = valid_grid(area, 370, hexagons, 0)
    cells = cells_of(grid)
    assert grid.share == pytest.approx(
        [c.intersection(area).area / c.area for c in cells], abs=1e-8
    )
    assert grid.share.sum() * cells[0].area == pytest.approx(area.area)
    order = [(-round(c.centroid.y), c.centroid.x) for c in cells]
    assert order == sorted(order)
    assert min(map(np.min, grid.lattice.rows_and_columns(grid.keys))) >= 0
    assert grid.lattice.centers(grid.keys) == pytest.approx(
        np.array([c.centroid.coords[0] for c in cells])
    )


@pytest.mark.parametrize("hexagons", [False, True])
def test_points_fall_in_the_cell_that_holds_them(hexagons):
    grid = valid_grid(box(0, 0, 3000, 2000), 400, hexagons, 0)
    points = np.random.default_rng(1).random((300, 2)) * [3000, 2000]
    counts = [sum(cell.contains(Point(p)) for p in points) for cell in cells_of(grid)]
    assert grid.split_points(points).sums(np.ones(300)).tolist() == counts


def test_points_on_the_rim_count_and_points_beyond_do_not():
    grid = valid_grid(box(0, 0, 1000, 1000), 500, False, 0.5)
    split = grid.split_points(np.array([[0, 0], [1000, 0], [1000, 1000], [0, 1000], [1200, 5]]))
    assert split.sums(np.ones(5)).tolist() == [1, 1, 1, 1]
    assert split.outside.tolist() == [0, 0, 0, 0, 1]


def test_what_falls_in_a_dropped_cell_goes_to_the_nearest():
    grid = valid_grid(box(0, 0, 3200, 1000), 1000, False, 0.5, excluded=box(0, 0, 900, 1000))
    split = grid.split_polygons([box(0, 0, 1500, 1000), box(1500, 0, 3200, 1000)])
    assert split.sums(np.array([150, 340])) == pytest.approx([250, 240])
    assert split.means(np.array([10, 30])) == pytest.approx([20, 30])


def test_data_beyond_the_study_area_is_left_out():
    grid = valid_grid(box(0, 0, 1000, 1000), 1000, False, 0.5)
    split = grid.split_polygons([box(0, 0, 4000, 1000), box(0, 0, 1010, 1000)])
    assert split.sums(np.array([400, 7])) == pytest.approx([107])
    assert split.outside == pytest.approx([0.75, 0])


def test_the_size_that_a_refusal_names_fits():
    area = box(0, 0, 100_000, 100_000)
    with pytest.raises(InputError, match="CELL_SIZE of 71 m"):
        valid_grid(area, 10, False, 0.5)
    with pytest.raises(InputError, match="CELL_SIZE of 20,000 m"):
        valid_grid(area, 500_000, False, 0.5)
    assert len(valid_grid(area, 20_000, False, 0.5).keys) == 25


@pytest.mark.parametrize("hexagons", [False, True])
@pytest.mark.parametrize("offshore", [1200, 40_000])
def test_an_island_smaller_than_a_cell_keeps_its_people(offshore, hexagons):
    mainland, island = box(0, 0, 3000, 3000), Point(3000 + offshore, 1500).buffer(120)
    grid = valid_grid(mainland.union(island), 1000, hexagons, 0.5)
    people = grid.split_polygons([mainland, island]).sums(np.array([0, 70]))
    assert cells_of(grid)[people.argmax()].intersects(island)
    assert people.max() == pytest.approx(70)


@pytest.mark.parametrize("hexagons", [False, True])
def test_nobody_on_a_thin_spit_is_moved_more_than_two_cells(hexagons):
    area = box(0, 0, 3000, 3000).union(box(3000, 1400, 30_000, 1500))
    grid = valid_grid(area, 1000, hexagons, 0.5)
    homes = np.c_[np.arange(3100, 30_000, 250), np.full(108, 1450)]
    cells = grid.split_points(homes).portions.toarray().argmax(axis=0)
    moves = np.hypot(*(grid.lattice.centers(grid.keys[cells]) - homes).T)
    assert moves.max() < 2600 and len(set(cells)) < 14
