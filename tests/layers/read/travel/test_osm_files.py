"""What a raw OpenStreetMap file holds besides GDAL's layer of lines."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from paretositing.layers.read.travel.osm import file
from support.runs import run
from support.streets import BICYCLE, CAR, FOOT, costs_of, osm_file, osm_spots

pytestmark = pytest.mark.usefixtures("plugin")

STREET = {"highway": "residential"}
MIDDLE, SOUTH, NORTH, WEST, EAST = (0, 0), (0, -1000), (0, 1000), (-1000, 0), (1000, 0)
CROSSROADS = [([end, MIDDLE], STREET) for end in (SOUTH, NORTH, WEST, EAST)]


def measured(network, points, mode=CAR):
    return run("costmatrix", INPUT=osm_spots(*points), NETWORK=str(network), TRAVEL_MODE=mode)


def km(*given):
    return costs_of(measured(*given)).round(2)


def edited(path, old, new):
    text, count = re.subn(old, new, Path(path).read_text(), count=1, flags=re.DOTALL)
    assert count
    Path(path).write_text(text)
    return path


@pytest.mark.parametrize(
    ("tags", "mode", "back"),
    [
        ({"highway": "pedestrian", "area": "yes"}, FOOT, 3),
        ({"highway": "service", "amenity": "parking"}, CAR, 3),
        ({"highway": "primary", "junction": "roundabout", "place": "square"}, CAR, 5),
    ],
)
@pytest.mark.parametrize("side", [1000, -1000])
def test_a_closed_way_that_is_also_an_area(tags, mode, back, side, tmp_path):
    ring = [MIDDLE, EAST, (1000, side), (0, side), MIDDLE]
    ways = [([WEST, MIDDLE], STREET), (ring, tags), ([EAST, (2000, 0)], STREET)]
    found = km(osm_file(tmp_path / "a.osm", ways), [WEST, (2000, 0)], mode)
    assert (found[0, 1], found[1, 0]) == (3, back)


@pytest.mark.parametrize(("kind", "role"), [("no_entry", "from"), ("no_exit", "to")])
def test_a_restriction_with_several_ways_on_one_side(kind, role, tmp_path):
    path = osm_file(tmp_path / "a.osm", CROSSROADS, [({"restriction": kind}, 0, MIDDLE, 2)])
    more = "".join(f'<member type="way" ref="{way}" role="{role}"/>' for way in (2, 99))
    result = measured(edited(path, "<member", f"{more}<member"), [SOUTH, NORTH, WEST, EAST])
    forbidden = [[0, 2], [1, 2]] if role == "from" else [[0, 1], [0, 2]]
    assert np.argwhere(costs_of(result) > 3).tolist() == forbidden
    assert "1 of 1 turn" in result.log and "both directions" not in result.log


def test_without_roles_as_in_a_pbf_one_way_streets_tell_which_way_is_entered(tmp_path, monkeypatch):
    monkeypatch.setattr(file, "_ordered", lambda relation, _: replace(relation, roles=()))
    inward = {**STREET, "oneway": "yes"}
    ways = [([end, MIDDLE], inward) for end in (SOUTH, NORTH)] + CROSSROADS[2:]
    ways += [([SOUTH, (3000, -1000), EAST, (3000, 1000), NORTH], STREET)]
    path = osm_file(tmp_path / "a.osm", ways, [({"restriction": "no_entry"}, 0, MIDDLE, 2)])
    edited(path, "<member", '<member type="way" ref="2" role="from"/><member')
    assert (km(path, [SOUTH, NORTH, EAST, WEST])[:3, 3] > 2).tolist() == [True, True, False]


def test_a_restriction_for_bicycles(tmp_path):
    turn = {"restriction:bicycle": "no_left_turn"}, 0, MIDDLE, 2
    assert km(osm_file(tmp_path / "a.osm", CROSSROADS, [turn]), [SOUTH, WEST], BICYCLE)[0, 1] == 4


def test_files_from_an_editor_and_from_overpass(tmp_path):
    def town(old, new):
        ways = [*CROSSROADS, ([SOUTH, (-1500, -1000), WEST], STREET)]
        turn = {"restriction": "no_left_turn"}, 0, MIDDLE, 2
        return km(edited(osm_file(tmp_path / "a.osm", ways, [turn]), old, new), [SOUTH, WEST])[0, 1]

    assert town('<way id="5"', '<way action="delete" id="5"') == 4
    assert town("<relation", "<relation action='delete'") == 2
    assert town("(<node.*?)(<way.*</relation>)", r"\2\1") == 2.62
    assert town("(<node.*?)(<way.*</relation>)", r"\1\2\1") == 2.62
    assert town('(<way id="5">)(.*?)<tag.*?</way>', r"\1\2</way>\g<0>") == 2.62


def test_ways_that_carry_their_own_coordinates(tmp_path):
    path = tmp_path / "a.osm"
    nodes = '<nd ref="1" lat="0" lon="3"/><nd ref="2" lat="0" lon="3.01"/>'
    path.write_text(
        f'<osm version="0.6"><way id="1">{nodes}<tag k="highway" v="road"/></way></osm>'
    )
    assert km(path, [MIDDLE, EAST])[0, 1] == 1


@pytest.mark.parametrize(("is_shared", "expected"), [(True, 2), (False, 6)])
def test_levels_meet_at_a_shared_node_but_not_at_two_on_one_spot(is_shared, expected, tmp_path):
    twin = MIDDLE if is_shared else (0, 1e-6)
    ways = [([WEST, MIDDLE, EAST], STREET), ([SOUTH, twin, NORTH], {**STREET, "layer": "1"})]
    ways += [([SOUTH, (-3000, -1000), (-3000, 0), WEST], STREET)]
    path = osm_file(tmp_path / "a.osm", ways)
    prepared = run("prepareroads", NETWORK=path, TRAVEL_MODE=CAR, ROADS=str(tmp_path / "a.gpkg"))
    for network in (path, prepared["ROADS"]):
        assert km(network, [SOUTH, WEST])[0, 1] == expected
