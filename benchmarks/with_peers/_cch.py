"""RoutingKit's customizable contraction hierarchy: _cch.py GRAPH.npz MATRIX.npy prints seconds."""

from __future__ import annotations

import sys
import time

import numpy as np
import routingkit_cch as rk


def main(graph_file: str, matrix_file: str) -> None:
    graph = {name: values.tolist() for name, values in np.load(graph_file).items()}
    tail = graph["tail"]
    head = graph["head"]
    began = time.process_time()
    order = rk.compute_order_inertial(len(graph["x"]), tail, head, graph["y"], graph["x"])
    metric = rk.CCHMetric(rk.CCH(order, tail, head, False), graph["cost"])
    query = rk.CCHOneToMany(metric, graph["places"])
    rows = [query.distances_from(place) for place in graph["places"]]
    print(time.process_time() - began)
    np.save(matrix_file, np.nan_to_num(np.array(rows, dtype=float), nan=np.inf))


main(*sys.argv[1:])
