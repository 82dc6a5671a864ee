"""What people search the toolbox for. The English terms are found in any language."""

from __future__ import annotations

_OF_GROUP = {
    "prepare": "prepare, preparar",
    "locate": "facility, location, allocation, location-allocation, siting, site selection, "
    "optimization, multi-objective, service area, localización, asignación, ubicación",
    "decide": "facility, plan, decision, study, decisión, estudio",
    "visit": "tourism, turismo",
}
_OWN = {
    "validgrid": "grid, hexagon, fishnet, population, raster, worldpop, cuadrícula, población",
    "costmatrix": "od, origin, destination, matrix, distance, travel time, network, matriz",
    "prepareroads": "roads, network, osm, openstreetmap, topology, gaps, vías, red",
    "scorefeatures": "score, rating, multi-criteria, weights, puntaje",
    "locatefacilities": "p-median, p-center, coverage, covering, mclp, lscp, huff, market share, "
    "capacitated, accessibility, clinic, school, warehouse, p-mediana, cobertura, clínica",
    "touristcenters": "tourism, visitor center, turismo",
    "exchanges": "telecom, hub, cable, fixed-charge, central",
    "callshops": "telecom, erlang, payback, locutorio",
    "selectplan": "pick, allocation, service area, elegir",
    "studyreport": "report, html, informe",
    "mergestudies": "merge, front, unir",
    "planimpact": "impact, before, after, accessibility, equity, coverage, zones, impacto",
    "planmap": "map, pdf, print, layout, mapa",
    "editplan": "edit, move, what if, editar",
    "replan": "keep, forbid, search again, what if",
    "buildorder": "phases, stages, priority, sequence, etapas",
    "siteimportance": "importance, sensitivity, substitute, importancia",
    "itinerary": "tour, route, trip, orienteering, schedule, itinerario, ruta",
}


def tags_of(algorithm: str, group: str) -> list[str]:
    return list(dict.fromkeys(f"{_OWN[algorithm]}, {_OF_GROUP[group]}, pareto".split(", ")))
