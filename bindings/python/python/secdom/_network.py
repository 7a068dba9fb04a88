"""A graph in the solver's numbers, with the caller's nodes beside it."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import eq
from typing import Any

from . import _native
from ._measures import Lengths, Measures, Point
from ._values import is_bool, missing_among

Node = Any
Units = tuple[list[int], int]

DIRECTIONS = "the directions of the edges were ignored"


class GraphWarning(UserWarning):
    """Something in the input was ignored or assumed."""


def warn(notes: Iterable[str]) -> None:
    """Warns at the caller's own line."""
    for note in notes:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(note, GraphWarning, stacklevel=level)


class Network:
    """A graph as secdom holds it. `read` returns one, and every function takes one.

    Attributes:
        nodes: The nodes, in the order of the input.
        name: Its graph6 string, its family or its file; None for a graph that has none of them.
    """

    def __init__(
        self,
        graph: _native.Graph,
        nodes: Sequence[Node],
        positions: Sequence[Point] = (),
        *,
        is_named: bool = False,
        name: str | None = None,
        crs: Any = None,
    ) -> None:
        self.nodes, self.name = nodes, name
        self._crs, self._needs_radius = crs, graph.needs_radius()
        # Why its distances may be other than the caller thinks.
        self._doubt: str | None = None
        self._graph, self._positions, self._is_named = graph, positions, is_named
        self._costs: Units | None = None
        self._sites: list[int] | None = None
        # Edges give their nodes no order that the caller has chosen.
        self._is_from_edges = False

    @property
    def edges(self) -> list[tuple[Node, Node]]:
        """Each edge once."""
        return [(self.nodes[u], self.nodes[v]) for u, v in zip(*self._graph.edges(), strict=True)]

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes)} nodes and {self._graph.edge_count()} edges>"

    def __getstate__(self) -> dict[str, Any]:
        positions = self._positions or self._graph.positions()
        shape = {"nodes": self.nodes, "edges": self._graph.edges(), "positions": positions}
        origin = {"name": self.name, "is_from_edges": self._is_from_edges}
        reach = {"measures": Measures.of(self._graph), "needs_radius": self._needs_radius}
        own = {"costs": self._costs, "sites": self._sites, "crs": self._crs, "doubt": self._doubt}
        return shape | origin | reach | own

    def __setstate__(self, state: dict[str, Any]) -> None:
        graph = _native.Graph(len(state["nodes"]), *state["edges"])
        graph = state.get("measures", Measures(())).onto(graph)
        Network.__init__(self, graph, state["nodes"], state["positions"], name=state.get("name"))
        self._costs, self._sites = state["costs"], state.get("sites")
        self._is_from_edges = state.get("is_from_edges", False)
        self._crs, self._needs_radius = state.get("crs"), state.get("needs_radius", False)
        self._doubt = state.get("doubt")

    @cached_property
    def _numbers(self) -> dict[Node, int]:
        return {node: number for number, node in enumerate(self.nodes)}

    def _find(self, node: Node) -> int | None:
        try:
            # A file's node "7" may be given as 7.
            is_spelt = self._is_named and node not in self._numbers
            number = self._numbers[str(node) if is_spelt else node]
        except (KeyError, TypeError):
            return None
        # Python holds True equal to 1.
        is_pun = is_bool(node) and not is_spelt and not is_bool(self.nodes[number])
        return None if is_pun else number

    def _number(self, node: Node, role: str) -> int:
        number = self._find(node)
        if number is None:
            raise ValueError(f"{role} names {node!r:.60}, which is no node of the graph")
        return number

    def _number_all(self, nodes: Iterable[Node], role: str) -> list[int]:
        return [self._number(node, role) for node in nodes]

    @cached_property
    def _named(self) -> _native.Graph:
        """The graph with text for each node. Most calls never need it."""
        if self._is_named:
            return self._graph
        names = [str(node) for node in self.nodes]
        if len(set(names)) < len(names):
            names = [f"{node!r} #{number}" for number, node in enumerate(self.nodes)]
        names = [name.encode(errors="backslashreplace").decode() for name in names]
        own = Measures.of(self._graph)
        positions = self._positions or own.positions or self._lattice()
        return own._replace(positions=positions).onto(self._graph.named(names))

    def _measure(self, edges: Sequence[tuple[int, int, float]], by_row: Lengths) -> None:
        """Gives lengths to edges that have the numbers of their rows for third items."""
        values = list(by_row.values)
        lengths = Lengths(by_row.name, [values[int(row)] for _, _, row in edges])
        tails, heads = [edge[0] for edge in edges], [edge[1] for edge in edges]
        self._graph = self._graph.with_lengths(list(lengths.along(self.nodes, tails, heads)))

    def _lattice(self) -> list[Point]:
        """Nodes such as (row, column) say where they lie."""
        pairs = [node for node in self.nodes if isinstance(node, tuple) and len(node) == 2]
        if len(pairs) < len(self.nodes) or any(type(at) is not int for it in pairs for at in it):
            return []
        return [(float(column), float(row)) for row, column in pairs]


def build(
    nodes: Sequence[Node],
    tails: list[int],
    heads: list[int],
    *,
    is_directed: bool = False,
    mentions: int = 1,
    positions: Sequence[Point] = (),
    lengths: Lengths | None = None,
) -> Network:
    """Warns of what is lost. A simple graph lists each edge `mentions` times."""
    _refuse_missing(nodes)
    graph = _native.Graph(len(nodes), tails, heads)
    if lengths:
        graph = graph.with_lengths(list(lengths.along(nodes, tails, heads)))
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
            (
                is_directed,
                DIRECTIONS + ": each runs both ways, at its least length" * bool(lengths),
            ),
            (repeats > 0 and not lengths, f"ignored {repeats} parallel edge{'s' * (repeats > 1)}"),
            (loops > 0, f"ignored {loops} loop{'s' * (loops > 1)}"),
        ]
        warn(note for applies, note in notes if applies)
    return Network(graph, nodes, positions)


def ends(nodes: Sequence[Node], edges: Iterable[Sequence[Node]]) -> tuple[list[int], list[int]]:
    number, edges = {node: at for at, node in enumerate(nodes)}, list(edges)
    return [number[edge[0]] for edge in edges], [number[edge[1]] for edge in edges]


def _refuse_missing(nodes: Sequence[Node]) -> None:
    if gaps := missing_among(nodes):
        raise ValueError(
            f"{gaps[0]!r} is a missing value, and no node: drop the edges that have it, as with"
            " frame.dropna(), and give a NetworkX graph if that leaves a node without edges"
        )
