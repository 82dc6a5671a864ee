"""Nothing is ignored in silence, and a clean run has a clean log."""

import numpy as np
import pytest

from support.runs import ORIGIN, OUTLINE, SITES, algorithm, comparable, layer, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")

#: These steer the search or the reading, or are limits, so they may well change nothing.
MAY_NOT_SHOW = {
    *("SEARCH", "ARCHIVE", "POPULATION", "GENERATIONS", "CROSSOVER", "MUTATION", "RUNS", "SEED"),
    *("TIME_LIMIT", "EFFORT", "METHOD", "BALANCE_DAYS", "NUMBER_FORMAT", "MIN_SHARE_PCT"),
    *(
        "MIN_CENTERS",
        "MAX_CENTERS",
        "CAPACITY",
        "BEYOND_RADIUS",
        "MAX_DAY_KM",
        "DAY_HOURS",
        "PICK_WEIGHTS",
    ),
    *("LOAN_STEP", "PAYBACK_STEP", "INTEREST_PCT", "OPEN_FIELD"),
}


def another_value(definition):
    kind, default = definition.type(), definition.defaultValue()
    if kind == "number":
        return min(default * 0.3 if default else 0.5, definition.maximum()) if default != 1 else 3
    if kind == "enum" and not definition.allowMultiple():
        return int(not default)
    if kind == "field":
        return ["m"] if definition.allowMultiple() else "m"
    return "x" if kind == "string" and default else None


@pytest.mark.parametrize(
    "name",
    ["locatefacilities", "touristcenters", "exchanges", "callshops", "costmatrix", "itinerary"],
)
def test_each_parameter_changes_the_result_or_is_spoken_of(name):
    source = layer(scatter(6, km=90), n=range(3000, 9000, 1000), m=[0.5, 2, 1, 9, 7, 3])
    usual = {
        "exchanges": {"DEMAND_FIELDS": ["n"], "MAX_CENTERS": 2},
        "callshops": {"POPULATION_FIELD": "n", "MIN_CENTERS": 2},
        "itinerary": {"START_ID": "1"},
        "costmatrix": {},
    }.get(name, {"MIN_CENTERS": 2})
    made = algorithm(name)
    sinks = [d.name() for d in made.destinationParameterDefinitions() if d.type() == "sink"]

    def outcome(**changes):
        try:
            result = run(name, INPUT=source, **{**usual, **changes})
        except Exception as error:
            assert "Traceback" not in str(error)
            return str(error)
        return result.warnings or [comparable(result.layer(each)) for each in sinks]

    plain = outcome()
    assert isinstance(plain, list)
    silent = [
        each.name()
        for each in made.parameterDefinitions()
        if each.name() not in MAY_NOT_SHOW
        and (value := another_value(each)) is not None
        and outcome(**{each.name(): value}) == plain
    ]
    assert silent == []


def test_minutes_without_roads_are_minutes():
    source = layer(ORIGIN + np.array([(0, 0), (3000, 4000)]))
    result = run("costmatrix", INPUT=source, NETWORK_COST=1, SPEED=20)
    assert result.column("OUTPUT", "cost") == pytest.approx([0, 15, 15, 0])
    assert "minutes are counted directly, at 20 km/h" in result.warnings
    far = layer([(0, 0), (70, 0)], "EPSG:4326")
    km, minutes = (run("costmatrix", INPUT=far, NETWORK_COST=n, SPEED=30) for n in (0, 1))
    assert minutes.column("OUTPUT", "cost")[1] == pytest.approx(2 * km.column("OUTPUT", "cost")[1])


def test_a_speed_with_kilometers_and_a_misspelled_name():
    result = run("locatefacilities", INPUT=layer(scatter(4)), SPEED=20, MAXCENTERS=2)
    assert "No effect from SPEED: travel is in kilometers" in result.warnings
    assert "no parameter MAXCENTERS" in result.warnings


@pytest.mark.parametrize("name", ["touristcenters", "locatefacilities"])
def test_the_defaults_that_a_dialog_passes_give_no_warning(name):
    made = algorithm(name)
    defaults = {each.name(): each.defaultValue() for each in made.parameterDefinitions()}
    given = {name: value for name, value in defaults.items() if value is not None}
    result = run(name, **given, INPUT=SITES, BOUNDARY=OUTLINE)
    assert not result.warnings
    assert result.layer("CENTERS").fields().field("n_served").alias() == "Places served"
