import pytest

from support.runs import ROOT, layer, refused, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")

TEMPLATES = ROOT / "resources" / "templates"


def sites():
    return layer(
        scatter(3), view=[10, 20, 4], food=["2,5", "5", "0"], open=[1, 1, 0], score=[7] * 3
    )


@pytest.mark.parametrize(
    ("index", "name", "factors", "expected"),
    [(0, "sites", ["f_activity", "f_role", "f_solo"], 14.327), (1, "roads", [], 6.746)],
)
def test_the_tables_of_the_paper(index, name, factors, expected):
    for model in ({"TEMPLATE": index}, {"MODEL_TABLE": str(TEMPLATES / f"{name}.csv")}):
        example = str(TEMPLATES / f"{name}_example.csv")
        result = run("scorefeatures", INPUT=example, FACTOR_FIELDS=factors, **model)
        assert result.column("OUTPUT", "score") == [pytest.approx(expected, abs=5e-4)]
        assert not result.warnings


def test_a_typed_model_with_subtotals_and_factors():
    model = [
        *("Paisaje único", "60%", "VIEW", 1, "open"),
        *("", "", "", "", "0,5"),
        *("Paisaje urbano", 0.4, "food", 1, ""),
    ]
    result = run("scorefeatures", INPUT=sites(), MODEL=model)
    assert result.column("OUTPUT", "s_paisajeu") == pytest.approx([3, 6, 0])
    assert result.column("OUTPUT", "s_paisa_1") == pytest.approx([1, 2, 0])
    assert result.column("OUTPUT", "score") == pytest.approx([4, 8, 0])
    assert result.column("OUTPUT", "score_1") == [7] * 3


def test_a_table_with_other_headings_and_a_factor_on_every_row():
    model = layer(None, c=["A", "a"], p=[1, 1], campo=["view", "food"], w=[1, 1], f=[0.5, 0.5])
    result = run("scorefeatures", INPUT=sites(), MODEL_TABLE=model)
    assert result.column("OUTPUT", "score") == [6.25, 12.5, 2]
    assert "“A” sum to 2, not 1" in result.warnings


def test_the_score_feeds_tourist_centers():
    scored = run("scorefeatures", INPUT=sites(), MODEL=["View", 1, "view", 1, ""])
    options = {"RELEVANCE_FIELD": "score", "RATING_MAX": 20, "RADIUS": 1000}
    result = run("touristcenters", INPUT=scored.layer("OUTPUT"), **options)
    assert result.column("PLANS", "valuation")[0] == pytest.approx(17)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "only one"),
        ({"TEMPLATE": 0, "MODEL": ["A", 1, "view", 1, ""]}, "only one"),
        ({"TEMPLATE": 1}, "lacks fields that the model needs: beauty, variety"),
        ({"MODEL": ["A", 1, "view", 1, "shut"]}, "needs: shut"),
        ({"MODEL": ["A", "much", "view", 1, ""]}, "row 1: “much”"),
        ({"MODEL": ["A", 1, "view", -1, ""]}, "row 1: “-1”"),
        ({"MODEL": ["A", 1, "view", 1, "", "A", 2, "food", 1, ""]}, "row 2: “A” has two weights"),
        ({"MODEL": ["", 1, "view", 1, ""]}, "no name"),
    ],
)
def test_bad_models_are_refused(options, words):
    assert words in refused("scorefeatures", INPUT=sites(), **options)


def test_a_missing_rating_is_named():
    gap = layer(scatter(2), view=[1, None])
    message = refused("scorefeatures", INPUT=gap, MODEL=["A", 1, "view", 1, ""])
    assert "“view”" in message and "Features: 2" in message
