"""From whatever stands for a graph to a `Network`: which reader it goes to."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any

from . import _native
from ._adapters import Adapted, adapter_for
from ._flags import flags, in_python, refusals_of, refuse_options
from ._frames import of_frame, of_records
from ._lines import of_lines
from ._network import Network, warn
from ._points import of_points
from ._rows import of_neighbours, of_rows
from ._selection import Sites, select_sites
from ._table import Table
from ._values import is_frame, shapes_of


def convert(graph: Any, length: Any, points: bool) -> Adapted:
    options = _given({"length": length, "points": points})
    if isinstance(graph, Network):
        if options:
            raise ValueError(f"this Network has been read: give {min(options)} to secdom.read")
        return graph, list
    if (adapter := adapter_for(graph)) and not points:
        return adapter(graph, options.get("length"))
    network = read(graph, **options)
    is_of_rows = is_frame(graph) and network._needs_radius and network._graph.lengths() is None
    return network, (lambda: graph.to_dict("records")) if is_of_rows else list


def _given(keywords: dict[str, Any]) -> dict[str, Any]:
    options = {key: value for key, value in keywords.items() if value is not None}
    if not isinstance(options.get("points", False), bool):
        raise ValueError("points is True or False: give the points themselves as the graph")
    if options.get("length") is True:
        options["length"] = "weight"
    is_off = {key for key in ("length", "points") if options.get(key) is False}
    return {key: value for key, value in options.items() if key not in is_off}


def each_graph(graphs: Any, options: dict[str, Any]) -> Iterable[Any]:
    """Takes those `options` that go to a file's reader."""
    if isinstance(graphs, str | bytes | os.PathLike):
        return read_all(graphs, **{key: options.pop(key, None) for key in ("length", "points")})
    if isinstance(graphs, Network) or is_frame(graphs) or adapter_for(graphs):
        raise ValueError("solve_many takes several graphs, and this is one: give it to solve")
    return graphs  # type: ignore[no-any-return]


def is_file(source: Any) -> bool:
    return isinstance(source, os.PathLike) or (isinstance(source, str) and os.path.exists(source))


def read(path: Any, **options: Any) -> Network:
    """Reads one graph: a file in any format that the command reads, a DataFrame, or rows.

    A file's nodes are strings, and a DataFrame's are its own objects. Each of the command's flags
    for reading is a keyword here: `--skip-lines 2` is `skip_lines=2`, and `--header no` is
    `header=False`. With `cost_attribute` or `sites`, the network carries those wherever it is used.
    So it does with `length` or `points`, which `solve` explains. `crs` is the reference system of
    points or lines that have none: "EPSG:4326" for longitude and latitude, or "planar".

    >>> import secdom
    >>> secdom.read([[0, 1, 1], [1, 0, 0], [1, 0, 0]], input_format="adjacency-matrix").edges
    [(0, 1), (0, 2)]
    """
    networks = _read(path, options, 2)
    if len(networks) != 1:
        cause = "several graphs, so use read_all or solve_many" if networks else "no graph"
        raise ValueError(f"{os.fspath(path) if is_file(path) else 'this text'} holds {cause}")
    return networks[0]


def read_all(path: str | bytes | os.PathLike[str], **options: Any) -> list[Network]:
    """Like `read`, for graph6 or sparse6 with a graph on each line."""
    return _read(path, options, sys.maxsize)


def _read(source: Any, keywords: dict[str, Any], most: int) -> list[Network]:
    options = _given(keywords)
    sites = options.pop("sites", None)
    if "cost_columns" in options or ("default_cost" in options and "cost_attribute" not in options):
        raise ValueError("cost_columns and default_cost go with costs, in the call that solves")
    if is_file(source):
        return _of_file(os.fspath(source), options, sites, most)
    if "cost_attribute" in options and not isinstance(source, str):
        raise ValueError("cost_attribute is for a file; give costs to the call that solves")
    is_text = isinstance(source, str | bytes)
    networks = _of_text(source, options, most) if is_text else [_of_object(source, options)]
    for network in networks:
        network._sites = select_sites(network, sites)
    return networks


