"""Times and numbers in workbooks, written by other libraries than the one that reads them."""

import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from qgis.core import QgsVectorLayer

from support.runs import refused, run

pytestmark = pytest.mark.usefixtures("plugin")

HEADER = ["id", "lon", "lat", "opens", "closes", "stay"]
TIMES = 10.5, 17.0, 1.75


def visit(source):
    result = run(
        "itinerary",
        INPUT=source,
        ID_FIELD="id",
        START_ID="H",
        OPEN_FIELD="opens",
        CLOSE_FIELD="closes",
        DURATION_FIELD="stay",
    )
    assert all("above the header" in line for line in result.warnings.splitlines())
    return [(row["arrive"], row["depart"]) for row in result.rows("STOPS")]


def workbook(path, code, above=(), indent=0, mac=False):
    book = openpyxl.Workbook()
    if mac:
        book.epoch = CALENDAR_MAC_1904
    sheet = book.active
    for row in above:
        sheet.append(row)
    for row in (HEADER, ["H", -57.6, -25.3], ["B", -57.59, -25.3, *(t / 24 for t in TIMES)]):
        sheet.append([None] * indent + row)
    for cell in sheet[sheet.max_row][-3:]:
        cell.number_format = code
    book.save(path)
    return str(path)


@pytest.mark.parametrize(
    "code",
    [
        *("h:mm", "hh:mm", "h:mm:ss", "h:mm;@", "h:mm AM/PM", "[h]:mm", "[h]:mm:ss", "[mm]:ss"),
        *("[$-F400]h:mm:ss\\ AM/PM", "[$-409]h:mm\\ AM/PM;@", 'hh"h"mm', "hh\\.mm", "HH:MM:SS"),
        "m/d/yy h:mm",
    ],
)
def test_every_time_format(tmp_path, code):
    assert visit(workbook(tmp_path / "sites.xlsx", code)) == [("10:30", "12:15")]


@pytest.mark.parametrize(
    "form",
    [
        {"above": [["Sights of the town"]]},
        {"above": [["Sights"], [], ["Prepared", datetime.date(2024, 1, 2)], []]},
        {"above": [[], []]},
        {"indent": 2},
        {"above": [[]], "indent": 1},
        {"mac": True},
    ],
)
@pytest.mark.parametrize("as_layer", [False, True])
def test_every_layout(tmp_path, form, as_layer):
    path = workbook(tmp_path / "sites.xlsx", "h:mm;@", **form)
    assert visit(QgsVectorLayer(path) if as_layer else path) == [("10:30", "12:15")]


def test_a_length_of_time_without_its_format(tmp_path):
    path = workbook(tmp_path / "sites.xlsx", "General")
    assert "fractions of a day" in refused("itinerary", INPUT=path, DURATION_FIELD="stay")
