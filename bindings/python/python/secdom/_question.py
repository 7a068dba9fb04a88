"""What is asked of a graph, in the solver's numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._adapters import convert
from ._network import Network, Node, Units, warn

# A node attribute's name, a cost for each node, or the costs in the order of the nodes.
Costs = str | Mapping[Node, Any] | Sequence[Any] | None


@dataclass
class Question:
    network: Network
    problem: str
    costs: Units | None
    require: list[int]
    forbid: list[int]

    def request(self, *, named: bool = False) -> _native.Request:
        """With names, its messages and pictures speak of the caller's nodes."""
        graph = self.network._named if named else self.network._graph
        return _native.Request(graph, str(self.problem), self.costs, self.require, self.forbid)

    def search(
        self,
        *,
        named: bool = False,
        start: Iterable[Node] | None = None,
        time_limit: float | None = None,
        node_limit: int | None = None,
        memory_limit: int | None = None,
        threads: int | None = None,
        seed: int = 0,
    ) -> _native.Request:
        known = None if start is None else self.network._number_all(start, "start")
        if known is not None and self.request().violation(known):
            raise ValueError(f"start is no solution: {self.request(named=True).violation(known)}")
        # Only these can leave a graph without a solution, and the reason then names nodes.
        named |= bool(self.forbid) or self.problem not in ("secure", "domination", "weak-roman")
        request = self.request(named=named)
        try:
            memory = None if memory_limit is None else int(memory_limit * 2**20)
            return request.searching(known, time_limit, node_limit, memory, threads or 0, seed)
        except (TypeError, OverflowError) as error:
            raise ValueError(f"limits, threads and seed are numbers from 0 up: {error}") from None

    def amount(self, units: int | None) -> int | float | None:
        """A cost as the caller's number."""
        decimals = self.costs[1] if self.costs else 0
        return units / 10**decimals if units is not None and decimals else units

    def nodes(self, numbers: Iterable[int]) -> list[Node]:
        return list(map(self.network.nodes.__getitem__, numbers))


def ask(
    graph: Any,
    problem: str = "secure",
    costs: Costs = None,
    require: Iterable[Node] = (),
    forbid: Iterable[Node] = (),
) -> Question:
    network, values = convert(graph, costs if isinstance(costs, str) else None)
    if isinstance(costs, str):
        if values is None and (network is graph or network._costs is None):
            raise ValueError(f"this graph's nodes have no attribute {costs!r}; give a mapping")
    elif costs is not None:
        values = _in_order(network, costs)
    units = network._costs if values is None else _exactly(network, values)
    required, forbidden = (
        network._number_all(require, "require"),
        network._number_all(forbid, "forbid"),
    )
    return Question(network, problem, units, required, forbidden)


def _in_order(network: Network, costs: Any) -> list[Any]:
    if hasattr(costs, "items"):
        values: list[Any] = [""] * len(network.nodes)
        for node, cost in costs.items():
            values[network._number(node, "costs")] = cost
        return values
    if not hasattr(costs, "__getitem__") or len(costs) != len(network.nodes):
        raise ValueError(
            "costs are an attribute's name, a mapping, or a sequence of one for each node"
        )
    return list(costs)


def _exactly(network: Network, values: list[Any]) -> Units:
    """A float counts as the decimal that Python prints for it."""
    if all(type(value) is int and 0 <= value < 2**64 for value in values):
        return values, 0
    units, notes = network._named.parse_costs([str(value) for value in values])
    if any(isinstance(value, str) for value in values):
        warn(notes)
    return units
