"""The Python package and the WebAssembly build."""

import gc
import importlib
import json
import time
from collections.abc import Callable
from statistics import median

import networkx as nx

from .. import graphs, process
from ..answer import duration
from ..bench import Bench
from ..page import Page
from ..process import BenchmarkError
from ..ratio import times
from ..settings import ROOT

WEB_RUNS = 7
WARM_UP = 4
TIMER = str(ROOT / "bindings/web/tests/time.js")


def python(bench: Bench) -> None:
    """What a call from Python adds to the solve, against copying the NetworkX graph."""
    try:
        secdom = importlib.import_module("secdom")
    except ImportError as error:
        raise BenchmarkError("install bindings/python into SECDOM_PYTHON first") from error
    seed = bench.settings.seed
    cases = {
        "Petersen": (nx.petersen_graph(), 2001),
        "grid of 5 by 5": (nx.grid_2d_graph(5, 5), 501),
        "random": (nx.gnm_random_graph(200_000, 1_000_000, seed), 3),
        "grid of 708 by 708": (nx.grid_2d_graph(708, 708), 3),
    }
    with Page(bench.settings, "python", "The cost of a call from Python") as page:
        about = (
            "A call's whole time, less the `seconds` that its result states for the solver. Each"
            " figure is a median, of 3 runs on the large graphs, where a node limit ends the solve."
        )
        page.section(
            "`secdom.solve(graph)`",
            about,
            "graph",
            "vertices",
            "edges",
            "the call adds",
            "`graph.copy()`",
            "ratio",
        )
        for name, (graph, runs) in cases.items():
            limit = 1 if len(graph) > 100 else None

            def call(graph: nx.Graph = graph, limit: int | None = limit) -> float:
                return float(secdom.solve(graph, node_limit=limit).seconds)

            def copy(graph: nx.Graph = graph) -> float:
                return 0.0 * len(graph.copy())

            gc.collect()
            added, copied = beyond(call, runs), beyond(copy, runs)
            counts = f"{len(graph):,}", f"{graph.number_of_edges():,}"
            page.row(name, *counts, short(added), short(copied), times(added / copied))


def beyond(job: Callable[[], float], runs: int) -> float:
    """The median time of a job, less the seconds that it returns."""
    spans = []
    for _ in range(runs):
        start = time.perf_counter()
        excused = job()
        spans.append(time.perf_counter() - start - excused)
    return median(spans)


def short(seconds: float) -> str:
    return f"{seconds * 1e6:.0f} µs" if seconds < 1e-3 else duration(seconds)


def web(bench: Bench) -> None:
    """The WebAssembly of the built site, under node, against one native thread."""
    if not (ROOT / "bindings/web/dist").is_dir():
        raise BenchmarkError("run bindings/web/build first")
    grids = [
        graph for graph, _ in graphs.files(bench.settings) if graph.name.startswith("IEEE-300")
    ]
    version = process.run(["node", "--version"]).checked().output.strip()
    with Page(bench.settings, "web", "The solver as WebAssembly") as page:
        about = (
            f"The `seconds` of the report, under node {version}, whose engine is Chromium's. Each"
            f" is the median of {WEB_RUNS} processes. A process compiles its hot code as it runs,"
            f" so its first solve is slower than one after {WARM_UP} s of solving. The ratios are"
            " to the native time."
        )
        page.section(
            "One thread", about, "graph", "native", "first solve", "ratio", "warm solve", "ratio"
        )
        for graph in [*bench.families(["grid:10", "queen:10", "torus:9", "gp:85,1"]), *grids]:
            reports = []
            for _ in range(WEB_RUNS):
                native = bench.solver.solve_once(graph, "--threads", "1").process.output
                command = ["node", TIMER, graph.source, str(WARM_UP)]
                first, last = process.run(command).checked().output.splitlines()
                reports.append([json.loads(text) for text in (native, first, last)])
            if len({(it["status"], it["size"]) for row in reports for it in row}) > 1:
                raise BenchmarkError(f"the builds disagree on {graph.name}")
            base, *others = (
                median(it["seconds"] for it in column) for column in zip(*reports, strict=True)
            )
            cells = (
                cell for seconds in others for cell in (duration(seconds), times(seconds / base))
            )
            page.row(f"`{graph.name}`", duration(base), *cells)
