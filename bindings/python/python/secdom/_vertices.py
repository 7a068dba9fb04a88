"""A set with a row for each node, as the command's `--format vertices` has it."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ._measures import PLANAR, Measures
from ._question import Question

NO_COORDINATES = "the graph has no coordinates, so use to_frame()"


def columns(question: Question, guards: list[int]) -> dict[str, list[Any]]:
    nodes, held = question.network.nodes, Counter(guards)
    numbers = range(len(nodes))
    table = {"vertex": list(nodes), "guards": [min(held[at], question.capacity) for at in numbers]}
    if found := question.network._graph.coordinates():
        table |= {"x": [x for x, _ in found[0]], "y": [y for _, y in found[0]]}
    if question.costs:
        sites = set(numbers if question.sites is None else question.sites)
        costs = enumerate(question.costs[0])
        table["cost"] = [question.amount(it) if it or at in sites else None for at, it in costs]
    plan = {at: (nodes[guard], far) for at, guard, far in question.request().plan(guards)}
    lines = [plan.get(at, (None, None)) for at in numbers]
    table["defender"] = [defender for defender, _ in lines]
    if question.radius is not None:
        table["distance"] = [distance for _, distance in lines]
    return table


def crs_of(question: Question) -> Any:
    own = question.network._crs
    crs = Measures.of(question.network._graph).crs if own is None else own
    return None if str(crs) == PLANAR else crs


def frame(table: dict[str, list[Any]]) -> Any:
    import pandas as pd

    index = pd.Index(table.pop("vertex"), name="vertex", tupleize_cols=False)
    # Beside a gap, pandas would turn whole numbers into floats.
    defenders = pd.Series(table["defender"], index, "Int64" if index.dtype.kind == "i" else object)
    return pd.DataFrame(table | {"defender": defenders}, index)


def geoframe(table: dict[str, list[Any]], crs: Any) -> Any:
    import geopandas  # type: ignore[import-untyped]

    if "x" not in table:
        raise ValueError(NO_COORDINATES)
    points = geopandas.points_from_xy(table["x"], table["y"])
    return geopandas.GeoDataFrame(frame(table), geometry=points, crs=crs)


def features(table: dict[str, list[Any]], crs: Any) -> dict[str, Any]:
    rows = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    points = [{"type": "Point", "coordinates": (row["x"], row["y"])} for row in rows]
    each = [
        {"type": "Feature", "geometry": point, "properties": row}
        for point, row in zip(points, rows, strict=True)
    ]
    system = {} if crs is None else {"crs": {"type": "name", "properties": {"name": str(crs)}}}
    return {"type": "FeatureCollection", **system, "features": each}
