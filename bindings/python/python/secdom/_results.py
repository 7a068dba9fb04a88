"""What the functions return and raise."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from math import isfinite
from typing import Any

from . import _native, _vertices
from ._measures import positions_of
from ._network import Node
from ._question import Question

# A notebook shows a larger graph's result as text.
MOST_DRAWN = 2000


class _Set:
    """A set of guards on a graph."""

    guards: list[Node]
    _question: Question

    def _numbers(self) -> list[int]:
        return self._question.network._number_all(self.guards, "guards")

    @property
    def plan(self) -> dict[Node, Node]:
        """For each unguarded node, the guard that moves there. Empty unless it is a solution.

        With a radius, that is the nearest guard that can.
        """
        nodes, plan = self._question.network.nodes, self._question.request().plan(self._numbers())
        return {nodes[attacked]: nodes[guard] for attacked, guard, _ in plan}

    def _columns(self) -> dict[str, list[Any]]:
        if getattr(self, "status", "") == "infeasible":
            raise ValueError(f"there is no plan to tabulate: {self}")
        return _vertices.columns(self._question, self._numbers())

    def to_frame(self) -> Any:
        """A DataFrame with the nodes for its index, and their `guards` and `defender`.

        Where they are known, it also has `x`, `y`, `cost`, and the `distance` to the defender.
        """
        return _vertices.frame(self._columns())

    def to_geodataframe(self) -> Any:
        """`to_frame()` with a point for each node, in the input's own CRS."""
        return _vertices.geoframe(self._columns(), _vertices.crs_of(self._question))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        has_plan = getattr(self, "status", "") != "infeasible"
        if not (has_plan and self._question.network._graph.coordinates()):
            raise AttributeError("__geo_interface__ needs coordinates and a plan")
        return _vertices.features(self._columns(), _vertices.crs_of(self._question))

    def svg(self, *, plan: bool = False, pos: Mapping[Node, Any] | None = None) -> str:
        """The picture, with an arrow for each move if `plan` is true.

        `pos` maps each node to its (x, y), with y upwards, as NetworkX's layouts do.
        """
        nodes = self._question.network.nodes
        given = {self._question.network._find(node): it for node, it in (pos or {}).items()}
        positions = []
        for number, node in enumerate(() if pos is None else nodes):
            point = positions_of([given.get(number)])
            if not point or not all(map(isfinite, point[0])):
                raise ValueError(f"pos needs two numbers for the node {node!r}")
            positions += point
        request = self._question.request(named=True, positions=positions)
        has_budget = getattr(self, "radius_lower_bound", None) is not None
        return request.svg(self._numbers(), getattr(self, "status", ""), plan, has_budget)

    def _repr_svg_(self) -> str | None:
        return self.svg() if len(self._question.network.nodes) <= MOST_DRAWN else None


