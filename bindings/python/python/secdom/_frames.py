"""From a table with headings to a `Network`. The library's reader chooses the columns."""

from __future__ import annotations

import re
from numbers import Real
from typing import Any

from . import _native
from ._doubts import doubt, has_leading_label
from ._flags import flags, in_python, refusals_of
from ._measures import Lengths
from ._network import Network, Node, warn
from ._rows import of_edges, of_matrix
from ._table import Table
from ._values import (
    are_all_among,
    counts_from_zero,
    holds_names,
    is_bool,
    is_missing,
    is_whole,
    missing_among,
)


def of_frame(frame: Any, options: dict[str, Any]) -> Network:
    table = Table.of_frame(frame, with_index=False)
    length, others = options.get("length"), options.keys() - {"length"}
    if others == {"input_format"} and options["input_format"] == "adjacency-matrix":
        if _has_same_labels(frame):
            return _of_adjacency(frame, table, length)
        if holds_names(frame.index):
            # A cross table has no row for a node that is only ever a second end.
            labels = list(dict.fromkeys([*frame.index, *frame.columns]))
            square = frame.reindex(index=labels, columns=labels, fill_value=0)
            return of_matrix(square.values.tolist(), labels, length)
    if not others and _is_adjacency(frame, table):
        return _of_adjacency(frame, table, length)
    if counts_from_zero(frame.columns) and not options.keys() & {"columns", "input_format"}:
        rows = [list(row) for row in zip(*table.columns, strict=True)]
        if len(table.headings) != 2 or doubt(rows, is_array=False):
            raise ValueError(
                "this DataFrame has no headings that say what it holds: give"
                " secdom.read(frame, columns=(0, 1)) with the two columns of ends, frame.T if each"
                " column is an edge, or secdom.read(frame, input_format='adjacency-matrix')"
            )
        options = options | {"columns": (0, 1)}
    if holds_names(frame.index):
        table = Table.of_frame(frame, with_index=True)
    return of_table(table, options)


def of_records(table: Table, options: dict[str, Any]) -> Network:
    """Like any edges, those with named fields may be pairs, or have a third item to ignore."""
    has_index = len(table.headings) > 2 and table.headings[0] in ("Index", "index")
    if has_index and "columns" not in options and _is_row_labels(table):
        table, has_index = table.only(range(1, len(table.headings))), False
    if options or has_index or len(table.headings) not in (2, 3):
        return of_table(table, options)
    rows = list(zip(*table.columns, strict=True))
    is_plain = not doubt(rows, is_array=False)
    if is_plain and len(table.headings) == 2:
        return of_edges(rows)
    try:
        return of_table(table, options)
    except ValueError:
        if not is_plain:
            raise
    network = of_edges(rows)
    warn([f"the ends of the edges were taken from the first two of the fields {table.headings}"])
    return network


def of_table(table: Table, options: dict[str, Any]) -> Network:
    name = options.get("length")
    at = None if name is None else length_column(table, name)
    network, notes = parse_table(table, options, at)
    if at is not None:
        network._measure(network._graph.lengths() or (), Lengths(name, table.columns[at]))
    warn(notes)
    return network


def length_column(table: Table, name: Any) -> int:
    if table.headings.count(name) != 1:
        raise ValueError(f"length takes one of the columns {table.headings}, and not {name!r}")
    return table.headings.index(name)


def parse_table(table: Table, options: dict[str, Any], at: int | None) -> tuple[Network, list[str]]:
    """The network and its notes. With a column `at`, each edge's length tells its row."""
    columns = options.get("columns")
    if len(table.headings) < 2:
        raise ValueError(f"a table of edges has two columns of ends, and this has {table.headings}")
    if columns is not None:
        chosen = table.only(table.places(columns, "columns"))
        _refuse_gaps(chosen)
        table, options = Table(["source", "target"], chosen.columns), options | {"columns": "1,2"}
    elif "input_format" not in options and all(
        re.fullmatch(r"\d+(\.\d+)?", str(heading)) for heading in table.headings[:2]
    ):
        raise ValueError(_headings_or_edge(table))
    if at is not None:
        # The caller's numbers do not go through text, and fractions do not pass for ends.
        rows, at = [row + 0.5 for row in range(len(table.columns[0]))], 2 if columns else at
        table = Table(list(table.headings), list(table.columns))
        table.headings[at : at + 1], table.columns[at : at + 1] = ["its length"], [rows]
        options = options | {"length": "its length"}
    names = _Names()
    text, given = table.csv(names.spell), flags({"header": True, "delimiter": ","} | options)
    try:
        with refusals_of("the table"):
            (graph,) = _native.Graph.parse(text, given, 1)
    except ValueError as refusal:
        _refuse_gaps(table, str(refusal))
        raise
    are_nodes = list(map(set(graph.names()).__contains__, map(str, table.headings)))
    is_matrix = len(are_nodes) > 2 and all(are_nodes[1:])
    is_in_doubt = columns is None and any(are_nodes[:2]) and not is_matrix
    notes = [_headings_or_edge(table)] if is_in_doubt else []
    # No list of edges in Python shows isolated nodes, so that goes without saying.
    notes += [in_python(note) for note in graph.notes() if "--vertices" not in note]
    network = Network(graph, [names.node(name) for name in graph.names()])
    network._is_from_edges = True
    return network, notes


