import pytest
from qgis.PyQt.QtCore import QTime

from paretositing.layers.read.cells.clock import read_clock
from paretositing.layers.show.times import clock_text


@pytest.mark.parametrize(
    "value", ["21:30", "21:30:00", " 21h30 ", "9:30 PM", "9:30 p. m.", "21,5", 21.5, QTime(21, 30)]
)
def test_the_ways_to_write_a_time(value):
    assert read_clock(value) == 21.5


@pytest.mark.parametrize("value", ["25:00", "9:75", "13 pm", "930", -1, "nan", "Mo-Fr 09:00-17:00"])
def test_what_is_no_time(value):
    assert read_clock(value) is None


def test_noon_midnight_and_rounding():
    assert [read_clock(text) for text in ("12 am", "12 pm", "24:00")] == [0, 12, 24]
    assert clock_text(9.9999) == "10:00"
