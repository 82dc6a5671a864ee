"""Small road networks, and the costs along them."""

from xml.sax.saxutils import quoteattr

import numpy as np

from .runs import ORIGIN, layer, run

CAR, BICYCLE, FOOT, AS_GIVEN = 1, 2, 3, 4


def roads(*lines, **columns):
    texts = (",".join(f"{x} {y}" for x, y in ORIGIN + np.array(line)) for line in lines)
    return layer([f"LineString({text})" for text in texts], title="roads", **columns)


def spots(*points, **columns):
    return layer(ORIGIN + np.array(points), **columns)


def costs_of(result):
    costs = np.array(result.column("OUTPUT", "cost"), dtype=float)
    return costs.reshape(round(len(costs) ** 0.5), -1)


def matrix(network, *points, **parameters):
    result = run("costmatrix", INPUT=spots(*points), NETWORK=network, **parameters)
    return costs_of(result).round(6), result.warnings


def degrees(points):
    """Meters east and north of a spot on the equator, where a UTM zone's middle lies."""
    return (np.array(points) / [111_319.49, 110_574.27] + [3, 0]).round(7)


def osm_spots(*points, **columns):
    return layer(degrees(points), "EPSG:4326", **columns)


def osm_file(path, ways, restrictions=()):
    """A way is its points in meters and its tags.

    A restriction is its tags, the way that it is from, a point or ways to pass, and the way to.
    """

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())

    def member(role, each):
        kind, number = ("way", each + 1) if isinstance(each, int) else ("node", nodes[each])
        return f'<member type="{kind}" ref="{number}" role="{role}"/>'

    distinct = dict.fromkeys(point for points, _ in ways for point in points)
    nodes = {point: number for number, point in enumerate(distinct, 1)}
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for number, (lon, lat) in enumerate(degrees(list(nodes)), 1):
        lines.append(f'<node id="{number}" lon="{lon:.7f}" lat="{lat:.7f}"/>')
    for number, (points, tags) in enumerate(ways, 1):
        refs = "".join(f'<nd ref="{nodes[point]}"/>' for point in points)
        lines.append(f'<way id="{number}">{refs}{tagged(tags)}</way>')
    for number, (tags, start, *via, end) in enumerate(restrictions, 1):
        members = [member("from", start), *(member("via", each) for each in via), member("to", end)]
        members = members[:: -1 if number % 2 else 1]  # their order means nothing
        tags = tagged({"type": "restriction", **tags})
        lines.append(f'<relation id="{number}">{"".join(members)}{tags}</relation>')
    path.write_text("\n".join([*lines, "</osm>"]), encoding="utf-8")
    return str(path)