class _Names:
    """A text for each object that the reader keeps as it is, and tells from all others."""

    def __init__(self) -> None:
        self._texts: dict[Any, str] = {}
        self._nodes: dict[str, Node] = {}

    def spell(self, value: Any) -> str:
        try:
            key = is_bool(value), value
            text = self._texts.get(key)
        except TypeError:
            return type(value).__name__
        if text is None:
            text = str(int(value) if is_whole(value) else value)
            text = " ".join(text.encode(errors="backslashreplace").decode().split())
            while text in self._nodes or re.fullmatch(r"\d+\.0", text):
                text += f" ({len(self._nodes)})"
            self._texts[key], self._nodes[text] = text, value
        elif type(value) is int:
            # A weight of 1.0 must not turn the node 1 into a float.
            self._nodes[text] = value
        return text

    def node(self, name: str) -> Node:
        """The reader makes up names for isolated nodes, and for two kinds that share some."""
        return self._nodes.get(name, int(name) if name.isdecimal() else name)


def _is_row_labels(table: Table) -> bool:
    """Whether the index that `itertuples` puts first is no end of the edges."""
    index, first, second = table.columns[:3]
    return counts_from_zero(index) or has_leading_label(index, first, second)


def _refuse_gaps(table: Table, refusal: str | None = None) -> None:
    """Speaks of a missing end in a frame's terms, where the reader would speak of a file's."""
    for heading, column in zip(table.headings, table.columns, strict=True):
        if missing_among(column):
            row = list(map(is_missing, column)).index(True)
            gap = f"the column {heading!r} has a missing value, {column[row]!r}, in row {row}"
            advice = f"drop such rows with frame.dropna(subset=[{heading!r}])"
            if refusal is None or len(table.headings) == 2:
                raise ValueError(f"{gap}, and that is no node: {advice}") from None
            raise ValueError(f"{refusal}; also, {gap}: if it holds ends, {advice}") from None


def _headings_or_edge(table: Table) -> str:
    """pandas takes a file's first edge for its headings, unless it is told not to."""
    first, second = table.headings[:2]
    return (
        f"the headings {first!r} and {second!r} may be an edge: read the file with header=None if"
        f" they are, and give secdom.read(frame, columns=({first!r}, {second!r})) if not"
    )


def _has_same_labels(frame: Any) -> bool:
    """A CSV file's headings come back as strings, beside an index of numbers."""
    beside, above = (sorted(map(str, labels)) for labels in (frame.index, frame.columns))
    return len(beside) == len(above) == len(set(above)) > 0 and beside == above


def _is_adjacency(frame: Any, table: Table) -> bool:
    if frame.shape[0] != frame.shape[1] or not _has_same_labels(frame):
        return False
    cells = [cell for column in table.columns for cell in column]
    if not all(isinstance(it, Real) or is_missing(it) for it in cells):
        return False
    if not counts_from_zero(frame.index):
        return True
    # pandas labels a few edges just so.
    size = len(table.columns)
    is_symmetric = not any(map(is_missing, cells)) and table.columns == frame.values.tolist()
    has_bits = are_all_among(cells, range(2))
    if size > 3:
        return is_symmetric or has_bits
    return is_symmetric and not any(cells[:: size + 1]) and (has_bits or size == 3)


def _of_adjacency(frame: Any, table: Table, length: Any) -> Network:
    column_of = dict(zip(map(str, table.headings), table.columns, strict=True))
    rows = [column_of[str(label)] for label in frame.index]
    return of_matrix(rows, frame.index.tolist(), length)
