"""What GDAL does not tell of an .osm file, and a copy in the form that GDAL needs."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from .....core.stop import Progress

#: In the order in which GDAL must meet them.
_KINDS = "node", "way", "relation"
_CHUNK = 1 << 16


@dataclass(frozen=True, eq=False)
class Survey:
    #: By a relation's id: the roles of those of its ways that the file has.
    roles: dict[int, list[str]]
    #: (n, 2) in degrees: where several nodes lie on one spot.
    twins: np.ndarray
    #: Whether it has nodes, ways and relations in that order, each once and none deleted.
    is_tidy: bool


class Element(NamedTuple):
    tag: str
    attrib: dict[str, str]
    children: list[Element]

    def get(self, name: str, default: str = "") -> str:
        return self.attrib.get(name, default)

    def findall(self, tag: str) -> list[Element]:
        return [each for each in self.children if each.tag == tag]

    def text(self) -> str:
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in self.attrib.items())
        return f"<{self.tag}{attributes}>{''.join(map(Element.text, self.children))}</{self.tag}>\n"


def _elements(path: Path, progress: Progress) -> Iterator[Element]:
    """With the nodes that Overpass's `out geom` puts inside their ways."""
    unfinished: list[Element] = []
    finished: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        unfinished.append(Element(tag, attributes, []))

    def end(tag: str) -> None:
        element = unfinished.pop()
        if tag in _KINDS:
            placed = (each for each in element.findall("nd") if "lat" in each.attrib)
            finished.append(element)
            finished.extend(Element("node", {**x.attrib, "id": x.get("ref")}, []) for x in placed)
        elif unfinished:
            unfinished[-1].children.append(element)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            progress(0)
            parser.Parse(chunk, False)
            yield from finished
            finished.clear()
    parser.Parse(b"", True)
    yield from finished


def _is_deleted(element: Element) -> bool:
    return element.get("action") == "delete" or element.get("visible") == "false"


def survey_of(path: Path, progress: Progress) -> Survey:
    """Raises ExpatError, KeyError or ValueError if the file is damaged."""
    ids = {kind: array("q") for kind in _KINDS}
    spots = array("d")
    members = {}
    is_tidy = True
    latest = 0
    for element in _elements(path, progress):
        if _is_deleted(element):
            is_tidy = False
            continue
        is_tidy &= latest <= (latest := _KINDS.index(element.tag))
        ids[element.tag].append(number := int(element.attrib["id"]))
        if element.tag == "node":
            spots.extend(float(element.get(axis, "nan")) for axis in ("lon", "lat"))
        elif element.tag == "relation":
            ways = [each for each in element.findall("member") if each.get("type") == "way"]
            members[number] = [(int(each.attrib["ref"]), each.get("role", "")) for each in ways]
    present = set(ids["way"])
    roles = {key: [role for way, role in own if way in present] for key, own in members.items()}
    is_tidy &= all(len(np.unique(each)) == len(each) for each in ids.values())
    once = np.unique(ids["node"], return_index=True)[1]
    distinct, counts = np.unique(np.array(spots).view(complex)[once], return_counts=True)
    twins = distinct[(counts > 1) & np.isfinite(distinct)]
    return Survey(roles, twins.view(float).reshape(-1, 2), is_tidy)


def write_tidy(path: Path, copy: Path, progress: Progress) -> None:
    """Of an element that comes twice, the one with tags is kept."""
    with copy.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n')
        for kind in _KINDS:
            written = set()
            bare = {}
            for element in _elements(path, progress):
                number = element.get("id")
                if element.tag != kind or number in written or _is_deleted(element):
                    continue
                text = element.text()
                if kind != "node" and not element.findall("tag"):
                    bare[number] = text
                else:
                    file.write(text)
                    written.add(number)
            file.writelines(text for number, text in bare.items() if number not in written)
        file.write("</osm>\n")
