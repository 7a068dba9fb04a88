"""From plain Python to a `Network`: edges, lists of neighbours, or a dense matrix."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

from ._doubts import AS_MATRIX, Row, are_neighbours, doubt
from ._measures import Lengths
from ._network import Network, Node, build, ends, warn
from ._values import is_bool, is_missing


def of_rows(
    given: Sequence[Any], input_format: str | None, length: Any, *, is_array: bool
) -> Network:
    rows = given if set(map(type, given)) <= {tuple, list} else list(map(_row, given))
    if input_format == "adjacency-matrix":
        return of_matrix(rows, range(len(rows)), length)
    if not set(map(len, rows)) <= {2, 3}:
        if input_format is None and length is None and are_neighbours(range(len(rows)), rows):
            return of_neighbours(dict(enumerate(rows)))
        misfit = next(row for row in rows if len(row) not in (2, 3))
        advice = "if they are the two ends of each edge, give zip(*rows)"
        raise ValueError(
            f"an edge is a pair of nodes, and {misfit!r:.60} is not; "
            + (f"there are two rows: {advice}" if len(rows) == 2 else _ways_out(rows))
        )
    if input_format is None and (cause := doubt(rows, is_array=is_array)):
        raise ValueError(
            f"{cause}; if each row is an edge between its first two items, give"
            " secdom.read(rows, input_format='edges')"
        )
    return of_edges(rows, length)


def _ways_out(rows: Sequence[Row]) -> str:
    if all(len(row) == len(rows) for row in rows):
        return f"for an adjacency matrix, {AS_MATRIX}"
    return (
        "give the two ends of each edge, such as [row[:2] for row in rows], or for lists of"
        " neighbours, networkx.Graph(dict(enumerate(rows)))"
    )


def _row(row: Any) -> Row:
    """Tuples stay tuples: that is how Python writes an edge, so they raise fewer doubts."""
    if isinstance(row, tuple | list):
        return row
    if not hasattr(row, "__iter__") or isinstance(row, str | bytes | Mapping):
        raise ValueError(f"an edge is a pair of nodes, and {row!r:.60} is not")
    items = list(row.tolist() if hasattr(row, "tolist") else row)
    if isinstance(row, set | frozenset) and len(items) == 3:
        raise ValueError(
            f"an edge is a pair of nodes, and {row!r:.60} is not; for sets of neighbours, give"
            " dict(enumerate(rows))"
        )
    return items


def of_edges(edges: Sequence[Row], length: Any = None) -> Network:
    try:
        nodes = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    except TypeError as error:
        raise ValueError(f"a node must be hashable: {error}") from None
    lengths = Lengths.asked(length, lambda: (it[2] if len(it) > 2 else None for it in edges))
    network = build(nodes, *ends(nodes, edges), lengths=lengths)
    network._is_from_edges = True
    return network


def of_neighbours(lists: Mapping[Node, Any], length: Any = None) -> Network:
    """A mapping is taken only if each edge is in it from both ends, as nothing else is so."""
    nodes = list(lists)
    are_lists = all(hasattr(it, "__iter__") and not isinstance(it, str) for it in lists.values())
    rows = [list(neighbours) for neighbours in lists.values()] if are_lists else []
    if not rows or not are_neighbours(nodes, rows):
        raise ValueError(
            f"a {type(lists).__name__} is not a graph unless it maps each node to all its"
            " neighbours; give its edges, or a NetworkX graph"
        )
    arcs = [(node, other) for node, row in zip(nodes, rows, strict=True) for other in row]
    values = (lists[u][v] if isinstance(lists[u], Mapping) else None for u, v in arcs)
    lengths = Lengths.asked(length, lambda: values)
    return build(nodes, *ends(nodes, arcs), mentions=2, lengths=lengths)


def of_matrix(rows: Sequence[Row], nodes: Sequence[Node], length: Any = None) -> Network:
    if any(len(row) != len(rows) for row in rows):
        raise ValueError(f"an adjacency matrix is square, so each row needs {len(rows)} entries")
    entries = [entry for row in rows for entry in row]
    if any(is_missing(it) or not (isinstance(it, Real) or is_bool(it)) for it in entries):
        raise ValueError(
            "an adjacency matrix holds numbers: put 0 where there is no edge, as with"
            " frame.fillna(0)"
        )
    if length is None and any(entry not in (0, 1) for entry in entries):
        warn(["each entry that is not 0 was read as an edge, whatever its size"])
    arcs = [divmod(at, len(rows)) for at, entry in enumerate(entries) if entry]
    is_directed = any(not rows[head][tail] for tail, head in arcs)
    pairs = ends(range(len(rows)), arcs)
    lengths = Lengths.asked(length, lambda: filter(None, entries))
    return build(nodes, *pairs, is_directed=is_directed, mentions=2, lengths=lengths)
