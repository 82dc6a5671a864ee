"""OpenStreetMap's tags, whether each has a field of its own or they are packed into one."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any

from ...cells.values import id_key, is_blank
from ...table import Table

OTHER_TAGS = "other_tags"

TagPairs = tuple[tuple[str, str], ...]

_PAIR = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')


def unpacked_tags(value: Any) -> dict[str, Any]:
    """GDAL writes them as PostgreSQL's hstore, or as JSON."""
    if isinstance(value, dict):
        return value
    if not isinstance(value, str):
        return {}
    if value.startswith("{"):
        with suppress(ValueError):
            return json.loads(value)
    return dict(_PAIR.findall(value))


class Tags:
    """The tags of a layer's features. Each is a text in lower case, and empty where it is unset."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._packed_field = table.find(OTHER_TAGS, "all_tags")
        self._columns: dict[str, list[str]] = {}

    @property
    def are_packed(self) -> bool:
        return self._packed_field is not None

    @cached_property
    def _packed(self) -> dict[str, dict[int, Any]]:
        """For each key, its value by row."""
        found: dict[str, dict[int, Any]] = {}
        for row, cell in enumerate(self.table.column(self._packed_field or OTHER_TAGS)):
            for key, value in unpacked_tags(cell).items():
                found.setdefault(key, {})[row] = value
        return found

    def field_of(self, key: str) -> str | None:
        """A field named `Layer` is a drawing's, and says nothing of bridges."""
        found = self.table.find(key, key.replace(":", "_"))
        return None if key == "layer" and found != key else found

    def has(self, key: str) -> bool:
        return self.field_of(key) is not None or (self.are_packed and key in self._packed)

    def __getitem__(self, key: str) -> list[str]:
        if key not in self._columns:
            self._columns[key] = self._read(key) if self.has(key) else [""] * len(self.table)
        return self._columns[key]

    def named(self, name: str) -> list[str]:
        """A field that the user has named. In OpenStreetMap's raw lines, any tag counts as one."""
        if not self.has(name) and not (self.are_packed and name in ("oneway", "maxspeed")):
            return _plain(self.table.column(name))
        return self[name]

    def _read(self, key: str) -> list[str]:
        name = self.field_of(key)
        cells = self.table.column(name) if name else [None] * len(self.table)
        if self.are_packed:
            for row, value in self._packed.get(key, {}).items():
                cells[row] = value if is_blank(cells[row]) else cells[row]
        return _plain(cells)

    def rows(self, keys: Iterable[str]) -> list[TagPairs]:
        """For each feature, those of some tags that it has."""
        found: list[TagPairs] = [()] * len(self.table)
        for key in filter(self.has, keys):
            for row, value in enumerate(self[key]):
                if value:
                    found[row] += ((key, value),)
        return found


def _plain(cells: list[Any]) -> list[str]:
    cells = [str(each) if isinstance(each, (list, dict)) else each for each in cells]
    texts = {each: "" if is_blank(each) else id_key(each).lower() for each in set(cells)}
    return [texts[each] for each in cells]
