import pytest
from qgis.core import QgsProcessingModelAlgorithm

from support.runs import ROOT, SAMPLES, SITES, rows

MODELS = ROOT / "resources" / "models"
CITY = f"{SAMPLES}/city.gpkg|layername="


@pytest.mark.parametrize("path", sorted(MODELS.iterdir()), ids=lambda path: path.stem)
def test_it_is_valid(plugin, path):
    """That it opens in the model builder is tested in the real desktop."""
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])


def test_districts_to_exchanges(shell, tmp_path):
    shell.run(
        str(MODELS / "exchanges.model3"),
        districts=CITY + "districts",
        lines="lines_2026;lines_2028;lines_2031",
        existing=CITY + "exchanges",
        **{"exchanges:Centers": tmp_path / "centers.gpkg"},
    )
    centers = rows(tmp_path / "centers.gpkg")
    assert sum(row["existing"] for row in centers) == 3 < len(centers)
    total = sum(row["lines_2026"] for row in rows(CITY + "districts"))
    assert sum(row["demand"] for row in centers) == pytest.approx(total)


def test_two_years_of_call_shops(shell, tmp_path):
    years = {"first:Year1": tmp_path / "1.gpkg", "second:Year2": tmp_path / "2.gpkg"}
    inputs = {"districts": CITY + "districts", "population": "population", "shops": CITY + "shops"}
    shell.run(str(MODELS / "call_shops.model3"), **inputs, **years)
    first, second = (
        {row["cell_id"]: row["lines"] for row in rows(path)} for path in years.values()
    )
    assert first != second and all(
        second[cell] == first[cell] - 4 for cell in first.keys() & second
    )


def test_sites_to_a_report(shell, tmp_path):
    report = tmp_path / "report.html"
    shell.run(
        str(MODELS / "tourist_report.model3"),
        sites=SITES,
        rating="relevance",
        **{"report:Report": report},
    )
    assert "RELEVANCE_FIELD=relevance" in report.read_text()


def test_a_center_to_its_tours(shell, tmp_path):
    files = {"center:Center": tmp_path / "center.gpkg", "tours:Routes": tmp_path / "routes.gpkg"}
    shell.run(str(MODELS / "tours.model3"), sites=SITES, days="4,4", **files)
    (center,), routes = map(rows, files.values())
    assert [route["shape"].vertexAt(0).asWkt(6) for route in routes] == [
        center["shape"].asWkt(6)
    ] * 2
