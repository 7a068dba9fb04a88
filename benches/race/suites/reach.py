"""The graph within a radius."""

import time
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array  # type: ignore[import-untyped, unused-ignore]
from scipy.sparse.csgraph import dijkstra  # type: ignore[import-untyped, unused-ignore]

from .. import process
from ..answer import duration
from ..bench import Bench
from ..page import Page
from ..process import BenchmarkError
from ..ratio import times

RADII = [0.5, 1, 2, 4]
RUNS = 5


def least_lengths(path: Path) -> csr_array:
    """The file's first three columns, as a matrix with the least length of each edge."""
    numbers: dict[str, int] = {}
    least: dict[tuple[int, int], float] = {}
    for line in path.read_text().splitlines()[1:]:
        *names, length = line.split(",")[:3]
        u, v = sorted(numbers.setdefault(name, len(numbers)) for name in names)
        least[u, v] = min(float(length), least.get((u, v), np.inf))
    return csr_array((list(least.values()), np.transpose(list(least))), shape=(len(numbers),) * 2)


def by_scipy(matrix: csr_array, radius: float) -> tuple[float, int]:
    """The seconds of the call alone, and its pairs. The margin makes up for its rounding."""
    began = time.perf_counter()
    distances = dijkstra(matrix, directed=False, limit=radius + 1e-10)
    return time.perf_counter() - began, (int(np.isfinite(distances).sum()) - len(distances)) // 2


def reach(bench: Bench) -> None:
    """Building the graph within a radius, against SciPy's Dijkstra with a limit."""
    paths = [path for path in bench.settings.graphs if path.suffix == ".csv"]
    if not paths:
        raise BenchmarkError("give --graphs a CSV file with a header, two ends and a length a row")
    with Page(bench.settings, "reach", "The graph within a radius") as page:
        about = (
            "secdom's time is its whole process, which reads the file, builds the graph on one"
            " thread and writes it as sparse6. SciPy's is the call of `dijkstra` with a `limit`"
            f" alone. Medians of {RUNS} runs."
        )
        columns = ("file", "radius", "edges", "secdom", "SciPy", "speed-up")
        page.section("Against SciPy", about, *columns)
        for path, radius in ((path, radius) for path in paths for radius in RADII):
            flags = "--length=3", f"--radius={radius}"
            command = [str(bench.solver.binary), "generate", str(path), *flags]
            runs = [process.run([*command, "--format=sparse6"]).checked() for _ in range(RUNS)]
            ours = sorted(run.seconds for run in runs)[RUNS // 2]
            matrix = least_lengths(path)
            theirs, edges = sorted(by_scipy(matrix, radius) for _ in range(RUNS))[RUNS // 2]
            if process.run(command).output.split(maxsplit=4)[3] != str(edges):
                raise BenchmarkError(f"{path.name} within {radius}: SciPy has {edges} edges")
            clocks = duration(ours), duration(theirs)
            page.row(path.name, radius, f"{edges:,}", *clocks, times(theirs / ours))
