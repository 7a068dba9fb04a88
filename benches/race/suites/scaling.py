"""Large inputs and hard limits."""

import math
from statistics import linear_regression

from .. import graphs
from ..answer import check_agreement, duration, known
from ..bench import Bench
from ..page import Page
from ..ratio import ratio
from ..solver import Run

RINGS = [200, 500, 1000, 2000]
TREES = [20_000, 200_000]
COLUMNS = ("graph", "bounds", "time", "memory")


def scaling(bench: Bench) -> None:
    """Long generalised Petersen graphs, large trees, and limits."""
    with Page(bench.settings, "scaling", "Large graphs and limits") as page:
        for part in (rings, trees, limits):
            part(bench, page)


def show(page: Page, name: str, run: Run) -> Run:
    page.row(f"`{name}`", run.answer.interval, duration(run.answer.seconds), run.memory)
    return run


def rings(bench: Bench, page: Page) -> None:
    for step in (1, 2):
        chosen = {k: g for k in RINGS for g in bench.families([f"gp:{k},{step}"])}
        if len(chosen) < 2:
            continue
        check = " Values are checked against ⌈3k/4⌉, plus 1 if k ≡ 4 (mod 8)." if step == 1 else ""
        page.section(f"`gp:K,{step}`", f"Vertices are shuffled.{check}", *COLUMNS)
        answers = []
        for k, graph in chosen.items():
            run = bench.solver.solve(graphs.shuffled(bench, graph), cap=bench.settings.cap)
            answers.append(show(page, graph.name, run).answer)
            if step == 1:
                check_agreement(
                    graph.name, [run.answer, known(math.ceil(3 * k / 4) + (k % 8 == 4))]
                )
        if all(answer.is_proved for answer in answers):
            logs = [math.log(k) for k in chosen], [math.log(answer.seconds) for answer in answers]
            exponent = linear_regression(*logs).slope
            page.text(f"A power of k fitted to these times has the exponent {exponent:.2f}.")


def trees(bench: Bench, page: Page) -> None:
    if not all(bench.settings.selects(f"tree-{size}") for size in TREES):
        return
    page.section("Trees", "Uniformly random labelled trees, read from files.", *COLUMNS)
    small, large = (
        show(page, tree.name, bench.solver.solve(tree, cap=bench.settings.cap)).answer
        for tree in (graphs.random_graph(bench.settings, "tree", size) for size in TREES)
    )
    page.text(f"Ten times the vertices take {ratio(large, small)} the time.")


def limits(bench: Bench, page: Page) -> None:
    if timed := bench.families(["queen:30", "grid:40"]):
        page.section("Time limit", "With `--time-limit 2`.", *COLUMNS)
        for graph in timed:
            show(page, graph.name, bench.solver.solve_once(graph, cap=2))
    for graph in bench.families(["grid:15"]):
        cap = bench.settings.cap
        page.section("Memory limit", f"With `--memory-limit 64 --time-limit {cap:g}`.", *COLUMNS)
        show(page, graph.name, bench.solver.solve_once(graph, "--memory-limit", "64", cap=cap))
