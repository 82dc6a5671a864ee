"""Slow, literal versions of the models, sharing no code with the product."""

import itertools
import math

import numpy as np


def all_plans(candidates, low, high, existing=()):
    free = [c for c in candidates if c not in existing]
    for size in range(max(low - len(existing), 0), high - len(existing) + 1):
        for new in itertools.combinations(free, size):
            yield tuple(sorted((*new, *existing)))


def beats(a, b):
    return all(x <= y for x, y in zip(a, b)) and any(x < y for x, y in zip(a, b))


def rounded(point):
    return tuple(float(f"{x:.10g}") for x in point)


def true_front(points):
    """The set of non-dominated points, all minimized."""
    front = []
    for point in sorted({rounded(p) for p in points}):
        if not any(beats(other, point) for other in front):
            front.append(point)
    return set(front)


def found_front(front):
    return {rounded(o.sign * plan.values[o.name] for o in front.objectives) for plan in front}


def distances(a, b):
    return np.array([[math.dist(p, q) for q in b] for p in a])


def tourist_costs(plan, d, install, value, activity, price, rate, radius, decay, beyond, existing):
    """The four objectives, valuation negated; None if the plan is infeasible."""
    totals = [sum(install[c] for c in plan if c not in existing), 0.0, 0.0, 0.0]
    for t in range(d.shape[1]):
        near = min(d[c, t] for c in plan)
        if near == math.inf or (near > radius and beyond != 0):
            if beyond == 1:
                continue
            return None
        totals[1] += price * near
        totals[2] += activity[t] + rate * near
        if near <= radius:
            totals[3] -= value[t] * (1 - decay * near / radius)
    return totals


def median_total(costs, opening, fallback, plan):
    """Each place takes the least of its fallback and its costs at the open rows."""
    served = (min([fallback[t], *(costs[c][t] for c in plan)]) for t in range(len(fallback)))
    return sum(served) + sum(opening[c] for c in plan)


def median_totals(costs, opening, fallback, size):
    """The total of every plan of one size."""
    plans = itertools.combinations(range(len(costs)), size)
    return {plan: median_total(costs, opening, fallback, plan) for plan in plans}


def random_median(seed, n=10, m=16):
    """Costs, opening costs and fallbacks. By the seed, there are ties, opening costs, an existing
    center, and a scale from 1e-3 to 1e9."""
    rng = np.random.default_rng(seed)
    costs = rng.uniform(0, 12, (n, m))
    opening = rng.uniform(0, 8, n) * (seed % 3 > 0)
    fallback = rng.uniform(3, 12, m) if seed % 4 > 1 else costs.max(axis=0)
    arrays = np.minimum(costs, fallback), opening, fallback
    scale = 10.0 ** rng.integers(-3, 10)
    return tuple(each.round() if seed % 2 else each * scale for each in arrays)


def best_assignment(costs, load, capacity):
    """The least cost of giving each place to one center within its capacity; infinite if none."""
    k, m = np.shape(costs)
    choices = np.array(list(itertools.product(range(k), repeat=m)))
    fits = np.all([(choices == c) @ load <= capacity[c] for c in range(k)], axis=0)
    return np.asarray(costs)[choices[fits], np.arange(m)].sum(axis=1).min(initial=math.inf)
