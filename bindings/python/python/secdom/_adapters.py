"""From each library's graph to a `Network`. None of the libraries is imported."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain, repeat
from typing import Any

from ._measures import Lengths, crs_name, number, positions_of
from ._network import Network, Node, build, ends, warn

# A network, and a way to list the attributes of each node.
Adapted = tuple[Network, Callable[[], Iterable[Any]]]
# It takes a graph, and the name of its lengths or None.
Adapter = Callable[[Any, Any], Adapted]


def adapter_for(graph: Any) -> Adapter | None:
    for kind in type(graph).__mro__:
        if adapter := LIBRARIES.get((kind.__module__.partition(".")[0], kind.__name__)):
            return adapter
    return _scipy if type(graph).__module__.startswith("scipy.sparse") else None


def _locate(network: Network, pairs: Iterable[tuple[Any, Any]], crs: Any) -> None:
    """OSMnx gives each node an x and a y, and the graph a crs. They count if no node lacks them."""
    with suppress(ValueError):
        points = [(number(x), number(y)) for x, y in pairs]
        network._graph, network._crs = network._graph.with_coordinates(points, crs_name(crs)), crs


def _networkx(graph: Any, length: Any) -> Adapted:
    nodes, is_directed = list(graph), graph.is_directed()
    if graph.is_multigraph() or is_directed or length is not None:
        (tails, heads), mentions = ends(nodes, graph.edges()), 1
    else:
        place = dict(zip(nodes, range(len(nodes)), strict=True)).__getitem__
        tails, heads, mentions = [], [], 2
        adjacency = dict(graph.adjacency())
        tails += chain.from_iterable(
            map(repeat, map(place, adjacency), map(len, adjacency.values()))
        )
        heads += map(place, chain.from_iterable(adjacency.values()))
    values = graph.nodes
    first = values[nodes[0]] if nodes else {}
    network = build(
        nodes,
        tails,
        heads,
        is_directed=is_directed,
        mentions=mentions,
        positions=positions_of(values[node].get("pos") for node in nodes) if "pos" in first else (),
        lengths=Lengths.asked(length, lambda: (edge[2] for edge in graph.edges(data=True))),
    )
    if "x" in first:
        pairs = ((values[node].get("x"), values[node].get("y")) for node in nodes)
        _locate(network, pairs, graph.graph.get("crs"))
    return network, lambda: map(values.__getitem__, nodes)


def _igraph(graph: Any, length: Any) -> Adapted:
    nodes: Sequence[Node] = range(graph.vcount())
    tails, heads = ends(nodes, graph.get_edgelist())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if all(isinstance(name, str) for name in names) and len(set(names)) == len(nodes):
        nodes = names
    lengths = Lengths.asked(length, lambda: (edge.attributes() for edge in graph.es))
    network = build(nodes, tails, heads, is_directed=graph.is_directed(), lengths=lengths)
    if {"x", "y"} <= set(graph.vs.attributes()):
        crs = graph["crs"] if "crs" in graph.attributes() else None
        _locate(network, zip(graph.vs["x"], graph.vs["y"], strict=True), crs)
    return network, lambda: graph.vs


def _rustworkx(graph: Any, length: Any) -> Adapted:
    nodes = list(graph.node_indices())
    pairs, lengths = ends(nodes, graph.edge_list()), Lengths.asked(length, graph.edges)
    network = build(nodes, *pairs, is_directed=hasattr(graph, "in_degree"), lengths=lengths)
    return network, lambda: map(graph.__getitem__, nodes)


def _sage(graph: Any, length: Any) -> Adapted:
    nodes = list(graph)
    pairs = ends(nodes, graph.edge_iterator(labels=False))
    positions = positions_of(map((graph.get_pos() or {}).get, nodes))
    lengths = Lengths.asked(length, lambda: (edge[2] for edge in graph.edge_iterator()))
    network = build(
        nodes, *pairs, is_directed=graph.is_directed(), positions=positions, lengths=lengths
    )
    return network, lambda: map(graph.get_vertex, nodes)


LIBRARIES: dict[tuple[str, str], Adapter] = {
    ("networkx", "Graph"): _networkx,
    ("igraph", "Graph"): _igraph,
    ("rustworkx", "PyGraph"): _rustworkx,
    ("rustworkx", "PyDiGraph"): _rustworkx,
    ("sage", "GenericGraph"): _sage,
}


def _scipy(matrix: Any, length: Any) -> Adapted:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix is square, and this one has the shape {matrix.shape}"
        )
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows = rows != 0 if length is None else rows
    entries, nodes = rows.tocoo(), range(matrix.shape[0])
    if ((entries.data == 0) & (entries.row != entries.col)).any():
        warn(["a stored 0 is an edge of length 0, as in SciPy; if not, use eliminate_zeros()"])
    pairs, is_directed = (entries.row.tolist(), entries.col.tolist()), (rows != rows.T).nnz > 0
    lengths = Lengths.asked(length, entries.data.tolist)
    return build(nodes, *pairs, is_directed=is_directed, mentions=2, lengths=lengths), list
