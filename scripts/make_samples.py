"""Rebuild the synthetic samples from their seeds. Run it with scripts/python.sh."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsGeometry, QgsVectorLayer

from paretositing.layers.geometry import point
from paretositing.layers.sheet import Column, Sheet, Type
from paretositing.layers.writing import replacing, write_sheet
from paretositing.scripts import headless

CATEGORIES = ["hotel", "restaurant", "museum", "waterfall", "park", "viewpoint", "shop"]


def columns(**values: np.ndarray | list) -> list[Column]:
    kinds = {"i": int, "f": float, "U": str}
    return [Column(k, k, kinds[np.array(v).dtype.kind], v) for k, v in values.items()]


def save(name: str, *sheets: Sheet) -> None:
    with replacing(headless.SAMPLES / name) as draft:
        for sheet in sheets:
            write_sheet(sheet, draft, sheet.title, indexed=False)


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
        Sheet("sites", Type.Point, crs, sites, map(point, spots)),
        Sheet("boundary", Type.MultiPolygon, crs, about, [outline]),
    )


if __name__ == "__main__":
    headless.start()
    alto_parana()
