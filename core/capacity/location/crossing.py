"""The best of two solutions, taken apart where they agree.

This is the partition crossover of Whitley, Hains and Howe (2009), "Tunneling between optima:
partition crossover for the traveling salesman problem", for centers and their places.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..instance import Instance, Solution


def crossed(instance: Instance, old: Solution, new: Solution) -> Solution:
    """Two feasible solutions differ in groups of sites that trade places only among themselves.

    Any group may be taken from either. This takes the best choice that keeps the count of `old`.
    """
    site = instance.site
    before, after = old.rows[old.slot], new.rows[new.slot]
    size = site[-1] + 1
    links = csr_matrix((np.ones(len(before)), (site[before], site[after])), (size, size))
    count, group = connected_components(links, directed=False)
    group = group[site]
    places = np.arange(len(before))
    change = np.bincount(
        group[before], instance.costs[after, places] - instance.costs[before, places], count
    )
    added = np.zeros(count, int)
    for rows, sign in ((new.rows, 1), (old.rows, -1)):
        change += sign * np.bincount(group[rows], instance.opening[rows], count)
        added += sign * np.bincount(group[rows], minlength=count)
    taken = (change < 0) & (added == 0)
    # The least change for each number of rows added, with the groups that make it.
    best: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    for each in np.flatnonzero(added):
        for net, (total, groups) in list(best.items()):
            if total + change[each] < best.get(net + added[each], (np.inf,))[0]:
                best[net + added[each]] = total + change[each], (*groups, each)
    taken[list(best[0][1])] = True
    rows = np.union1d(old.rows[~taken[group[old.rows]]], new.rows[taken[group[new.rows]]])
    serving = np.where(taken[group[before]], after, before)
    return instance.solution(rows, rows.searchsorted(serving))
