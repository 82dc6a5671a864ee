"""Values as JSON and packed arrays. Reading them back calls nothing but the listed records."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from enum import Enum
from typing import Any

import numpy as np

from .packing import REALS, packed, unpacked

_KINDS = {"b": bool, "i": int, "u": int, "f": float}


def known_fields(kind: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """Without what a later release may have added to a dataclass."""
    names = {each.name for each in fields(kind)}
    return {name: value for name, value in values.items() if name in names}


@dataclass(frozen=True, eq=False)
class Codec:
    #: The dataclasses and enumerations that may be stored.
    records: Iterable[type]
    #: By the path of each value, such as `costs.land_price`.
    arrays: dict[str, bytes] = field(default_factory=dict)
    #: What is passed to a record, of its stored fields.
    accepted: Callable[[type, Mapping[str, Any]], Mapping[str, Any]] = lambda kind, values: values

    def encoded(self, value: Any, path: str = "") -> Any:
        if isinstance(value, np.ndarray):
            self.arrays[path] = packed(value, REALS)
            return {"array": path, "shape": list(value.shape), "kind": value.dtype.kind}
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, Enum) and type(value) in self.records:
            return {"option": type(value).__name__, "value": value.value}
        if is_dataclass(value) and type(value) in self.records:
            own = {each.name: getattr(value, each.name) for each in fields(value) if each.init}
            return {"record": type(value).__name__, "fields": self.each_encoded(own, f"{path}.")}
        if isinstance(value, (list, tuple, range)):
            return [self.encoded(each, f"{path}.{index}") for index, each in enumerate(value)]
        if isinstance(value, Mapping):
            return {"fields": self.each_encoded(value, f"{path}.")}
        if value is None or isinstance(value, (bool, int, float, str)):
            return value
        raise TypeError(f"{path} is a {type(value).__name__}, which is no plain data")

    def each_encoded(self, values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
        return {name: self.encoded(value, prefix + name) for name, value in values.items()}

    def decoded(self, stored: Any) -> Any:
        """Every sequence comes back as a tuple. What is not known is a `LookupError`."""
        if isinstance(stored, list):
            return tuple(map(self.decoded, stored))
        if not isinstance(stored, dict):
            return stored
        if "array" in stored:
            values = unpacked(self.arrays[stored["array"]], REALS).reshape(stored["shape"])
            return values.astype(_KINDS[stored["kind"]], copy=False)
        kinds = {each.__name__: each for each in self.records}
        if "option" in stored:
            return kinds[stored["option"]](stored["value"])
        if "record" in stored:
            kind = kinds[stored["record"]]
            return kind(**self.each_decoded(self.accepted(kind, stored["fields"])))
        return self.each_decoded(stored["fields"])

    def each_decoded(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self.decoded(value) for name, value in stored.items()}