def _of_file(path: str, options: dict[str, Any], sites: Sites, most: int) -> list[Network]:
    def parse(options: dict[str, Any], site_names: str | None = None) -> list[Network]:
        with refusals_of(path):
            graphs = _native.Graph.read(path, flags(options), site_names, most)
        return [Network(it, it.names(), is_named=True, name=it.code() or path) for it in graphs]

    # Sites are found among the nodes, and then the reader asks no cost of the other nodes.
    deferred = () if sites is None else ("cost_attribute", "default_cost")
    networks = parse({key: value for key, value in options.items() if key not in deferred})
    allowed = [select_sites(network, sites) for network in networks]
    if "cost_attribute" in deferred and "cost_attribute" in options and networks:
        networks = parse(options, json.dumps([networks[0].nodes[at] for at in allowed[0] or ()]))
    for network, numbers in zip(networks, allowed, strict=True):
        network._costs, network._sites = network._graph.costs(), numbers
    notes = dict.fromkeys(note for network in networks for note in network._graph.notes())
    warn(f"{path}: {in_python(note)}" for note in notes)
    return networks


def _of_text(text: str | bytes, options: dict[str, Any], most: int) -> list[Network]:
    """A family, or graph6 or sparse6 with a graph on each line."""
    refusal = f"{text!r:.60} is not a graph"
    if isinstance(text, str):
        try:
            family = _native.Graph.family(text)
        except ValueError as error:
            refusal = f"{text!r:.60} is neither a file nor a family: {error}"
        else:
            refuse_options(options, "a family")
            return [Network(family, range(1, len(family.names()) + 1), is_named=True, name=text)]
    code = text.encode(errors="replace") if isinstance(text, str) else text
    try:
        graphs = _native.Graph.parse(code, flags(options | {"input_format": "graph6"}), most)
    except ValueError as error:
        raise ValueError(f"{refusal}; nor is it graph6 or sparse6: {error}") from None
    if not graphs:
        raise ValueError(refusal)
    warn(dict.fromkeys(note for graph in graphs for note in graph.notes()))
    return [Network(it, range(len(it.names())), is_named=True, name=it.code()) for it in graphs]


def _of_object(graph: Any, options: dict[str, Any]) -> Network:
    kind = type(graph)
    if adapter := adapter_for(graph):
        length = options.pop("length", None)
        refuse_options(options, f"a {kind.__name__}")
        return adapter(graph, length)[0]
    if options.pop("points", False):
        return of_points(graph, options)
    if shapes_of(graph) is not None:
        return _of_shapes(graph, options)
    if is_frame(graph):
        return of_frame(graph, options)
    length = options.pop("length", None)
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        refuse_options(options, "a mapping")
        return of_neighbours(graph, length)
    # A view of nodes iterates over nodes, and those may be pairs.
    is_of_nodes = kind.__module__.startswith("networkx") and "Edge" not in kind.__name__
    if is_of_nodes or not hasattr(graph, "__iter__") or getattr(graph, "ndim", 1) == 0:
        raise ValueError(f"a {kind.__name__} is not a graph; give its edges, or a NetworkX graph")
    if length is not None and kind.__name__.endswith("MultiEdgeView"):
        raise ValueError("the third items of these edges are keys, so give the graph itself")
    rows = list(graph.tolist() if hasattr(graph, "tolist") else graph)
    fields = getattr(getattr(graph, "dtype", None), "names", None)
    if table := Table.of_rows(fields, rows) if fields else Table.of_records(rows):
        return of_records(table, options | _given({"length": length}))
    input_format = options.pop("input_format", None)
    refuse_options(options, "rows without headings")
    if input_format not in (None, "edges", "adjacency-matrix"):
        raise ValueError("the input_format of rows is 'edges' or 'adjacency-matrix'")
    return of_rows(rows, input_format, length, is_array=getattr(graph, "ndim", 1) == 2)


def _of_shapes(source: Any, options: dict[str, Any]) -> Network:
    kinds = set(shapes_of(source).geom_type)
    if kinds & {"LineString", "MultiLineString"}:
        return of_lines(source, options)
    if is_frame(source):
        # Other shapes say nothing of how edges meet, so only columns can.
        try:
            return of_frame(source, options)
        except ValueError as refusal:
            raise ValueError(f"{refusal}; if the rows are points, give points=True") from None
    return of_points(source, options)
