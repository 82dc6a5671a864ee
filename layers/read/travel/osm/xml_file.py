"""What GDAL does not tell of an .osm file, and a copy in the form that GDAL needs."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from .....core.stop import Progress

#: In the order in which GDAL must meet them.
_KINDS = "node", "way", "relation"


@dataclass(frozen=True, eq=False)
class Survey:
    #: By a relation's id: the roles of those of its ways that the file has.
    roles: dict[int, list[str]]
    #: (n, 2) in degrees: where several nodes lie on one spot.
    twins: np.ndarray
    #: Whether it has nodes, ways and relations in that order, each once and none deleted.
    is_tidy: bool


def _elements(path: Path, progress: Progress) -> Iterator[Element]:
    """With the nodes that Overpass's `out geom` puts inside their ways."""
    with path.open("rb") as file:
        events = ElementTree.iterparse(file, ("start", "end"))
        _, root = next(events)
        for event, element in events:
            if event == "end" and element.tag in _KINDS:
                progress(0)
                yield element
                for each in element.findall("nd"):
                    if "lat" in each.attrib:
                        yield Element("node", each.attrib, id=each.get("ref", ""))
                root.clear()


def _is_deleted(element: Element) -> bool:
    return element.get("action") == "delete" or element.get("visible") == "false"


def survey_of(path: Path, progress: Progress) -> Survey:
    """Raises ParseError, KeyError or ValueError if the file is damaged."""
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
            ways = element.findall("member[@type='way']")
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
                text = ElementTree.tostring(element, "unicode")
                if kind != "node" and element.find("tag") is None:
                    bare[number] = text
                else:
                    file.write(text)
                    written.add(number)
            file.writelines(text for number, text in bare.items() if number not in written)
        file.write("</osm>\n")
