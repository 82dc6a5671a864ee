import math
from fractions import Fraction

import numpy as np
import pytest

from paretositing import core
from paretositing.core.models.callshops import market, payback
from support.oracles import all_plans, found_front, true_front

RULES = core.ShopRules()
PEOPLE = np.array([500, 1000, 2000, 5000, 100_000, 0])


def test_the_published_line_counts():
    assert market(core.Cells(PEOPLE), RULES).lines.tolist() == [4, 6, 9, 18, 278, 0]
    assert market(core.Cells(PEOPLE, True), RULES).lines.tolist() == [5, 8, 13, 28, 458, 0]


def test_the_published_paybacks():
    invest = np.array([219_840, 207_890, 216_326, 199_377, 145_523, 150_240, 100_000])
    months = payback(invest, np.array([9200, 8580, 15_014, 12_932, 9812, 2610, 1600]), RULES)
    assert months[:5].tolist() == [36, 36, 18, 18, 18]
    assert 120 < months[5] < months[6] == math.inf


def lines_by_formula(traffic):
    terms = [Fraction(1)]
    while terms[-1] / sum(terms) > Fraction(1, 10):
        terms.append(terms[-1] * Fraction(traffic) / len(terms))
    return len(terms) - 1


def literal_costs(plan, cells, existing):
    invest = profit = 0
    for cell in plan:
        people, commercial = cells.population[cell], cells.commercial[cell]
        short = max(
            0,
            lines_by_formula(0.1 * people * (0.05 if commercial else 0.03)) - 4 * cells.shops[cell],
        )
        if not short and cell not in existing:
            return None
        invest += 0 if cell in existing else 1900 + 800 * short + cells.rent[cell]
        profit += 0.07 * people * short - 160 * (1 if commercial else 0.8)
    loan = math.ceil(invest / 5000) * 5000
    if profit <= loan * 0.016:
        return invest, -profit, math.inf
    months = (math.log(profit) - math.log(profit - loan * 0.016)) / math.log(1.016)
    return invest, -profit, math.ceil(months / 6) * 6


def instance(seed, n, **limits):
    rng = np.random.default_rng(seed)
    rent = rng.uniform(100, 900, n) if seed % 2 else np.full(n, 300)
    cells = core.Cells(rng.uniform(50, 2500, n), rng.random(n) < 0.4, rng.poisson(0.4, n), 0, rent)
    xy = rng.random((n, 2))
    return cells, core.call_shops(cells, core.straight_line(xy, xy), **limits)


@pytest.mark.parametrize("existing", [(), (1, 4)])
@pytest.mark.parametrize("seed", range(6))
def test_the_front_equals_enumeration(seed, existing):
    cells, problem = instance(seed, 11, min_centers=1 + seed % 3, max_centers=5, existing=existing)
    points = [
        literal_costs(plan, cells, existing)
        for plan in all_plans(range(11), 1 + seed % 3, 5, existing)
    ]
    front = core.solve(problem, settings=core.Settings(archive=999))
    assert front.exact and found_front(front) == true_front(p for p in points if p)


def test_thinning_keeps_both_ends_and_the_exact_front_covers_spea2():
    _, problem = instance(1, 120)
    whole = core.solve(problem, settings=core.Settings(archive=100_000))
    thinned = core.solve(problem, settings=core.Settings(archive=20))
    invest, every = ([plan.values["invest"] for plan in front] for front in (thinned, whole))
    assert len(invest) == 20 and (min(invest), max(invest)) == (min(every), max(every))
    assert np.diff(sorted(invest)).max() < 2.5 * np.ptp(invest) / 19
    exact = np.array(list(found_front(whole)))
    for point in found_front(core.solve(problem, settings=core.Settings(False, generations=30))):
        assert (exact <= point).all(axis=1).any()
