"""Why rows of two or three items may be something other than edges.

A row without headings is an edge between its first two items. Nothing here picks another reading:
where one fits as well, the rows are refused with the way to ask for it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from numbers import Real
from operator import eq, itemgetter
from typing import Any

from ._network import Node
from ._values import are_all_among, counts_from_zero, is_bool, missing_among

Row = Sequence[Any]

AS_MATRIX = "give secdom.read(rows, input_format='adjacency-matrix'), or a SciPy sparse matrix"


def doubt(rows: Sequence[Row], *, is_array: bool) -> str | None:
    """The other reading, and how to ask for it."""
    if len(rows) < 2:
        return None
    try:
        columns = [list(map(itemgetter(at), rows)) for at in range(min(map(len, rows)))]
        if any(map(missing_among, columns[:2])):
            return None
        return (
            _as_matrix(rows, is_array)
            or _as_neighbours(rows)
            or _as_two_sides(rows, is_array)
            or _as_other_columns(columns)
        )
    except TypeError:
        # An item that cannot be hashed is no node.
        return None


def are_neighbours(nodes: Sequence[Node], lists: Sequence[Row]) -> bool:
    """Whether each list holds other nodes, each once, and each of those lists its node in turn."""
    try:
        arcs = {(node, other) for node, row in zip(nodes, lists, strict=True) for other in row}
    except TypeError:
        return False
    # igraph lists a loop twice.
    proper = sum(other != node for node, row in zip(nodes, lists, strict=True) for other in row)
    return proper == sum(u != v for u, v in arcs) and all((v, u) in arcs for u, v in arcs)


def has_leading_label(first: Row, second: Row, third: Row) -> bool:
    """Whether the last two columns look at least as much like the ends as the first two do."""
    if not _are_alike(second, third):
        return False
    # One weight for all edges would pass for the hub of a star.
    is_rival_sound = _is_sound(second, third) and len(set(third)) > 1
    if is_rival_sound and not (_are_alike(first, second) and _is_sound(first, second)):
        return True
    if not _is_key(first):
        return False
    if sum(map(eq, first, second)) > sum(map(eq, second, third)):
        return True
    shared, rival_shared = _overlap(first, second), _overlap(second, third)
    # A weighted path in order counts its rows too, but in both of its columns.
    has_hubs = is_rival_sound and not _is_key(second)
    if counts_from_zero(first):
        return has_hubs or (rival_shared >= shared and not any(map(eq, second, third)))
    # A weighted tree that lists each node's parent counts from 1.
    return has_hubs and rival_shared > shared and counts_from_zero([0, *first])


def _is_key(column: Row) -> bool:
    return len(set(column)) == len(column)


def _is_sound(tails: Row, heads: Row) -> bool:
    """Whether these ends make a connected graph without loops or repeats, as chance seldom does."""
    arcs = set(zip(tails, heads, strict=True))
    if len(arcs) < len(tails) or any(map(eq, tails, heads)):
        return False
    around = defaultdict(list)
    for tail, head in arcs:
        around[tail].append(head)
        around[head].append(tail)
    waiting = [tails[0]]
    while waiting:
        waiting += around.pop(waiting.pop(), ())
    return not around


def _kinds(column: Row) -> set[object]:
    """The types of the items, with all numbers as one kind."""
    return {Real if issubclass(kind, Real) else kind for kind in set(map(type, column))}


def _are_alike(first: Row, second: Row) -> bool:
    return _kinds(first) == _kinds(second) and _has_fractions(first) == _has_fractions(second)


def _has_fractions(column: Row) -> bool:
    return any(isinstance(it, float) and not it.is_integer() for it in column)


def _overlap(first: Row, second: Row) -> float:
    return len(set(first) & set(second)) / len({*first, *second})


def _edges(rows: Iterable[Row]) -> set[frozenset[Node]]:
    return {frozenset(row[:2]) for row in rows}


def _as_matrix(rows: Sequence[Row], is_array: bool) -> str | None:
    is_square = all(len(row) == len(rows) for row in rows)
    if not is_square and isinstance(rows[0], tuple):
        return None
    has_bits = are_all_among((it for row in rows for it in row), range(2))
    if not is_square:
        cause = "these zeros and ones may be a matrix: give the two nodes of each edge"
        return cause if has_bits and len(rows) > 2 else None
    if not all(isinstance(it, int | float) or is_bool(it) for row in rows for it in row):
        return None
    if len(rows) == 2:
        (a, b), (c, d) = rows
        is_one_edge = has_bits and (a, b, c, d) == (0, 1, 1, 0) and not is_bool(a)
        is_likely = has_bits or (a == d == 0 and b == c)
        if is_one_edge or not is_likely or (isinstance(rows[0], tuple) and not is_array):
            return None
    return f"this may be an adjacency matrix: {AS_MATRIX}"


def _as_neighbours(rows: Sequence[Row]) -> str | None:
    count, has_triples = len(rows), 3 in map(len, rows)
    readings: list[tuple[Sequence[Node], Sequence[Row], str]] = [
        (range(start, count + start), rows, f"dict(enumerate(rows, {start}))")
        for start in (0, 1)
        if are_all_among(rows[0], range(start, count + start))
    ]
    if has_triples and _is_key(heads := [row[0] for row in rows]):
        readings.append((heads, [row[1:] for row in rows], "{row[0]: row[1:] for row in rows}"))
    for nodes, lists, spelling in readings:
        if any(node in row for node, row in zip(nodes, lists, strict=True)):
            continue
        if _may_be_mutual(nodes, lists) and are_neighbours(nodes, lists):
            arcs = ((node, other) for node, row in zip(nodes, lists, strict=True) for other in row)
            if _edges(arcs) != _edges(rows):
                return f"these may be lists of neighbours: give {spelling}"
        elif has_triples and lists is rows and _are_successors(nodes, lists):
            return f"these may be lists of successors: give networkx.DiGraph({spelling})"
    return None


def _may_be_mutual(nodes: Sequence[Node], lists: Sequence[Row]) -> bool:
    """A quick look at the first node, which rules out nearly every list of edges."""
    return all(other in nodes and nodes[0] in lists[nodes.index(other)] for other in lists[0])


def _are_successors(nodes: Sequence[Node], lists: Sequence[Row]) -> bool:
    """Whether lists, as of each point's nearest neighbours, draw on just the rows' numbers."""
    if isinstance(lists[0], tuple) or not all(map(_is_key, lists)):
        return False
    used = {other for row in lists for other in row}
    return used <= set(nodes) and nodes[-1] in used


def _as_two_sides(rows: Sequence[Row], is_array: bool) -> str | None:
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return None
    across = list(zip(*rows, strict=True))
    if _edges(across) == _edges(rows) or any(u == v for u, v in across):
        return None
    if len(across) == 3 and not _are_alike(across[2], across[0] + across[1]):
        return None
    if isinstance(rows[0], tuple) and not is_array:
        # Three edges on so few nodes are connected, which chance seldom makes them.
        is_likely = len(across) == 3 and len({*rows[0], *rows[1]}) <= 4
    else:
        is_likely = is_array or len(across) == 3 or any(row[0] == row[1] for row in rows)
    return "each column may be an edge: give zip(*rows)" if is_likely else None


def _as_other_columns(columns: list[list[Any]]) -> str | None:
    first, second = columns[:2]
    is_apart = set(first).isdisjoint(second)
    if len(columns) == 3:
        third = columns[2]
        if has_leading_label(first, second, third):
            return "the first item may be a row's number or weight: give [row[1:] for row in rows]"
        if is_apart and _kinds(first + second + third) == {str}:
            for ends, spelling in ((first, "row[::2]"), (second, "row[1:]")):
                if _overlap(ends, third) > 0:
                    return f"the third item may be a node: give [{spelling} for row in rows]"
    if not is_apart:
        return None
    measured = [column for column in (first, second) if _has_fractions(column)]
    if measured and all(2 * len(set(column)) > len(column) + 1 for column in measured):
        return "these fractions may be coordinates or weights, and no nodes: give pairs of nodes"
    groups = {tuple, frozenset}
    holds_groups = _is_key(first) and _kinds(second) <= groups and not _kinds(first) & groups
    if holds_groups and (counts_from_zero(first) or set().union(*second) <= set(first)):
        return (
            "each second item may be a list of neighbours, or a whole edge: give dict(rows) for"
            " the one, and [row[1] for row in rows] for the other"
        )
    return None
