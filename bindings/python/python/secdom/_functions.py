"""The package's functions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from ._costs import Costs
from ._native import Job, Request
from ._network import Node
from ._question import Question, ask
from ._reading import each_graph
from ._results import LimitReached, Result, Verdict
from ._selection import Sites
from ._waiting import OnProgress, collect, finish

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """The keywords of `solve` that other functions take too."""

    costs: Costs
    cost_columns: tuple[Any, Any] | str | None
    default_cost: Any
    sites: Sites
    require: Iterable[Node]
    forbid: Iterable[Node]
    radius: float | None
    length: Any
    points: bool
    start: Iterable[Node] | None
    time_limit: float | None
    node_limit: int | None
    memory_limit: int | None
    threads: int | None
    seed: int


def _prepare(
    graph: Any, problem: str, options: Options, *, named: bool = False
) -> tuple[Question, Request]:
    search: dict[str, Any] = dict(options)
    asked: tuple[str, ...] = "costs", "cost_columns", "default_cost", "sites", "require", "forbid"
    asked += "radius", "length", "points"
    question = ask(graph, problem, **{key: search.pop(key) for key in asked if key in search})
    return question, question.search(named=named, **search)


def solve(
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
    start: Iterable[Node] | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    progress: OnProgress = None,
) -> Result:
    """Finds a minimum set of guards, and proves it minimum.

    Args:
        graph: Some library's graph, a sparse matrix, edges, a DataFrame, a path, a family or a
            graph6 string.
        problem: "secure", "secure-connected", "secure-total", "weak-roman", "domination",
            "connected" or "total".
        costs: Minimise the guards' cost, and not their number. It is the name of a node attribute,
            a mapping or Series from nodes, a sequence in the order of the nodes, or a table: a
            DataFrame or a file's path.
        cost_columns: The table's columns of names and of costs, where it leaves a doubt.
        default_cost: The cost of a node that has none.
        sites: Only these nodes may hold a guard, and only they need a cost. Or a file of them.
        require: Nodes that must hold a guard. Any set of nodes may also be a mask of booleans.
        forbid: Nodes that must not.
        radius: Nodes at most so far apart are neighbours.
        length: The edge attribute or column of lengths, or True for "weight" and for values that
            have no name. Without it, distance counts edges, or follows the geometry of lines.
        points: The graph is points, and distance is a straight line: in metres for degrees.
        budget: Find the least radius at which so many guards suffice, or guards that cost so much.
        start: A known solution.
        time_limit: Stop after so many seconds, with the best set and the proved bound.
        node_limit: Stop after about so many steps, which repeats exactly.
        memory_limit: In MiB. Leaner methods keep the result exact.
        threads: By default, all cores.
        seed: For the local search. On one thread a run repeats exactly.
        progress: Called with a `Progress` twenty times a second and at the end, on the caller's
            thread. An exception in it ends the run, and is raised from here.

    Raises:
        Interrupted: On Ctrl-C. It is a KeyboardInterrupt whose `result` is the best so far.

    >>> import secdom
    >>> secdom.solve("grid:5")
    <Result secure: 9 guards, proved optimal>
    >>> star = [("hub", "a"), ("hub", "b"), ("hub", "c")]
    >>> secdom.solve(star, "weak-roman").guards
    ['hub', 'hub']
    >>> secdom.solve(star, costs={"hub": 9, "a": 1, "b": 1.5, "c": 1}).cost
    3.5
    >>> secdom.solve(star, forbid=["hub"]).plan
    {'hub': 'a'}
    >>> secdom.solve([("a", "b", 120), ("b", "c", 80), ("c", "d", 150)], length=True, budget=1)
    <Result secure: 1 guard within a radius of 350, proved the least for the budget>
    """
    question = ask(
        graph,
        problem,
        costs=costs,
        cost_columns=cost_columns,
        default_cost=default_cost,
        sites=sites,
        require=require,
        forbid=forbid,
        radius=radius,
        length=length,
        points=points,
        budget=budget,
    )
    request = question.search(
        start=start,
        time_limit=time_limit,
        node_limit=node_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
    )
    return finish(Job.solve(request, question.budget), question, progress)[0]


def solve_many(
    graphs: Iterable[Any] | str | os.PathLike[str],
    problem: str = "secure",
    *,
    progress: Callable[[int], object] | None = None,
    **options: Unpack[Options],
) -> list[Result]:
    """Solves graphs side by side, and returns their results in order.

    `graphs` may also be the path of a graph6 file, and each result's `graph` is then its string.
    Each graph gets the `options` of `solve`, and its own time limit. `progress` is called with 1
    as each is done, which suits tqdm's `update`.

    >>> import secdom
    >>> [result.size for result in secdom.solve_many(f"grid:{k}" for k in range(2, 7))]
    [2, 4, 7, 9, 13]
    """
    # Every graph reads these, so an iterator must not run out.
    shared: Any = {key: list(it) if isinstance(it, Iterator) else it for key, it in options.items()}
    prepared = [_prepare(graph, problem, shared) for graph in each_graph(graphs, shared)]
    job = Job.solve_many([request for _, request in prepared], options.get("threads") or 0)
    tick = (lambda is_done: is_done and progress(1)) if progress else None
    return [result for result, _ in collect(job, [question for question, _ in prepared], tick)]


def verify(
    graph: Any,
    guards: Iterable[Node],
    problem: str = "secure",
    *,
    sites: Sites = None,
    require: Iterable[Node] = (),
    forbid: Iterable[Node] = (),
    radius: float | None = None,
    length: Any = None,
    points: bool = False,
) -> Verdict:
    """Checks a set against the definition. The verdict is true, or has the `reason` why not.

    >>> import secdom
    >>> bool(secdom.verify("path:5", [2, 3, 4]))
    True
    >>> print(secdom.verify("path:5", [2, 4]).reason)
    no guard can meet an attack on 3
      if the guard at 2 moves, 1 is left unwatched
      if the guard at 4 moves, 5 is left unwatched
    """
    reach = {"radius": radius, "length": length, "points": points}
    question = ask(graph, problem, sites=sites, require=require, forbid=forbid, **reach)
    numbers = question.guards(guards, "guards")
    reason = question.request().violation(numbers) and question.request(named=True).violation(
        numbers
    )
    return Verdict(question.nodes(numbers), reason, question)


def minimum_sets(
    graph: Any, problem: str = "secure", **options: Unpack[Options]
) -> Iterator[list[Node]]:
    """Yields every minimum set once, as it is found. The search keeps just ahead of the loop.

    Raises:
        LimitReached: When a limit among the `options` of `solve` cuts the list short.

    >>> import secdom
    >>> sorted(secdom.minimum_sets("path:4"))
    [[1, 3], [1, 4], [2, 3], [2, 4]]
    """
    return _list_sets(*_prepare(graph, problem, options))


def _list_sets(question: Question, request: Request) -> Iterator[list[Node]]:
    job = Job.enumerate(request, True)
    try:
        while not (answer := job.wait()) or not answer.status:
            if answer:
                yield question.nodes(answer.guards)
    finally:
        job.cancel()
    if answer.stopped:
        raise LimitReached(Result._of(question, answer), answer.count)


def count(
    graph: Any, problem: str = "secure", *, progress: OnProgress = None, **options: Unpack[Options]
) -> int:
    """Counts the minimum sets.

    Raises:
        LimitReached: When a limit among the `options` of `solve` cuts the count short.

    >>> import secdom
    >>> secdom.count("path:4")
    4
    """
    question, request = _prepare(graph, problem, options)
    result, number = finish(Job.enumerate(request, False), question, progress)
    if result.stopped:
        raise LimitReached(result, number)
    return number


def prove(
    graph: Any,
    output: str | os.PathLike[str],
    problem: str = "secure",
    *,
    size_limit: int = 4096,
    progress: OnProgress = None,
    **options: Unpack[Options],
) -> Result:
    """Writes the model to `output`.opb, and a proof of its optimum to `output`.pbp.

    The checker VeriPB takes the two files. The result states what the proof certifies, which is
    less than the optimum when `size_limit`, in MiB, or a limit of `solve` stops it. There are
    proofs for "secure" and "domination". An exception, or Ctrl-C, leaves no file.

    >>> import secdom, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     secdom.prove("grid:4", f"{folder}/grid")
    <Result secure: 7 guards, proved optimal>
    """
    question, request = _prepare(graph, problem, options, named=True)
    if size_limit <= 0:
        raise ValueError("size_limit is a positive number of MiB")
    paths = [Path(os.fspath(output) + extension) for extension in (".opb", ".pbp")]
    drafts = [path.with_name(f".{path.name}.{os.getpid()}.tmp") for path in paths]
    try:
        result, _ = finish(Job.prove(request, drafts, int(size_limit * 2**20)), question, progress)
        for draft, path in zip(drafts, paths, strict=True):
            draft.replace(path)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    return result
