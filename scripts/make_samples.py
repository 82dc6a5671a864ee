"""Rebuild the synthetic samples from their seeds. Run it with scripts/python.sh."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsGeometry, QgsVectorLayer
from shapely.geometry import Point, Polygon

from paretositing.core.geometry.areas import PointAreas
from paretositing.layers.geo.geometry import from_wkb, line, point
from paretositing.layers.write.files import write_table
from paretositing.layers.write.output_table import Column, OutputTable, Type
from paretositing.layers.write.publishing import replacing
from paretositing.scripts import headless

CATEGORIES = ["hotel", "restaurant", "museum", "waterfall", "park", "viewpoint", "shop"]


def columns(**values: np.ndarray | list) -> list[Column]:
    kinds = {"i": int, "f": float, "U": str}
    return [Column(k, k, kinds[np.array(v).dtype.kind], v) for k, v in values.items()]


def save(name: str, *outputs: OutputTable) -> None:
    with replacing(headless.SAMPLES / name) as draft:
        for output in outputs:
            write_table(output, draft, output.title, indexed=False)


def alto_parana() -> None:
    world = Path(QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
    states = QgsVectorLayer(f"{world}|layername=states_provinces")
    outline = next(states.getFeatures("name = 'Alto Paraná' AND admin = 'Paraguay'")).geometry()
    rng = np.random.default_rng(52)
    box, city = outline.boundingBox(), np.array([-54.68, -25.5])
    spots: list[np.ndarray] = []
    while len(spots) < 52:  # a third around the city, the rest anywhere
        anywhere = rng.uniform([box.xMinimum(), box.yMinimum()], [box.xMaximum(), box.yMaximum()])
        spot = (rng.normal(city, 0.14) if len(spots) % 3 == 0 else anywhere).round(4)
        roomy = all(np.hypot(*(spot - other)) > 0.04 for other in spots)
        if roomy and outline.contains(QgsGeometry(point(spot)).buffer(0.015, 4)):
            spots.append(spot)
    categories = rng.choice(CATEGORIES, 52)
    centrality = np.exp(-np.hypot(*(np.array(spots) - city).T) / 0.35)
    sites = columns(
        name=[f"Synthetic {kind} {number}" for number, kind in enumerate(categories, 1)],
        category=categories,
        relevance=rng.uniform(3, 10, 52).round(1),
        preference=rng.uniform(3, 10, 52).round(1),
        activity_cost=rng.uniform(5, 60, 52).round(),
        land_price=((20 + 200 * centrality) * rng.uniform(0.7, 1.3, 52)).round(),
        source=["synthetic"] * 52,
    )
    crs = QgsCoordinateReferenceSystem("EPSG:4326")
    about = columns(name=["Alto Paraná"], source=["Natural Earth, public domain"])
    save(
        "alto_parana.gpkg",
        OutputTable("sites", Type.Point, crs, sites, map(point, spots)),
        OutputTable("boundary", Type.MultiPolygon, crs, about, [outline]),
    )


def city() -> None:
    """A city that does not exist, out at sea so that nobody takes it for one that does."""
    rng, origin = np.random.default_rng(499), np.array([500_000, 7_000_000])
    turn = np.linspace(0, 2 * np.pi, 72, endpoint=False)
    reach = 5200 + 900 * np.sin(2 * turn + 1) + 600 * np.sin(3 * turn) + 250 * np.sin(7 * turn)
    outline = Polygon((reach * [np.cos(turn), np.sin(turn)]).T.round() + origin)
    lake = (
        Point(origin + [-1900, 2100]).buffer(900).union(Point(origin + [-1200, 2700]).buffer(650))
    )
    seeds = rng.normal(0, 2700, (45, 2)) + origin
    areas = PointAreas(seeds, outline).draw(range(len(seeds)), np.empty(0))
    offsets, km2 = seeds[list(areas)] - origin, np.array([a.area for a in areas.values()]) / 1e6
    central = np.exp(-np.hypot(*offsets.T) / 2800)
    people = (km2 * (1200 + 11_000 * central) * rng.uniform(0.6, 1.4, len(km2))).round()
    growth = 1.01 + 0.16 * np.clip(offsets[:, 0] / 5000, 0, 1)  # the city spreads east
    districts = columns(
        name=[f"Synthetic district {number + 1}" for number in range(len(areas))],
        population=people.astype(int),
        **{f"lines_{2026 + n}": (0.2 * people * growth**n).round().astype(int) for n in (0, 2, 5)},
        land_price=((60 + 900 * central) * rng.uniform(0.8, 1.2, len(km2))).round(),
        rent=((150 + 700 * central) * rng.uniform(0.8, 1.2, len(km2))).round(),
        source=["synthetic"] * len(areas),
    )
    crs = QgsCoordinateReferenceSystem("EPSG:32727")

    def points(title: str, spots: np.ndarray) -> OutputTable:
        spots = [
            spot
            for spot in spots.round() + origin
            if outline.difference(lake).contains(Point(spot))
        ]
        return OutputTable(
            title, Type.Point, crs, columns(source=["synthetic"] * len(spots)), map(point, spots)
        )

    save(
        "city.gpkg",
        OutputTable(
            "districts",
            Type.MultiPolygon,
            crs,
            districts,
            [from_wkb(a.wkb) for a in areas.values()],
        ),
        OutputTable(
            "water", Type.Polygon, crs, columns(source=["synthetic"]), [from_wkb(lake.wkb)]
        ),
        points("exchanges", np.array([[0, 0], [-2300, -900], [900, 2300]])),
        points("proposal", np.array([[1500, -300], [-600, -1900], [-3300, 900]])),
        points("shops", rng.normal(0, 1500, (60, 2))),
    )


def town() -> None:
    """A river town that does not exist, with too few clinics. It too is out at sea."""
    rng, origin, block = np.random.default_rng(16), np.array([500_000, 7_100_000]), 140
    column, row = np.meshgrid(np.arange(-17, 18), np.arange(-13, 14), indexing="ij")
    x, y = block * column, block * row
    corners = np.dstack([x + 90 * np.sin(y / 800), y + 110 * np.sin(x / 1000)])
    corners = (corners + rng.normal(0, 9, corners.shape) + origin).round()
    river = np.round(2 + 3 * np.sin(np.arange(-17, 17) / 7))  # the row that it takes in each column
    angle, reach = np.arctan2(y, x), np.hypot(x / 2250, y / 1700)
    in_town = reach < 0.9 + 0.1 * np.sin(3 * angle + 1)
    built = [
        (i, j)
        for i, j in np.argwhere(in_town[:-1, :-1]).tolist()
        if not min(river[max(i - 1, 0) : i + 1]) <= row[i, j] <= max(river[max(i - 1, 0) : i + 1])
    ]
    sides = {
        side
        for i, j in built
        for side in (
            (i, j, i + 1, j),
            (i, j + 1, i + 1, j + 1),
            (i, j, i, j + 1),
            (i + 1, j, i + 1, j + 1),
        )
    }
    for i in (11, 23):  # the two bridges
        sides |= {(i, j, i, j + 1) for j in range(8, 21)}
    shapes = [Polygon(corners[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]]) for i, j in built]
    middles = np.array([each.centroid.coords[0] for each in shapes]) - origin
    districts = {
        "Old Town": (0, -100),
        "Harbor": (1400, 0),
        "Hillside": (-300, 1100),
        "Northgate": (1000, 1200),
        "Mill Quarter": (-1500, 400),
        "Orchards": (-1100, -900),
        "Southfields": (600, -1100),
    }
    apart = np.linalg.norm(middles[:, None] - np.array(list(districts.values())), axis=2)
    central = np.exp(-np.hypot(*middles.T) / 2200)
    people = (
        (40 + 130 * central + 70 * np.exp(-apart.min(axis=1) / 300))
        * rng.uniform(0.6, 1.4, len(built))
    ).round()
    crs = QgsCoordinateReferenceSystem("EPSG:32727")

    def output(
        title: str, kind: Type, geometries: list, **values: np.ndarray | list
    ) -> OutputTable:
        return OutputTable(
            title, kind, crs, columns(**values, source=["synthetic"] * len(geometries)), geometries
        )

    streets = sorted(sides)
    save(
        "town.gpkg",
        output(
            "blocks",
            Type.Polygon,
            [from_wkb(each.wkb) for each in shapes],
            district=np.array(list(districts))[apart.argmin(axis=1)],
            population=people.astype(int),
            children=(people * (0.38 - 0.22 * central)).round().astype(int),
        ),
        output(
            "streets",
            Type.LineString,
            [line(corners[[a, c], [b, d]]) for a, b, c, d in streets],
            highway=[
                "secondary" if a == c and a in (11, 23) else "residential" for a, _, c, _ in streets
            ],
        ),
        output(
            "clinics",
            Type.Point,
            [point(corners[i, j] + 12) for i, j in ((17, 11), (22, 9), (13, 19))],
            name=["Central Clinic", "Market Clinic", "Hillside Clinic"],
        ),
    )


if __name__ == "__main__":
    headless.start()
    alto_parana()
    city()
    town()
