"""What is asked of a graph, in the solver's numbers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from . import _native
from ._costs import Costs, Pricing
from ._network import Network, Node, Units
from ._reading import convert, is_file, read
from ._selection import Sites, select, select_sites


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
        known = None if start is None else self.guards(start, "start")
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

    def guards(self, given: Iterable[Node], role: str) -> list[int]:
        return select(self.network, given, role, most=2 if self.problem == "weak-roman" else 1)

    def amount(self, units: int | None) -> int | float | None:
        """A cost as the caller's number."""
        decimals = self.costs[1] if self.costs else 0
        return units / 10**decimals if units is not None and decimals else units

    def nodes(self, numbers: Iterable[int]) -> list[Node]:
        return list(map(self.network.nodes.__getitem__, numbers))


def ask(
    graph: Any,
    problem: str = "secure",
    *,
    costs: Costs = None,
    cost_columns: tuple[Any, Any] | str | None = None,
    default_cost: Any = None,
    sites: Sites = None,
    require: Iterable[Node] = (),
    forbid: Iterable[Node] = (),
) -> Question:
    if isinstance(costs, str) and cost_columns is None and is_file(graph):
        # Only the file's reader sees its attributes.
        try:
            graph = read(graph, cost_attribute=costs, default_cost=default_cost, sites=sites)
            costs = sites = None
        except ValueError:
            if not is_file(costs):
                raise
    network, attributes = convert(graph)
    allowed = select_sites(network, sites)
    units = Pricing(network, allowed, cost_columns, default_cost).units(costs, attributes)
    required, forbidden = select(network, require, "require"), select(network, forbid, "forbid")
    if allowed is not None:
        forbidden += sorted(set(range(len(network.nodes))).difference(allowed, forbidden))
    return Question(network, problem, units, required, forbidden)
