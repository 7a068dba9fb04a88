"""From GeoPandas' lines to a `Network`. They meet where columns say so, or else at their ends."""

from __future__ import annotations

import json
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

from ._flags import refusals_of, refuse_options
from ._frames import length_column, of_frame, parse_table
from ._measures import PLANAR, Lengths, Measures, Point, crs_name, located
from ._native import Graph
from ._network import Network, warn
from ._table import Table
from ._values import holds_names, is_frame, shapes_of

MISMATCH = (
    "the columns that look like ends do not match the geometry: give frame.geometry to join the"
    " lines where their ends coincide, or secdom.read(frame, columns=...) with those of the ends"
)


class Line(NamedTuple):
    """A row's geometry, of one part or more."""

    start: Point
    end: Point
    length: float


def of_lines(source: Any, options: dict[str, Any]) -> Network:
    """What is also a table of edges is one, and a fault of its geometry only bars a radius."""
    shapes, name = shapes_of(source), options.get("length")
    crs = options.pop("crs", shapes.crs)
    if not is_frame(source):
        refuse_options(options, "a GeoSeries")
        return _of_geometry(*_draw(shapes, crs), None, crs)
    table = Table.of_frame(source, with_index=holds_names(source.index))
    at = len(table.headings) if name is None else length_column(table, name)
    given = Lengths.asked(name, lambda: table.columns[at])
    is_table = bool(options.keys() - {"length"})
    try:
        network, notes = parse_table(table, options, at)
    except ValueError:
        if is_table:
            raise
        return _of_geometry(*_draw(shapes, crs), given, crs)
    try:
        drawn, lines = _draw(shapes, crs)
    except ValueError as fault:
        network = of_frame(source, options)
        network._doubt = None if given else f"{fault}; or give length"
        return network
    edges = network._graph.lengths() or []
    places, agrees = _places([(u, v, lines[int(row)]) for u, v, row in edges])
    # Columns that are no ends, such as a name and a kind of street, have no value in common.
    if not (is_table or agrees or {it[0] for it in edges} & {it[1] for it in edges}):
        return _of_geometry(drawn, lines, given, crs)
    warn(notes)
    network._measure(edges, given or Lengths(None, [line.length for line in lines]))
    network._needs_radius, network._doubt = bool(given), None if is_table or agrees else MISMATCH
    try:
        network._graph, network._crs = located(network._graph, places, crs), crs
    except ValueError as fault:
        network._doubt = network._doubt or (None if given else str(fault))
    return network


def _of_geometry(drawn: Graph, lines: list[Line], given: Lengths | None, crs: Any) -> Network:
    found = Measures.of(drawn)
    points, parts = found.points or (), found.lengths or ()
    network = Network(located(drawn, points, crs), range(1, len(points) + 1), crs=crs)
    if given and len(parts) > len(lines):
        raise ValueError("one length cannot serve a line of several parts: use frame.explode()")
    if given:
        network._measure([(u, v, row) for row, (u, v, _) in enumerate(parts)], given)
    network._needs_radius = bool(given)
    warn(drawn.notes())
    return network


def _draw(shapes: Any, crs: Any) -> tuple[Graph, list[Line]]:
    """The library's reader joins the lines and measures them."""
    for label, shape in shapes.items():
        if not shape or not shape.geom_type.endswith("LineString"):
            raise ValueError(f"the row {label!r} has {shape!r:.60} and no line: drop it")
    features = [{"type": "Feature", "geometry": it.__geo_interface__} for it in shapes]
    system = {"properties": {"name": crs_name(crs) or PLANAR}}
    text = json.dumps({"type": "FeatureCollection", "crs": system, "features": features})
    with refusals_of("the geometry"):
        (graph,) = Graph.parse(text.encode(), [], 1)
    found = Measures.of(graph)
    parts, points, lines = iter(found.lengths or ()), found.points or (), []
    for shape in shapes:
        own = list(islice(parts, len(getattr(shape, "geoms", [shape]))))
        lines.append(Line(points[own[0][0]], points[own[-1][1]], sum(part[2] for part in own)))
    return graph, lines


def _places(edges: list[tuple[int, int, Line]]) -> tuple[list[Point], bool]:
    """Where each node lies, and whether each has one place of its own. Lines may run backwards."""
    votes = Counter((node, at) for *ends, line in edges for node in ends for at in set(line[:2]))
    pairs: set[tuple[int, Point]] = set()
    for u, v, (a, b, _) in edges:
        is_backwards = votes[u, b] + votes[v, a] > votes[u, a] + votes[v, b]
        pairs.update([(u, b), (v, a)] if is_backwards else [(u, a), (v, b)])
    places = list(dict(sorted(pairs)).values())
    return places, len(pairs) == len(places) == len(set(places))
