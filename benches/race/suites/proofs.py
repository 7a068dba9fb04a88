"""Proofs of the paper's values and of others, checked by VeriPB."""

import json
import re
import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .. import graphs, process
from ..answer import duration
from ..bench import Bench
from ..page import Page, replace
from ..process import BenchmarkError
from ..settings import ROOT
from ..solver import Input, family

# The families whose value a checked proof confirms. The tables of values mark them.
CERTIFIED = ROOT / "instances/certified.tsv"
COLUMNS = ("graph", "VeriPB confirms", "proof", "proving", "checking", "checker's memory")
# Each of the two programs takes one core.
SIDE_BY_SIDE = 2


def proofs(bench: Bench) -> None:
    """Proves the paper's values, --graphs and --long-proofs with no cap, and checks each."""
    if not shutil.which("veripb"):
        raise BenchmarkError(
            "veripb is not on the PATH; `cargo install --locked veripb` puts it there"
        )
    groups = {
        "The paper's table": bench.families(graphs.known_values("secure")),
        "Networks": [graph for graph, _ in graphs.files(bench.settings)],
        "Values that are not in the paper": bench.families(bench.settings.long_proofs),
    }
    with Page(bench.settings, "proofs", "Checked proofs") as page:
        for heading, inputs in groups.items():
            if inputs:
                certify_all(bench, page, heading, inputs)


def certify_all(bench: Bench, page: Page, heading: str, inputs: list[Input]) -> None:
    page.section(
        heading, f"The problem is `secure`. {SIDE_BY_SIDE} graphs run at a time.", *COLUMNS
    )
    start, sizes, spent, optimal = time.perf_counter(), [], 0.0, 0
    with ThreadPoolExecutor(SIDE_BY_SIDE) as pool:
        for graph, result in zip(
            inputs, pool.map(lambda it: certify(bench, it), inputs), strict=True
        ):
            lower, upper, size, proving, checking = result
            seconds = [proving.seconds, checking.seconds]
            bounds = upper if lower == upper else f"{lower}..{upper}"
            page.row(
                f"`{graph.name}`",
                bounds,
                mebibytes(size),
                *map(duration, seconds),
                f"{checking.peak_mib:,.0f} MiB",
            )
            sizes.append(size)
            spent += sum(seconds)
            optimal += lower == upper
            if lower == upper and graph == family(graph.name):
                store(graph.name, upper)
    elapsed, longest = duration(time.perf_counter() - start), mebibytes(max(sizes))
    page.text(
        f"{optimal} of {len(inputs)} optima are certified, in {elapsed}. Proving and checking sum"
        f" to {duration(spent)}, and the longest proof has {longest}."
    )


def certify(bench: Bench, graph: Input) -> tuple[int, int, int, process.Process, process.Process]:
    """The bounds that VeriPB confirms, the proof's size, and the two runs."""
    with tempfile.TemporaryDirectory(dir=bench.settings.scratch) as folder:
        stem = Path(folder) / "proof"
        proving = bench.solver.call(
            "prove", *graph.arguments, "--threads", "1", "--format", "json", "--output", stem
        )
        model, proof = stem.with_suffix(".opb"), stem.with_suffix(".pbp")
        checking = process.run(["veripb", model, proof]).checked()
        found = re.search(
            r"^s VERIFIED BOUNDS (\d+) <= obj <= (\d+)$", checking.output, re.MULTILINE
        )
        report, known = json.loads(proving.output), graphs.known_values("secure").get(graph.name)
        lower, upper = report["lower_bound"], report["size"]
        if (
            not found
            or (int(found[1]), int(found[2])) != (lower, upper)
            or (known and known.size != upper)
        ):
            raise BenchmarkError(
                f"{graph.name}: secdom says {lower}..{upper}, and {checking.output}"
            )
        return lower, upper, proof.stat().st_size, proving, checking


def mebibytes(size: int) -> str:
    return f"{size / 2**20:,.{2 if size < 10 * 2**20 else 0}f} MiB"


def certified() -> dict[str, int]:
    rows = graphs.read_table(CERTIFIED) if CERTIFIED.exists() else []
    return {row["graph"]: int(row["secure"]) for row in rows}


def store(name: str, value: int) -> None:
    rows = [("graph", "secure"), *(certified() | {name: value}).items()]
    replace(CERTIFIED, "".join(f"{graph}\t{value}\n" for graph, value in rows))
