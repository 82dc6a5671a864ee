"""The roads of a study as named arrays, so that its lines can follow them with the layer gone."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...core.travel.network import Network
from ...core.travel.roads import Attached, Roads

_WHOLE = "line", "node", "direction", "feature"


def road_arrays(roads: Roads) -> dict[str, np.ndarray]:
    arrays = {name: getattr(roads.network, name) for name in ("points", "along", "speed", *_WHOLE)}
    arrays["settings"] = np.array([roads.speed, roads.by_time, roads.inbound])
    for name, side in (("centers", roads.centers), ("places", roads.places)):
        arrays[name] = np.column_stack([side.points, side.vertex, side.meters])
    return {f"roads.{name}": values for name, values in arrays.items()}


def roads_of(arrays: Mapping[str, np.ndarray]) -> Roads | None:
    """From flat arrays of real numbers."""
    own = {
        name[len("roads.") :]: each for name, each in arrays.items() if name.startswith("roads.")
    }
    if not own:
        return None
    network = Network(
        points=own["points"].reshape(-1, 2),
        along=own["along"],
        speed=own["speed"],
        **{name: own[name].astype(int) for name in _WHOLE},
    )
    sides = (own[name].reshape(-1, 4) for name in ("centers", "places"))
    centers, places = (Attached(each[:, :2], each[:, 2].astype(int), each[:, 3]) for each in sides)
    speed, by_time, inbound = own["settings"].tolist()
    return Roads(network, centers, places, speed, bool(by_time), bool(inbound))
