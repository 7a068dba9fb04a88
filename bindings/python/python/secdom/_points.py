"""From points to a `Network` in which distances are straight lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ._flags import flags, refusals_of, refuse_options
from ._measures import Measures, Point, located, number
from ._native import Graph
from ._network import Network, Node, build, warn
from ._table import Table
from ._values import is_frame, is_series, shapes_of


def of_points(source: Any, options: dict[str, Any]) -> Network:
    """The nodes are pandas' index, a mapping's keys, or the numbers of the rows."""
    crs, columns = options.pop("crs", None), options.pop("columns", None)
    refuse_options(options, "points")
    if (shapes := shapes_of(source)) is not None and columns is None:
        source, crs = shapes, shapes.crs if crs is None else crs
    if is_frame(source):
        nodes = source.index.tolist()
        places, crs = _of_frame(source, columns, crs)
    elif columns is not None:
        raise ValueError(f"columns is for a DataFrame, and this is a {type(source).__name__}")
    elif isinstance(source, Mapping) or is_series(source):
        nodes, places = list(source.keys()), [place for _, place in source.items()]
    elif hasattr(source, "__iter__") and not hasattr(source, "edges"):
        places = list(source.tolist() if hasattr(source, "tolist") else source)
        nodes = list(range(len(places)))
    else:
        raise ValueError(f"a {type(source).__name__} is not points: map each node to its (x, y)")
    if len(set(nodes)) < len(nodes):
        twice = Counter(nodes).most_common(1)[0][0]
        raise ValueError(f"the index names the points, and has {twice!r} twice: use reset_index()")
    graph = located(build(nodes, [], [])._graph, list(map(_point, nodes, places)), crs)
    return Network(graph.as_points(), nodes, crs=crs)


def _point(node: Node, place: Any) -> Point:
    is_point = getattr(place, "geom_type", None) == "Point" and not place.is_empty
    pair = (place.x, place.y) if is_point else place
    is_sequence = hasattr(pair, "__iter__") and not isinstance(pair, str | bytes)
    values = list(map(number, pair)) if is_sequence else []
    if len(values) != 2 or not all(abs(value) <= 1e9 for value in values):
        raise ValueError(f"the point {node!r} needs two coordinates, and has {place!r:.60}")
    return values[0], values[1]


def _of_frame(frame: Any, columns: Any, crs: Any) -> tuple[list[Any], Any]:
    """The library's reader chooses the columns, and says whether they are degrees."""
    table = Table.of_frame(frame, with_index=False)
    if columns is not None:
        table = table.only(table.places(columns, "columns"))
    if all(heading in range(frame.shape[1]) for heading in table.headings):
        # pandas made these headings up, so they say no more than an array does.
        return list(zip(*table.columns, strict=True)), crs
    # A first column of names keeps the reader from looking for one.
    table = Table(["id", *table.headings], [list(range(len(frame))), *table.columns])
    options = {"points": True, "header": True, "delimiter": ",", "columns": columns and "2,3"}
    with refusals_of("the table"):
        (graph,) = Graph.parse(table.csv(str), flags(options), 1)
    found, note = Measures.of(graph), graph.notes()[0].partition(";")[0]
    if found.crs and crs is None and "lat" not in note.lower():
        warn([f"{note}; if they are none, give secdom.read(frame, points=True, crs='planar')"])
    return list(found.points or ()), found.crs if crs is None else crs
