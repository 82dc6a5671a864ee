import numpy as np
import pytest

from paretositing.core.errors import InputError
from paretositing.core.scoring import Criterion, score, weight_notes

MODEL = [
    Criterion("View", 0.75, {"a": 0.5, "b": 0.5}, ["f", 0.5]),
    Criterion("Food", 0.25, {"b": 1}),
]


def test_a_case_worked_by_hand():
    values = {"a": np.array([4, 8]), "b": np.array([12, 0]), "f": np.array([1, 0]), "g": 2}
    scores = score(MODEL, values, ["g"])
    assert scores.subtotals.tolist() == [[3, 0], [3, 0]]
    assert scores.total.tolist() == [12, 0]


def test_weights_that_do_not_sum_to_one_are_noted():
    assert not weight_notes(MODEL)
    first, second = weight_notes([Criterion("View", 0.9, {"a": 0.5, "b": 0.7})])
    assert "0.9" in first and "View" in second and "1.2" in second


def test_a_missing_value_is_named():
    with pytest.raises(InputError, match="“b”"):
        score(MODEL, {"a": 1})
