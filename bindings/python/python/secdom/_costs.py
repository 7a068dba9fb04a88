"""From costs, however they are given, to the solver's whole units."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._flags import cost_text, file_bytes, flags, in_python, refusals_of
from ._network import Network, Node, Units, warn
from ._selection import depends_on_order, labelled
from ._table import Table
from ._values import are_all_among, holds_names, is_default_index, is_frame, is_missing, is_series

# A node attribute's name, a table's path, a cost for each node, or the costs in the nodes' order.
Costs = str | os.PathLike[str] | Mapping[Node, Any] | Sequence[Any] | None


@dataclass
class Pricing:
    """A network, and the keywords that say how to read its costs."""

    network: Network
    sites: list[int] | None
    columns: tuple[Any, Any] | str | None
    default: Any

    def units(self, costs: Any, attributes: Callable[[], Iterable[Any]]) -> Units | None:
        if isinstance(costs, str) and self.columns is None:
            values = [_attribute(of_node, costs) for of_node in attributes()]
            if any(value is not None for value in values):
                return self._of_attribute(costs, values)
            if not self.network.nodes:
                return [], 0
        if isinstance(costs, str | os.PathLike):
            return self._of_file(costs)
        if is_frame(costs):
            return self._of_frame(costs)
        if self.columns is not None:
            raise ValueError("cost_columns needs a table as costs: a DataFrame or a file's path")
        if costs is not None:
            return self._exactly(self._in_order(costs))
        if self.default is not None and self.network._costs is None:
            raise ValueError("default_cost is for the nodes that costs leaves out: give costs too")
        return self.network._costs

    def _is_numbered(self) -> bool:
        """Whether the nodes are those of pandas' default index."""
        return are_all_among(self.network.nodes, range(len(self.network.nodes)))

    def _lacking(self, values: list[Any]) -> list[Node]:
        """The sites without a cost of their own."""
        sites = range(len(values)) if self.sites is None else self.sites
        return [self.network.nodes[site] for site in sites if values[site] is None]

    def _of_attribute(self, name: str, values: list[Any]) -> Units:
        if self.default is None and (lacking := self._lacking(values)):
            raise ValueError(
                f"node {lacking[0]!r} has no attribute {name!r}: give it one, or give default_cost"
                " or sites"
            )
        return self._exactly(values)

    def _of_file(self, path: str | os.PathLike[str]) -> Units:
        if isinstance(path, str) and not os.path.exists(path):
            raise ValueError(
                f"this graph's nodes have no attribute {path!r}, and there is no such file;"
                " give a mapping"
            )
        with refusals_of(os.fspath(path), is_graph=False):
            return self._of_table(os.fspath(path), file_bytes(path), {"cost_columns": self.columns})

    def _of_frame(self, frame: Any) -> Units:
        if frame.shape[1] == 1 and self.columns is None:
            return self._exactly(self._in_order(frame.iloc[:, 0]))
        table = Table.of_frame(frame, with_index=holds_names(frame.index))
        if not table.margin and (self._is_numbered() or not is_default_index(frame.index)):
            # Row numbers may be nodes. They come last, so that the columns keep their numbers.
            table = Table([*table.headings, "index"], [*table.columns, frame.index.tolist()])
        options: dict[str, Any] = {"header": True, "delimiter": ","}
        if self.columns is not None:
            chosen = table.only(table.places(self.columns, "cost_columns"))
            table, options["cost_columns"] = Table(["vertex", "cost"], chosen.columns), "1,2"
        with refusals_of("the table of costs", is_graph=False):
            return self._of_table("the table of costs", table.csv(self._cell), options)

    def _cell(self, value: Any) -> str:
        return cost_text(value) if self.network._find(value) is None else str(value)

    def _of_table(self, source: str, text: bytes, options: dict[str, Any]) -> Units:
        graph = self.network._named
        sites = None
        if self.sites is not None:
            names = graph.names()
            sites = json.dumps([names[site] for site in self.sites])
        units, notes = graph.read_costs(
            text, flags(options | {"default_cost": self.default}), sites
        )
        warn(f"{source}: {in_python(note, is_graph=False)}" for note in notes)
        return units

    def _in_order(self, costs: Any) -> list[Any]:
        """A cost or None for each node."""
        if hasattr(costs, "items"):
            # pandas gives a dict with the keys 0, 1, 2 its default index, but no column's name.
            may_be_dict = is_series(costs) and costs.name is None
            if may_be_dict and self._is_numbered():
                return self._of_pairs(costs.items())
            return self._of_pairs(labelled(self.network, costs, "costs"))
        is_collection = hasattr(costs, "__iter__") and not isinstance(costs, bytes | bytearray)
        values = list(costs) if is_collection and getattr(costs, "ndim", 1) == 1 else []
        if values and all(isinstance(it, tuple) and len(it) == 2 for it in values):
            return self._of_pairs(values)
        if not hasattr(costs, "__getitem__") or len(values) != len(self.network.nodes):
            raise ValueError(
                "costs are an attribute's name, a mapping, a table, or a sequence of one for each"
                f" of the {len(self.network.nodes)} nodes, and this {type(costs).__name__} is not"
            )
        if self.network._is_from_edges and depends_on_order(self.network, values):
            note = (
                "the costs were taken in the order in which the edges mention the nodes, which"
                f" begins {list(self.network.nodes[:5])}; for another, give dict(zip(nodes, costs))"
            )
            warn([note])
        return values

    def _of_pairs(self, pairs: Iterable[tuple[Node, Any]]) -> list[Any]:
        values: list[Any] = [None] * len(self.network.nodes)
        strangers = []
        for node, cost in pairs:
            number = self.network._find(node)
            if number is None:
                strangers.append(node)
                continue
            first = values[number]
            if first is not None and (is_missing(first) or is_missing(cost) or first != cost):
                raise ValueError(f"node {node!r} has two costs, {first} and {cost}: keep one")
            values[number] = cost
        if strangers:
            # Beside a node without a cost, a strange name may be that node's, misspelt.
            if lacking := self._lacking([None if is_missing(it) else it for it in values]):
                raise ValueError(
                    f"costs names {strangers[0]!r}, which is no node of the graph, and has no cost"
                    f" for the node {lacking[0]!r}"
                )
            more = f" and {len(strangers) - 1} more" * (len(strangers) > 1)
            warn([f"ignored the cost of {strangers[0]!r}{more}: the graph has no such node"])
        return values

    def _exactly(self, values: list[Any]) -> Units:
        if self.sites is not None:
            sites = set(self.sites)
            values = [value if at in sites else 0 for at, value in enumerate(values)]
        if self.default is not None:
            values = [self.default if is_missing(value) else value for value in values]
        for node, value in zip(self.network.nodes, values, strict=True):
            if value is not None and is_missing(value):
                raise ValueError(
                    f"node {node!r} has the cost {value}, which is not a number: give it one, or"
                    " give default_cost or sites"
                )
        if all(type(value) is int and 0 <= value < 2**64 for value in values):
            return values, 0
        with refusals_of("costs", is_graph=False):
            units, notes = self.network._named.parse_costs(list(map(cost_text, values)))
        warn(notes)
        return units


def _attribute(attributes: Any, name: str) -> Any:
    try:
        return attributes[name]
    except (LookupError, TypeError):
        return None
