"""Graphs beyond proof, where the measure is the gap between the bound and the best set."""

from collections.abc import Callable
from statistics import fmean

from .. import graphs, plots
from ..answer import Answer, check_agreement, duration
from ..bench import Bench
from ..build import build_revision
from ..page import Page
from ..solver import Input, RefusedError, Solver

# The long runs have this many times the cap.
LONGER = 10
MILLION = 1_000_000
MEMORY_MIB = 4096


def cities(bench: Bench) -> None:
    """Both bounds on the files of --graphs, against --revision and the peers."""
    settings = bench.settings
    solvers = {"secdom": bench.solver, settings.revision: Solver(build_revision(settings))}
    files = [graph for graph, _ in graphs.files(settings)]

    def chosen(prefix: str) -> list[Input]:
        return [graph for graph in files if settings.selects(f"{prefix} {graph.name}")]

    with Page(settings, "cities", "City-sized networks", peers=True) as page:
        page.text(
            f"Each solver has {duration(settings.cap)}. A cell has the proved bound, the best set,"
            " and the gap between them as a share of the set."
        )
        peers = bench.peers("CP-SAT", "HiGHS")
        courses = compare(bench, page, solvers, chosen("secure"), "secure", peers)
        plots.courses(page.figure("Both bounds against time"), courses)
        compare(bench, page, solvers, chosen("secure-connected"), "secure-connected", [])
        cap = LONGER * settings.cap
        columns = "graph", f"after {duration(settings.cap)}", f"after {duration(cap)}"
        page.section("More time", "`secure`, on the graphs that are left open.", *columns)
        for graph in (graph for graph in chosen("longer") if graph.name in courses):
            if not (first := courses[graph.name]["secdom"][-1]).is_proved:
                longer = bench.solver.solve_once(graph, cap=cap).answer
                check_agreement(graph.name, [first, longer])
                page.row(f"`{graph.name}`", cell(first), cell(longer))


def cell(answer: Answer) -> str:
    if answer.is_proved:
        return f"{answer.size} in {duration(answer.seconds)}"
    return f"{answer.interval} ({answer.gap:.2%})"


def compare(
    bench: Bench,
    page: Page,
    solvers: dict[str, Solver],
    files: list[Input],
    problem: str,
    peers: list[str],
) -> dict[str, dict[str, list[Answer]]]:
    """Writes a table, and returns each build's course on each graph."""
    cap, options = bench.settings.cap, ("--problem", problem, "--progress", "log")
    page.section(f"`{problem}`", "On all cores.", "graph", "vertices", "edges", *solvers, *peers)
    courses = {}
    for graph in files:
        runs = {name: it.solve_once(graph, *options, cap=cap) for name, it in solvers.items()}
        answers = [run.answer for run in runs.values()]
        try:
            answers += [bench.ask(peer, graph, problem, cap) for peer in peers]
        except RefusedError as error:
            print(f"no peer runs: {error}")
        check_agreement(graph.name, answers)
        missing = ["model too large"] * (len(solvers) + len(peers) - len(answers))
        size = runs["secdom"].vertices, runs["secdom"].edges
        page.row(f"`{graph.name}`", *size, *map(cell, answers), *missing)
        courses[graph.name] = {name: run.course for name, run in runs.items()}
    if courses:
        means = {name: fmean(it[name][-1].gap for it in courses.values()) for name in solvers}
        page.text(f"Mean gap: {', '.join(f'{gap:.2%} for {n}' for n, gap in means.items())}.")
    return courses


def million(bench: Bench) -> None:
    """A road map and a random graph of a million vertices, for ten times the cap."""
    settings, cap = bench.settings, LONGER * bench.settings.cap
    makers: dict[str, Callable[[], Input]] = {
        "road": lambda: graphs.road_map(settings, 1000),
        "sparse": lambda: graphs.random_edges(settings, MILLION, 3 * MILLION),
    }
    with Page(settings, "million", "A million vertices") as page:
        about = (
            f"With `--time-limit {cap:g} --memory-limit {MEMORY_MIB}`. `road` is a square grid with"
            f" edges gone at random, to a mean degree of {graphs.ROAD_DEGREE}. `sparse` has random"
            " edges. The vertices of both are shuffled."
        )
        page.section("`secure`", about, "graph", "edges", "bounds and gap", "time", "memory")
        for graph in (make() for kind, make in makers.items() if settings.selects(kind)):
            run = bench.solver.solve_once(graph, "--memory-limit", str(MEMORY_MIB), cap=cap)
            time = duration(run.answer.seconds)
            page.row(f"`{graph.name}`", f"{run.edges:,}", cell(run.answer), time, run.memory)
