"""From each library's graph to a `Network`. None of the libraries is imported."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, repeat
from typing import Any

from ._network import Network, Node, Point, build, ends

# A network, and a way to list the attributes of each node.
Adapted = tuple[Network, Callable[[], Iterable[Any]]]


def adapter_for(graph: Any) -> Callable[[Any], Adapted] | None:
    for kind in type(graph).__mro__:
        if adapter := LIBRARIES.get((kind.__module__.partition(".")[0], kind.__name__)):
            return adapter
    return _scipy if type(graph).__module__.startswith("scipy.sparse") else None


def _points(positions: Iterable[Any]) -> list[Point]:
    """As plotting libraries give them, with y growing upwards. Empty unless all are pairs."""
    try:
        return [(float(x), -float(y)) for x, y in positions]
    except (TypeError, ValueError):
        return []


def _networkx(graph: Any) -> Adapted:
    nodes, is_directed = list(graph), graph.is_directed()
    if graph.is_multigraph() or is_directed:
        (tails, heads), mentions = ends(nodes, graph.edges()), 1
    else:
        number = dict(zip(nodes, range(len(nodes)), strict=True)).__getitem__
        tails, heads, mentions = [], [], 2
        adjacency = dict(graph.adjacency())
        tails += chain.from_iterable(
            map(repeat, map(number, adjacency), map(len, adjacency.values()))
        )
        heads += map(number, chain.from_iterable(adjacency.values()))
    values = graph.nodes
    is_placed = nodes and "pos" in values[nodes[0]]
    positions = _points(values[node].get("pos") for node in nodes) if is_placed else ()
    network = build(
        nodes, tails, heads, is_directed=is_directed, mentions=mentions, positions=positions
    )
    return network, lambda: map(values.__getitem__, nodes)


def _igraph(graph: Any) -> Adapted:
    nodes: Sequence[Node] = range(graph.vcount())
    tails, heads = ends(nodes, graph.get_edgelist())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if all(isinstance(name, str) for name in names) and len(set(names)) == len(nodes):
        nodes = names
    return build(nodes, tails, heads, is_directed=graph.is_directed()), lambda: graph.vs


def _rustworkx(graph: Any) -> Adapted:
    nodes = list(graph.node_indices())
    network = build(nodes, *ends(nodes, graph.edge_list()), is_directed=hasattr(graph, "in_degree"))
    return network, lambda: map(graph.__getitem__, nodes)


def _sage(graph: Any) -> Adapted:
    nodes = list(graph)
    pairs = ends(nodes, graph.edge_iterator(labels=False))
    positions = _points(map((graph.get_pos() or {}).get, nodes))
    network = build(nodes, *pairs, is_directed=graph.is_directed(), positions=positions)
    return network, lambda: map(graph.get_vertex, nodes)


LIBRARIES: dict[tuple[str, str], Callable[[Any], Adapted]] = {
    ("networkx", "Graph"): _networkx,
    ("igraph", "Graph"): _igraph,
    ("rustworkx", "PyGraph"): _rustworkx,
    ("rustworkx", "PyDiGraph"): _rustworkx,
    ("sage", "GenericGraph"): _sage,
}


def _scipy(matrix: Any) -> Adapted:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix is square, and this one has the shape {matrix.shape}"
        )
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    pattern = rows != 0
    tails, heads = (side.tolist() for side in pattern.nonzero())
    is_directed = (pattern != pattern.T).nnz > 0
    return build(range(matrix.shape[0]), tails, heads, is_directed=is_directed, mentions=2), list
