import itertools

import numpy as np
import pytest

from paretositing.core.capacity.location.knapsack import pack


@pytest.mark.parametrize("width", [1, 4, 5, 11])
@pytest.mark.parametrize("states", [0, 2, 10_000])
def test_the_bound_is_never_under_the_best_packing_and_meets_it_with_enough_states(width, states):
    rng = np.random.default_rng(width)
    weight = rng.uniform(0, 9, (300, width))
    profit = rng.uniform(-6, 6, (300, width)) + weight * rng.random((300, 1))
    weight[::2], profit[::4] = weight[::2].round(), profit[::4].round()
    most = (weight.sum(axis=1) * rng.random(300)).round()
    least = (most * rng.random(300) * (rng.random(300) < 0.5)).round()
    subsets = np.array(list(itertools.product([0, 1], repeat=width))).T
    loads = weight @ subsets
    fits = (loads >= least[:, None]) & (loads <= most[:, None])
    best = np.where(fits, profit @ subsets, -np.inf).max(axis=1)
    packing = pack(profit, weight, least, most, states)
    assert (packing.bound >= best - 1e-9).all()
    if states == 10_000:
        some = best > -np.inf
        load = (packing.taken * weight).sum(axis=1)
        assert packing.bound[some] == pytest.approx(best[some])
        assert (packing.taken * profit).sum(axis=1)[some] == pytest.approx(best[some])
        assert ((least - 1e-9 <= load) & (load <= most + 1e-9))[some].all()
