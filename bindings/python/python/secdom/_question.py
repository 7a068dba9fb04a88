"""What is asked of a graph, in the solver's numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from . import _native
from ._costs import Costs, Pricing
from ._measures import Point, number
from ._network import Network, Node, Units
from ._reading import convert, is_file, read
from ._selection import Sites, select, select_sites
from ._values import shapes_of


@dataclass
class Question:
    network: Network
    problem: str
    costs: Units | None
    require: list[int]
    forbid: list[int]
    sites: list[int] | None = None
    radius: float | None = None
    budget: float | None = None
    _reach: _native.Graph | None = field(default=None, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_reach": None}

    @property
    def capacity(self) -> int:
        return 2 if self.problem == "weak-roman" else 1

    def graph(self, *, named: bool = False) -> _native.Graph:
        """The one that is solved. With names, messages and pictures speak of the caller's nodes."""
        if self.radius is None:
            return self.network._named if named or self.budget is not None else self.network._graph
        self._reach = self._reach or self.network._named.within(self.radius)
        return self._reach

    def within(self, reach: _native.Graph | None) -> Question:
        """The question at the radius that a budget found, if there is one."""
        return replace(self, radius=reach.radius(), _reach=reach) if reach else self

    def request(self, *, named: bool = False, positions: Sequence[Point] = ()) -> _native.Request:
        graph = self.graph(named=named)
        graph = graph.with_positions(positions) if positions else graph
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
        if known is not None and self.budget is None and self.request().violation(known):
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
        return select(self.network, given, role, most=self.capacity)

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
    radius: float | None = None,
    length: Any = None,
    points: bool = False,
    budget: float | None = None,
) -> Question:
    radius, budget = _amount(radius, "radius"), _amount(budget, "budget")
    if radius is not None and budget is not None:
        raise ValueError("a budget finds the least radius, so give radius or budget, and not both")
    if isinstance(costs, str) and cost_columns is None and is_file(graph):
        # Only the file's reader sees its attributes.
        try:
            pricing = {"cost_attribute": costs, "default_cost": default_cost, "sites": sites}
            graph = read(graph, length=length, points=points, **pricing)
            costs, sites, length, points = None, None, None, False
        except ValueError:
            if not is_file(costs):
                raise
    has_reach, shapes = radius is not None or budget is not None, shapes_of(graph)
    if has_reach and length is None and shapes is not None and set(shapes.geom_type) == {"Point"}:
        # As in a GeoJSON file, whatever the other columns look like.
        points = True
    network, attributes = convert(graph, length, points)
    if network._doubt and has_reach:
        raise ValueError(network._doubt)
    if network._needs_radius and not has_reach:
        raise ValueError(
            "lengths and points need a guard's reach, so give radius, or solve's budget"
        )
    allowed = select_sites(network, sites)
    units = Pricing(network, allowed, cost_columns, default_cost).units(costs, attributes)
    required, forbidden = select(network, require, "require"), select(network, forbid, "forbid")
    if allowed is not None:
        forbidden += sorted(set(range(len(network.nodes))).difference(allowed, forbidden))
    return Question(network, problem, units, required, forbidden, allowed, radius, budget)


def _amount(value: Any, keyword: str) -> float | None:
    if value is not None and not number(value) >= 0:
        raise ValueError(f"{keyword} is a number from 0 up, and {value!r:.60} is not")
    return None if value is None else number(value)
