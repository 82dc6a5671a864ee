"""Small runs of each location model, and their plans as a run's REFERENCE scores them."""

import json

import numpy as np

from support.runs import ORIGIN, cells, layer, run, scatter

#: The columns of PLANS that say which plan a row is, rather than how good.
_NO_FIGURES = {"plan_id", "role", "picked", "center_ids", "gap_pct", "beaten_by", "name", "broken"}


def _places(shapes):
    rng, count = np.random.default_rng(3), len(shapes)
    return layer(
        shapes,
        code=[f"p{n:02}" for n in range(count)],
        pop=rng.integers(300, 3000, count),
        later=rng.integers(300, 9000, count),
        price=rng.integers(20, 400, count),
        room=rng.integers(9000, 14000, count),
    )


def _streets():
    def line(a, b):
        return "LineString({} {},{} {})".format(*(ORIGIN + a), *(ORIGIN + b))

    steps = [(x, y) for x in range(0, 6001, 1500) for y in range(0, 6000, 1500)]
    lines = [line((x, y), (x, y + 1500)) for x, y in steps]
    return layer(lines + [line((y, x), (y + 1500, x)) for x, y in steps], title="streets")


def _table(points):
    rng, ids = np.random.default_rng(1), [f"p{n:02}" for n in range(len(points))]
    km = np.linalg.norm(points[:, None] - points, axis=2) / 1000 * rng.uniform(1, 1.4, (12, 12))
    pairs = {"from_id": np.repeat(ids, 12), "to_id": np.tile(ids, 12), "cost": km.ravel()}
    return layer(None, title="costs", **pairs)


def setting(name):
    """An algorithm and its parameters, on 12 places with the ids p00 to p11."""
    points = scatter(12, 5, km=6)
    on_points = {"INPUT": _places(points), "ID_FIELD": "code", "MAX_CENTERS": 4}
    on_cells = {**on_points, "INPUT": _places(cells(4, 3, 1500))}
    weighted = {**on_points, "WEIGHT_FIELD": "pop"}
    standing = layer([ORIGIN + [900, 400]], title="standing")
    shops = {"POPULATION_FIELD": "pop", "MIN_CENTERS": 1, "RENT_FIELD": "price"}
    many = {"OBJECTIVES": list(range(13)), "RADIUS": 2, "SCENARIO_FIELDS": ["later"]}
    many.update(OPEN_COST_FIELD="price", ATTRACTION_FIELD="room", COMPETITORS=standing, ARCHIVE=9)
    lines = {"DEMAND_FIELDS": ["pop", "later"], "YEARS": "2030,2040", "LINE_PRICE": 80}
    return {
        "median": ("locatefacilities", weighted),
        "existing": ("locatefacilities", {**weighted, "EXISTING": standing}),
        "cells": (
            "locatefacilities",
            {**on_cells, "OBJECTIVES": [1, 2], "OPEN_COST_FIELD": "price"},
        ),
        "every objective": ("locatefacilities", {**weighted, **many}),
        "capacity": ("locatefacilities", {**weighted, "CAPACITY_FIELD": "room"}),
        "roads": ("locatefacilities", {**weighted, "NETWORK": _streets(), "OBJECTIVES": [2, 10]}),
        "table": (
            "locatefacilities",
            {**weighted, "MATRIX": _table(points), "OBJECTIVES": [2, 10]},
        ),
        "tourist": ("touristcenters", {**on_points, "RADIUS": 2, "LAND_PRICE_FIELD": "price"}),
        "exchanges": ("exchanges", {**on_cells, **lines, "LAND_PRICE_FIELD": "price"}),
        "shops": ("callshops", {**on_cells, **shops}),
        "premises": (
            "callshops",
            {
                **on_cells,
                **shops,
                "CANDIDATES": _places(points - [0, 4500]),
                "CANDIDATE_ID_FIELD": "code",
            },
        ),
    }[name]


def figures(row):
    skipped = {*_NO_FIGURES, "shape", "$id", "closed_ids", "ids"}
    return {name: value for name, value in row.items() if name not in skipped}


def front(result):
    """Each plan of the front as its row, with its ids as a list under `ids`."""
    rows = [row for row in result.rows("PLANS") if row["role"] == "front"]
    return [{**row, "ids": json.loads(row["center_ids"])} for row in rows]


def as_references(algorithm, parameters, plans):
    """The rows of PLANS for plans that are given as lists of ids."""
    names = [str(number) for number, plan in enumerate(plans) for _ in plan]
    given = layer(None, title="given", center_id=[x for plan in plans for x in plan], plan=names)
    result = run(algorithm, **parameters, REFERENCE=given, REFERENCE_FIELD="plan")
    return [row for row in result.rows("PLANS") if row["role"] == "reference"]
