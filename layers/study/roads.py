"""A study's roads or friction raster as named arrays, so that it can route with the layer gone."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...core.travel.friction import Friction
from ...core.travel.roads import Access, Roads
from ...core.travel.routed import Attached, Routed
from ...core.travel.streets.arcs import RoadGraph
from ...core.travel.streets.landings import islands_of, with_strays
from ...core.travel.streets.network import GROUND, LANDING, Network
from ...core.travel.streets.shores import Shores
from ...core.travel.streets.turns import NO_TURNS
from ...core.travel.surface import Surface

_PREFIX = "roads."

#: Format 1 did not store MAX_SNAP, so its default stands in, unless a place was farther.
_FORMAT_1_SNAP = 5000


def road_arrays(roads: Routed) -> dict[str, np.ndarray]:
    return {_PREFIX + name: values for name, values in roads.arrays().items()}


def roads_of(arrays: Mapping[str, np.ndarray]) -> Routed | None:
    """From flat arrays of real numbers."""
    own = {k.removeprefix(_PREFIX): v for k, v in arrays.items() if k.startswith(_PREFIX)}
    if not own:
        return None
    if "minutes" in own:
        return _friction(own)
    return _roads(own if "landing" in own else _from_format_1(own))


def _sides(own: Mapping[str, np.ndarray]) -> tuple[Attached, Attached]:
    return Attached.of_array(own["centers"]), Attached.of_array(own["places"])


def _friction(own: Mapping[str, np.ndarray]) -> Friction:
    rows, columns = (own[name].astype(int) for name in ("row", "column"))
    surface = Surface(rows, columns, own["minutes"], own["points"].reshape(-1, 2))
    return Friction(surface, *_sides(own), own["settings"].item())


def _roads(own: Mapping[str, np.ndarray]) -> Roads:
    by_time, inbound, speed, farthest, crosses_sea = own["settings"].tolist()
    turns = own["turns"].astype(int).reshape(-1, NO_TURNS.shape[1])
    shores = Shores.of_array(own["shores"])
    streets = RoadGraph(Network.of_arrays(own), bool(by_time), bool(inbound), turns, shores)
    return Roads(streets, *_sides(own), Access(speed, farthest, bool(crosses_sea)))


def _from_format_1(own: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """It had no levels and no turns, and each place stood at a vertex."""
    landing = np.full(len(own["line"]), LANDING)
    level = np.full(len(own["speed"]), GROUND)
    network = Network.of_arrays({**own, "landing": landing, "level": level})
    result = {**with_strays(network, islands_of(network)).arrays(), "turns": NO_TURNS}
    farthest = _FORMAT_1_SNAP
    for name in ("centers", "places"):
        x, y, vertex, meters = own[name].reshape(-1, 4).T
        segment, share = network.position_of(vertex.astype(int))
        result[name] = np.column_stack([x, y, np.where(vertex < 0, -1, segment), share, meters])
        farthest = meters[vertex >= 0].max(initial=farthest)
    speed, by_time, inbound = own["settings"]
    settings = np.array([by_time, inbound, speed, farthest, False])
    return {**result, "shores": Shores().as_array(), "settings": settings}
