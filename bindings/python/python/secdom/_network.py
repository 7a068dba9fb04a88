"""A graph in the solver's numbers, with the caller's nodes beside it."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from . import _native

Node = Any
Point = tuple[float, float]
Units = tuple[list[int], int]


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
    """

    def __init__(
        self,
        graph: _native.Graph,
        nodes: Sequence[Node],
        positions: Sequence[Point] = (),
        *,
        is_named: bool = False,
    ) -> None:
        self.nodes = nodes
        self._graph, self._positions, self._is_named = graph, positions, is_named
        self._costs: Units | None = None

    @property
    def edges(self) -> list[tuple[Node, Node]]:
        """Each edge once."""
        return [(self.nodes[u], self.nodes[v]) for u, v in zip(*self._graph.edges(), strict=True)]

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes)} nodes and {self._graph.edge_count()} edges>"

    def __getstate__(self) -> dict[str, Any]:
        positions = self._graph.positions() or self._positions
        edges, costs = self._graph.edges(), self._costs
        return {"nodes": self.nodes, "edges": edges, "positions": positions, "costs": costs}

    def __setstate__(self, state: dict[str, Any]) -> None:
        graph = _native.Graph(len(state["nodes"]), *state["edges"])
        Network.__init__(self, graph, state["nodes"], state["positions"])
        self._costs = state["costs"]

    @cached_property
    def _numbers(self) -> dict[Node, int]:
        return {node: number for number, node in enumerate(self.nodes)}

    def _number(self, node: Node, role: str) -> int:
        try:
            # A file's node "7" may be given as 7.
            is_spelt = self._is_named and node not in self._numbers
            return self._numbers[str(node) if is_spelt else node]
        except (KeyError, TypeError):
            raise ValueError(f"{role} names {node!r}, which is no node of the graph") from None

    def _number_all(self, nodes: Iterable[Node], role: str) -> list[int]:
        if isinstance(nodes, str | bytes) or not hasattr(nodes, "__iter__"):
            raise ValueError(f"{role} takes a collection of nodes, such as [{nodes!r}]")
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
        return self._graph.named(names, self._positions or self._lattice())

    def _lattice(self) -> list[Point]:
        """Nodes such as (row, column) say where they lie."""
        pairs = [node for node in self.nodes if isinstance(node, tuple) and len(node) == 2]
        if len(pairs) < len(self.nodes) or any(type(at) is not int for it in pairs for at in it):
            return []
        return [(float(column), float(row)) for row, column in pairs]


def _spelt(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


def _read(path: str | os.PathLike[str], options: dict[str, Any], most: int) -> list[Network]:
    given = {key.replace("_", "-"): value for key, value in options.items() if value is not None}
    name = os.fspath(path)
    graphs = _native.Graph.read(name, [(f"--{key}", _spelt(it)) for key, it in given.items()], most)
    warn(dict.fromkeys(f"{name}: {note}" for graph in graphs for note in graph.notes()))
    networks = [Network(graph, graph.names(), is_named=True) for graph in graphs]
    for network in networks:
        network._costs = network._graph.costs()
    return networks


def read(path: str | os.PathLike[str], **options: Any) -> Network:
    """Reads a file of one graph, in any format that the command reads. Its nodes are strings.

    Each of the command's flags for reading is a keyword here: `--skip-lines 2` is `skip_lines=2`,
    and `--header no` is `header=False`. With `cost_attribute`, the network carries those costs
    wherever it is used.
    """
    networks = _read(path, options, 2)
    if len(networks) != 1:
        cause = "several graphs, so use read_all" if networks else "no graph"
        raise ValueError(f"{os.fspath(path)} holds {cause}")
    return networks[0]


def read_all(path: str | os.PathLike[str], **options: Any) -> list[Network]:
    """Like `read`, for a graph6 or sparse6 file with a graph on each line."""
    return _read(path, options, sys.maxsize)
