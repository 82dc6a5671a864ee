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
