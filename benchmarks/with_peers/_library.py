"""OR-Library and TSPLIB problems, with their known values."""

from __future__ import annotations

import csv
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import shortest_path

from paretositing import core
from paretositing.benchmarks.measure import data


def known(name: str) -> list[dict[str, str]]:
    with data(f"benchmarks/{name}").open() as file:
        return list(csv.DictReader(file))


def words(folder: str, name: str) -> list[str]:
    return next(Path(data(f"benchmarks/{folder}")).glob(f"{name}.*")).read_text().split()


def graph(name: str) -> tuple[np.ndarray, int]:
    """A p-median problem's shortest paths, and its number of centers."""
    n, _, p, *edges = map(int, words("pmed", name))
    lengths = np.zeros((n, n))
    for i, j, cost in np.reshape(edges, (-1, 3)):  # of repeated edges the last wins
        lengths[i - 1, j - 1] = lengths[j - 1, i - 1] = cost
    return shortest_path(lengths), p


def points(name: str, folder: str = "tsplib") -> np.ndarray:
    listed = [word for word in words(folder, name) if word != "EOF"]
    return np.array(listed[listed.index("NODE_COORD_SECTION") + 1 :], float).reshape(-1, 3)[:, 1:]


def best(
    travel: np.ndarray, objective: str, p: int, seed: int = 1, prove: bool = False, **more: object
) -> core.Plan:
    """The answer of the public entry point, at default settings, for exactly `p` centers."""
    settings = {"min_centers": p, "max_centers": p, **more}
    problem = core.facility_location(core.cost_matrix(travel), [objective], **settings)  # type: ignore[arg-type]
    return core.solve(problem, seed=seed, settings=core.Settings(prove=prove)).plans[0]
