"""From each kind of graph to a `Network`. None of their libraries is imported."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from itertools import chain, repeat
from operator import eq
from typing import Any

from . import _native
from ._network import Network, Node, Point, read, warn

DIRECTIONS = "the directions of the edges were ignored"


def convert(graph: Any, cost_attribute: str | None) -> tuple[Network, list[Any] | None]:
    """The network, and each node's value of the attribute if the graph is some library's."""
    if isinstance(graph, Network):
        return graph, None
    if isinstance(graph, str | os.PathLike):
        if isinstance(graph, os.PathLike) or os.path.exists(graph):
            return read(graph, cost_attribute=cost_attribute), None
        return _family(graph), None
    for kind in type(graph).__mro__:
        library = kind.__module__.partition(".")[0], kind.__name__
        if adapter := LIBRARIES.get(library):
            network, attributes = adapter(graph)
            if cost_attribute is None:
                return network, None
            pairs = zip(network.nodes, attributes(), strict=True)
            return network, [_cost(node, values, cost_attribute) for node, values in pairs]
    if type(graph).__module__.startswith("scipy.sparse"):
        return _matrix(graph), None
    return _edge_list(graph), None


def _cost(node: Node, values: Any, name: str) -> Any:
    try:
        return values[name]
    except (LookupError, TypeError):
        raise ValueError(f"node {node!r} has no attribute {name!r}") from None


def _family(text: str) -> Network:
    try:
        graph = _native.Graph.family(text)
    except ValueError as error:
        raise ValueError(f"{text!r} is neither a file nor a family: {error}") from None
    return Network(graph, range(1, len(graph.names()) + 1), is_named=True)


def _build(
    nodes: Sequence[Node],
    tails: list[int],
    heads: list[int],
    *,
    is_directed: bool = False,
    mentions: int = 1,
    positions: Sequence[Point] = (),
) -> Network:
    """Warns of what is lost. A simple graph lists each edge `mentions` times."""
    graph = _native.Graph(len(nodes), tails, heads)
    if len(tails) != mentions * graph.edge_count() or is_directed:
        loops = sum(map(eq, tails, heads))
        listed = len(tails) - loops
        arcs = (
            {arc for arc in zip(tails, heads, strict=True) if arc[0] != arc[1]}
            if is_directed
            else ()
        )
        repeats = listed - len(arcs) if is_directed else listed // mentions - graph.edge_count()
        notes = [
            (is_directed, DIRECTIONS),
            (repeats > 0, f"ignored {repeats} parallel edge{'s' * (repeats > 1)}"),
            (loops > 0, f"ignored {loops} loop{'s' * (loops > 1)}"),
        ]
        warn(note for applies, note in notes if applies)
    return Network(graph, nodes, positions)


def _ends(nodes: Sequence[Node], edges: Iterable[Sequence[Node]]) -> tuple[list[int], list[int]]:
    number, edges = {node: at for at, node in enumerate(nodes)}, list(edges)
    return [number[edge[0]] for edge in edges], [number[edge[1]] for edge in edges]


def _points(positions: Iterable[Any]) -> list[Point]:
    """As plotting libraries give them, with y growing upwards. Empty unless all are pairs."""
    try:
        return [(float(x), -float(y)) for x, y in positions]
    except (TypeError, ValueError):
        return []


# A network, and a way to list the attributes of each node.
Adapted = tuple[Network, Callable[[], Iterable[Any]]]


def _networkx(graph: Any) -> Adapted:
    nodes, is_directed = list(graph), graph.is_directed()
    if graph.is_multigraph() or is_directed:
        (tails, heads), mentions = _ends(nodes, graph.edges()), 1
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
    network = _build(
        nodes, tails, heads, is_directed=is_directed, mentions=mentions, positions=positions
    )
    return network, lambda: map(values.__getitem__, nodes)


def _igraph(graph: Any) -> Adapted:
    nodes: Sequence[Node] = range(graph.vcount())
    tails, heads = _ends(nodes, graph.get_edgelist())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if all(isinstance(name, str) for name in names) and len(set(names)) == len(nodes):
        nodes = names
    return _build(nodes, tails, heads, is_directed=graph.is_directed()), lambda: graph.vs


def _rustworkx(graph: Any) -> Adapted:
    nodes = list(graph.node_indices())
    network = _build(
        nodes, *_ends(nodes, graph.edge_list()), is_directed=hasattr(graph, "in_degree")
    )
    return network, lambda: map(graph.__getitem__, nodes)


def _sage(graph: Any) -> Adapted:
    nodes = list(graph)
    ends = _ends(nodes, graph.edge_iterator(labels=False))
    positions = _points(map((graph.get_pos() or {}).get, nodes))
    network = _build(nodes, *ends, is_directed=graph.is_directed(), positions=positions)
    return network, lambda: map(graph.get_vertex, nodes)


LIBRARIES: dict[tuple[str, str], Callable[[Any], Adapted]] = {
    ("networkx", "Graph"): _networkx,
    ("igraph", "Graph"): _igraph,
    ("rustworkx", "PyGraph"): _rustworkx,
    ("rustworkx", "PyDiGraph"): _rustworkx,
    ("sage", "GenericGraph"): _sage,
}


def _matrix(matrix: Any) -> Network:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix is square, and this one has the shape {matrix.shape}"
        )
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    pattern = rows != 0
    tails, heads = (ends.tolist() for ends in pattern.nonzero())
    is_directed = (pattern != pattern.T).nnz > 0
    return _build(range(matrix.shape[0]), tails, heads, is_directed=is_directed, mentions=2)


def _edge_list(graph: Any) -> Network:
    kind = type(graph)
    # A mapping or a view of nodes iterates over nodes, and those may be pairs.
    is_of_nodes = isinstance(graph, Mapping) and not isinstance(graph, Set)
    is_of_nodes |= kind.__module__.startswith("networkx") and "Edge" not in kind.__name__
    if is_of_nodes or isinstance(graph, bytes) or not hasattr(graph, "__iter__"):
        raise ValueError(f"a {kind.__name__} is not a graph; give its edges, or a NetworkX graph")
    rows = graph.tolist() if hasattr(graph, "tolist") else graph
    edges = [_edge(row) for row in rows]
    is_square = all(len(edge) == len(edges) for edge in edges)
    if (
        len(edges) == 3
        and is_square
        and all(isinstance(it, int | float) for row in edges for it in row)
    ):
        raise ValueError(
            "this may be three weighted edges or an adjacency matrix;"
            " give pairs, or a SciPy sparse matrix"
        )
    try:
        nodes = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    except TypeError as error:
        raise ValueError(f"a node must be hashable: {error}") from None
    return _build(nodes, *_ends(nodes, edges))


def _edge(row: Any) -> tuple[Any, ...]:
    edge = (
        tuple(row)
        if hasattr(row, "__iter__") and not isinstance(row, str | bytes | Mapping)
        else ()
    )
    if len(edge) not in (2, 3):
        raise ValueError(
            f"an edge is a pair of nodes, and {row!r:.60} is not;"
            " give an adjacency matrix as a SciPy sparse one"
        )
    return edge
