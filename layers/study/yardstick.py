"""How plans compare in one objective. Less travel is not better if it comes of serving fewer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...core.front import Plan
from ...core.objectives import Objective
from ...core.search.capacitated.working import served_alike

#: Among the values of a plan that is stored without its allocation: the demand that it leaves out.
LEFT_OUT = "left_out"

AnyPlan = TypeVar("AnyPlan", bound=Plan)


@dataclass(frozen=True, eq=False)
class Yardstick:
    objective: Objective
    #: (places,): the demand, where full centers may turn it away and the objective does not mind.
    demand: np.ndarray | None
    assignment_of: Callable[[Plan], np.ndarray | None]

    def left_out(self, plan: Plan) -> float | None:
        """The demand that a plan does not serve; None where that does not count, or is unknown."""
        if self.demand is None:
            return None
        served_by = self.assignment_of(plan)
        if served_by is None:
            return plan.values.get(LEFT_OUT)
        return float(self.demand[served_by < 0].sum())

    def alike(self, left_out: float | None, other: float | None) -> bool:
        """Whether the values of plans that leave out so much can be compared."""
        if self.demand is None or left_out is None or other is None:
            return True
        return bool(abs(left_out - other) <= served_alike(len(self.demand)) * self.demand.sum())

    def serving_most(self, plans: Sequence[AnyPlan]) -> list[AnyPlan]:
        amounts = [self.left_out(each) for each in plans]
        least = min((each for each in amounts if each is not None), default=None)
        return [plan for plan, amount in zip(plans, amounts) if self.alike(amount, least)]

    def best(self, plans: Sequence[AnyPlan]) -> AnyPlan:
        by = self.objective
        return min(
            self.serving_most(plans), key=lambda x: by.sign * x.values.get(by.name, len(x.centers))
        )
