"""From a caller's lengths and coordinates to the library's."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ._native import Graph
from ._values import is_bool, is_missing

Point = tuple[float, float]

DEGREES = "EPSG:4326"
# The `crs` of coordinates that only look like degrees.
PLANAR = "planar"


class Lengths(NamedTuple):
    """The name that was asked for, and for each edge its attributes or its one value."""

    name: Any
    values: Iterable[Any]

    @classmethod
    def asked(cls, name: Any, values: Callable[[], Iterable[Any]]) -> Lengths | None:
        return None if name is None else cls(name, values())

    def along(
        self, nodes: Sequence[Any], tails: Iterable[int], heads: Iterable[int]
    ) -> Iterator[tuple[int, int, float]]:
        for tail, head, given in zip(tails, heads, self.values, strict=True):
            value = given.get(self.name) if isinstance(given, Mapping) else given
            length = number(value)
            if not 0 <= length < math.inf:
                fault = f"the length {value!r:.60}, which is not a number from 0 up"
                fault = f"no {self.name!r}" if is_missing(value) else fault
                raise ValueError(f"the edge from {nodes[tail]!r} to {nodes[head]!r} has {fault}")
            yield tail, head, length


def number(value: Any) -> float:
    """NaN for what is none. Text counts, as NetworkX reads OSMnx's files so."""
    try:
        return math.nan if is_bool(value) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def positions_of(pairs: Iterable[Any]) -> list[Point]:
    """From plotting libraries, whose y grows upwards. Empty unless all are pairs."""
    try:
        return [(float(x), -float(y)) for x, y in pairs]
    except (TypeError, ValueError):
        return []


def crs_name(crs: Any) -> str | None:
    """pyproj knows every system that is in degrees, and the library only the common ones."""
    if hasattr(crs, "is_geographic"):
        return DEGREES if crs.is_geographic else str(crs.to_string())
    return None if crs is None else str(crs)


def located(graph: Graph, points: Sequence[Point], crs: Any) -> Graph:
    """The graph with coordinates that distances rest on, so that their kind must be certain."""
    graph = graph.with_coordinates(points, crs_name(crs))
    _, _, are_degrees = graph.coordinates() or (None, None, False)
    if are_degrees and crs is None:
        raise ValueError(
            "these coordinates look like degrees, which may stand in either order: give secdom.read"
            f" crs={DEGREES!r} if they are longitude and latitude, and crs={PLANAR!r} if no degrees"
        )
    if not are_degrees and str(crs_name(crs)).upper() == DEGREES:
        raise ValueError("the CRS is in degrees, but a longitude is past 360 or a latitude past 90")
    return graph


class Measures(NamedTuple):
    """What a graph holds beside its edges and names, in a form that pickles."""

    positions: Sequence[Point]
    points: Sequence[Point] | None = None
    crs: str | None = None
    lengths: Sequence[tuple[int, int, float]] | None = None
    is_points: bool = False

    @classmethod
    def of(cls, graph: Graph) -> Measures:
        points, crs, are_degrees = graph.coordinates() or (None, None, False)
        # GDAL writes the usual system as CRS84, and reads that as the usual one.
        crs = DEGREES if are_degrees and (crs is None or crs.endswith("CRS84")) else crs
        lengths = graph.lengths()
        is_points = graph.needs_radius() and lengths is None
        return cls(graph.positions(), points, crs, lengths, is_points)

    def onto(self, graph: Graph) -> Graph:
        if self.points is not None:
            graph = graph.with_coordinates(self.points, self.crs)
        if self.lengths is not None:
            graph = graph.with_lengths(self.lengths)
        return (graph.as_points() if self.is_points else graph).with_positions(self.positions)
