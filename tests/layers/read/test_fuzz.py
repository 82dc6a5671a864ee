"""The parsers give a value or None for any text, and read back what a person would write."""

import datetime
import math
import random

import pytest

from paretositing.core.itinerary.opening_hours import read_opening_hours
from paretositing.layers.read.cells.angles import read_angle
from paretositing.layers.read.cells.clock import meaning_of_dot, read_clock, read_duration
from paretositing.layers.read.cells.values import NumberFormat, read_number

PIECES = [
    *"0123456789" * 3,
    *" .,:;-+'\"°²٣/[]$eEhmsNSWO\x00\n",
    *("am", "pm", "min", "PT", "nan", "inf", "1e999", "9" * 400, "24/7", "off", "week ", "PH"),
    *("Mo", "Fr", "Su", "Jan", "Dec", "2024", "09:00", "-17:30", "24:00", "[-1]", " 31"),
]


def texts(count=6000):
    rng = random.Random(0)
    return ["".join(rng.choices(PIECES, k=rng.randint(0, 7))) for _ in range(count)]


def test_any_text_is_a_value_or_none():
    read = 0
    for text in texts():
        clock, duration, angle = read_clock(text), read_duration(text), read_angle(text)
        assert clock is None or 0 <= clock <= 24, text
        assert duration is None or 0 <= duration < math.inf, text
        assert angle is None or math.isfinite(angle), text
        assert meaning_of_dot([text, "9.30"])
        for style in (NumberFormat.POINT, NumberFormat.COMMA):
            assert isinstance(read_number(text, style), (float, type(None))), text
        if (hours := read_opening_hours(text)) is not None:
            read += 1
            assert all(0 <= a < b for a, b in hours.spans(datetime.date(2024, 2, 29))), text
    assert read > 20


def test_what_is_written_is_read_back():
    rng = random.Random(1)
    for _ in range(1000):
        number = round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 9), 2)
        text = f"{number:,.2f}"
        assert read_number(text, NumberFormat.POINT) == number
        assert read_number(text.translate(str.maketrans(",.", ".,")), NumberFormat.COMMA) == number
        a, b, c = rng.randrange(24), rng.randrange(60), rng.randrange(60)
        exact = pytest.approx(a + b / 60 + c / 3600)
        for form in ("%H:%M:%S", "%I:%M:%S %p"):
            assert read_clock(datetime.time(a, b, c).strftime(form)) == exact
        for form in ("{}:{:02}:{:02}", "{} h {} min {} s", "PT{}H{}M{}S"):
            assert read_duration(form.format(a, b, c)) == exact
        for form in ("{}°{}'{}\"S", "S {} {} {}", "-{}:{}:{}", "{}º {}′ {}″ O", "{}d{}m{}s W"):
            assert -read_angle(form.format(a, b, c)) == exact, form
