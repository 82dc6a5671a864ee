"""Multi-attribute scores: weighted criteria of weighted attributes, corrected by factors."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .errors import InputError
from .messages import tr


@dataclass(frozen=True)
class Criterion:
    name: str
    weight: float
    #: The weight of each attribute, by its name.
    attributes: Mapping[str, float]
    #: Each is a constant, or the name of a value that differs by feature.
    factors: Sequence[str | float] = ()


@dataclass(frozen=True, eq=False)
class Scores:
    #: (features,): the sum of the subtotals, times the general factors.
    total: np.ndarray
    #: (criteria, features): each criterion's factors × its weight × its weighted attributes.
    subtotals: np.ndarray


def score(
    criteria: Sequence[Criterion],
    values: Mapping[str, np.ndarray | float],
    factors: Iterable[str | float] = (),
) -> Scores:
    """Score features from their `values`, each (features,). `factors` apply to the whole score."""
    if not criteria:
        raise InputError(tr("A score needs at least one criterion."))

    def value(term: str | float) -> np.ndarray:
        if isinstance(term, str) and term not in values:
            raise InputError(tr("There are no values for “{name}”.").format(name=term))
        return np.asarray(values[term] if isinstance(term, str) else term, dtype=float)

    def times(amount: np.ndarray | float, terms: Iterable[str | float]) -> np.ndarray:
        for term in terms:
            amount = amount * value(term)
        return np.asarray(amount)

    parts = [
        times(sum(w * value(name) for name, w in each.attributes.items()), each.factors)
        * each.weight
        for each in criteria
    ]
    subtotals = np.array(np.broadcast_arrays(*parts))
    return Scores(times(subtotals.sum(axis=0), factors), subtotals)


def weight_notes(criteria: Sequence[Criterion]) -> list[str]:
    """A sentence for each set of weights that does not sum to 1."""
    sums = [
        (
            tr("The weights of the criteria sum to {total:g}, not 1. They are used as given."),
            "",
            sum(each.weight for each in criteria),
        )
    ]
    text = tr("The weights within “{name}” sum to {total:g}, not 1. They are used as given.")
    sums += [(text, each.name, sum(each.attributes.values())) for each in criteria]
    return [
        note.format(name=name, total=total) for note, name, total in sums if abs(total - 1) > 1e-5
    ]
