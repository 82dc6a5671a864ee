"""Small random problems whose every plan can be scored without the product."""

import itertools
import math

import numpy as np

from paretositing import core
from support.oracles import distances, found_front, true_front

MAXIMIZED = {"covered", "attendance", "share", "spacing", "backup"}


class Instance:
    """A small problem, with every objective written out literally."""

    def __init__(self, seed, n=9, m=14, holes=0.0, whole=False, **limits):
        rng = np.random.default_rng(seed)
        self.xy, self.limits = rng.random((n, 2)) * 10, {"max_centers": 4, "radius": 4, **limits}
        self.d = distances(self.xy, rng.random((m, 2)) * 10)
        self.w, self.opening = rng.uniform(0, 9, m), rng.uniform(20, 60, n)
        if whole:
            self.d, self.w, self.opening = self.d.round(), self.w.round(), self.opening.round(-1)
        self.d[1:][rng.random((n - 1, m)) < holes] = np.inf
        self.pull, self.rivals = rng.uniform(1, 3, n), 2.0 * (np.arange(n) == 0)

    def problem(self, names, **more):
        return core.facility_location(
            core.cost_matrix(self.d),
            names,
            weight=self.w,
            open_cost=self.opening,
            travel_price=2,
            attraction=self.pull,
            competitors=self.rivals,
            between=core.straight_line(self.xy, self.xy),
            **self.limits,
            **more,
        )

    def costs(self, plan, names):
        d, w, radius, beyond = self.d, self.w, self.limits["radius"], self.limits.get("beyond", 0)
        near = {t: min(plan, key=lambda c: d[c, t]) for t in range(len(w))}
        served = {t: d[c, t] for t, c in near.items() if d[c, t] <= (radius if beyond else 1e300)}
        if beyond != 1 and len(served) < len(w):
            return None
        existing, saves = self.limits.get("existing", ()), self.limits.get("closing_saves")
        opening = sum(self.opening[c] for c in plan if c not in existing)
        opening -= 0 if saves is None else sum(saves[c] for c in existing if c not in plan)
        travel, people = sum(w[t] * x for t, x in served.items()), sum(w[t] for t in served)
        loads = [sum(w[t] for t in served if near[t] == c) for c in plan]
        own = {t: sum(self.pull[c] / (1 + d[c, t]) ** 2 for c in plan) for t in served}
        spread = sum(w[s] * w[t] * abs(served[s] - served[t]) for s in served for t in served)
        pairs = itertools.combinations(self.xy[list(plan)], 2)
        values = {
            "n_centers": len(plan),
            "open_cost": opening,
            "travel": travel,
            "max_travel": max(served.values(), default=0),
            "covered": sum(w[t] for t, x in served.items() if x <= radius),
            "total_cost": opening + 2 * travel,
            "attendance": sum(w[t] / (1 + x) ** 2 for t, x in served.items()),
            "share": sum(w[t] * x / (x + 2 / (1 + d[0, t]) ** 2) for t, x in own.items())
            * 100
            / (w.sum() or 1),
            "gini": spread / (2 * people * travel) if travel else 0,
            "imbalance": max(loads) / np.mean(loads) if people else 1,
            "spacing": min((math.dist(a, b) for a, b in pairs), default=-math.inf),
            "backup": sum(w[t] for t in near if sum(d[c, t] <= radius for c in plan) >= 2),
        }
        return [-values[name] if name in MAXIMIZED else values[name] for name in names]

    def allows(self, plan):
        rule = self.limits.get
        existing, allowed = set(rule("existing", ())), rule("allowed", [True] * len(self.d))
        return (
            rule("min_centers", 1) <= len(plan) <= rule("max_centers")
            and set(rule("kept", ())) <= set(plan)
            and len(existing - set(plan)) <= rule("max_closed", 0)
            and all(allowed[c] or c in existing or c in rule("kept", ()) for c in plan)
        )

    def plans(self):
        sizes = range(1, self.limits["max_centers"] + 1)
        subsets = (p for k in sizes for p in itertools.combinations(range(len(self.d)), k))
        return [plan for plan in subsets if self.allows(plan)]

    def all_costs(self, names):
        every = (self.costs(plan, names) for plan in self.plans())
        return np.array([costs for costs in every if costs is not None])

    def check(self, plans, names, every):
        """Each plan keeps the rules, and has its true values and a true gap."""
        bounded = next(
            (
                n
                for n in ("travel", "covered", "total_cost", "attendance", "max_travel")
                if n in names
            ),
            names[0],
        )
        for plan in plans:
            assert self.allows(plan.centers)
            own = np.array(self.costs(plan.centers, names))
            signs = [-1 if name in MAXIMIZED else 1 for name in names]
            assert np.allclose(own * signs, [plan.values[name] for name in names])
            if plan.gap_pct is not None:
                rivals = every[(every <= own + 1e-9).all(axis=1)]
                at = names.index(bounded)
                assert own[at] - rivals[:, at].min() <= abs(own[at]) * plan.gap_pct / 100 + 1e-7
                assert plan.gap_pct or np.allclose(rivals, own)


def same_front(found, truth):
    found, truth = (np.array(sorted(each)) for each in (found_front(found), true_front(truth)))
    return found.shape == truth.shape and np.allclose(found, truth, rtol=1e-8)