@dataclass(repr=False)
class Result(_Set):
    """The best set found, and what is proved of it. The fields are those of the JSON report.

    Attributes:
        status: "optimal"; "feasible", when a limit stopped the proof; or "infeasible".
        guards: The graph's own nodes. One that holds two guards is here twice.
        size: The number of guards, or None when there is no solution.
        lower_bound: No solution is smaller. None with costs, or when there is no solution.
        cost: With costs, what the guards cost.
        cost_lower_bound: With costs, no solution costs less.
        stopped: The limit that ended a "feasible" run.
        reason: Why an "infeasible" graph has no solution.
        seconds: The time of the solver alone.
        nodes: The steps that its searches took.
        notes: What else the solver has to tell, a sentence each.
        graph: Its graph6 string, its family or its file; None for a graph that has none of them.
        radius: The one that was given, or the least that was found for a budget.
        radius_lower_bound: With a budget, no smaller radius will do. "optimal" then means that the
            two are equal, and fewer guards may do.
    """

    problem: str
    status: str
    guards: list[Node]
    size: int | None
    lower_bound: int | None
    cost: int | float | None
    cost_lower_bound: int | float | None
    stopped: str | None
    reason: str | None
    seconds: float = field(compare=False)
    nodes: int = field(compare=False)
    notes: list[str] = field(compare=False)
    _question: Question = field(compare=False)
    radius: float | None = None
    radius_lower_bound: float | None = None

    @property
    def graph(self) -> str | None:
        return self._question.network.name

    @classmethod
    def _of(cls, question: Question, answer: _native.Answer) -> Result:
        guards, status = question.nodes(answer.guards), answer.status
        size = None if status == "infeasible" else len(guards)
        bound = None if size is None or question.costs else answer.lower_bound
        cost, cost_bound = question.amount(answer.cost), question.amount(answer.cost_lower_bound)
        outcome = status, guards, size, bound, cost, cost_bound, answer.stopped, answer.reason
        effort, found = (answer.seconds, answer.nodes, answer.notes), question.within(answer.reach)
        radii = (
            (question.radius, None) if size is None else (found.radius, answer.radius_lower_bound)
        )
        return cls(question.problem, *outcome, *effort, found, *radii)

    def to_dict(self) -> dict[str, Any]:
        """The fields, and the counts of vertices and edges."""
        question = self._question
        counts = {"vertices": len(question.network.nodes), "edges": question.graph().edge_count()}
        own = {it.name: getattr(self, it.name) for it in fields(self) if it.name[0] != "_"}
        return own | counts | {"graph": self.graph}

    def __str__(self) -> str:
        if self.status == "infeasible":
            return f"{self.problem}: infeasible: {self.reason}"
        text = f"{self.problem}: {self.size} guard{'s' * (self.size != 1)}"
        text += "" if self.cost is None else f" at a cost of {self.cost}"
        text += "" if self.radius is None else f" within a radius of {self.radius:.15g}"
        bound, proved = self.lower_bound if self.cost is None else self.cost_lower_bound, "optimal"
        if self.radius_lower_bound is not None:
            bound, proved = self.radius_lower_bound, "the least for the budget"
        unproved = f"feasible but not proved ({self.stopped}); the bound is {bound}"
        return f"{text}, {f'proved {proved}' if self.status == 'optimal' else unproved}"

    def __repr__(self) -> str:
        return f"<Result {self}>"


@dataclass(repr=False)
class Verdict(_Set):
    """What the definition says of a set. It is true exactly for a solution.

    Attributes:
        guards: The set.
        reason: Why it is no solution, or None.
    """

    guards: list[Node]
    reason: str | None
    _question: Question = field(compare=False)

    def __bool__(self) -> bool:
        return self.reason is None

    def __str__(self) -> str:
        return f"{self._question.problem}: " + (
            f"invalid: {self.reason}" if self.reason else "valid"
        )

    def __repr__(self) -> str:
        return f"<Verdict {self}>"


@dataclass(frozen=True)
class Progress:
    """Where a run stands. The fields are those of `Result`, and the bytes of a proof so far."""

    size: int | None
    lower_bound: int | None
    cost: int | float | None
    cost_lower_bound: int | float | None
    nodes: int
    proof_bytes: int | None = None

    def __str__(self) -> str:
        if self.cost is None:
            return f"best {self.size}, bound {self.lower_bound}"
        return f"best {self.cost}, bound {self.cost_lower_bound}"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run.

    Attributes:
        results: What was reached for each graph of the call, or None where it was not begun.
    """

    def __init__(self, results: list[Result | None]) -> None:
        super().__init__(results)
        self.results = results

    @property
    def result(self) -> Result | None:
        """What was reached for the one graph of the call."""
        return self.results[0] if self.results else None

    def __str__(self) -> str:
        return "the best so far is in this exception's `result` or `results`"


class LimitReached(RuntimeError):
    """A limit stopped the counting or listing of minimum sets.

    Attributes:
        result: The best set found.
        count: How many minimum sets had been found.
    """

    def __init__(self, result: Result, count: int) -> None:
        super().__init__(result, count)
        self.result, self.count = result, count

    def __str__(self) -> str:
        return f"stopped ({self.result.stopped}) after {self.count} minimum sets"
