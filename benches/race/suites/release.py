"""The working tree against an earlier revision."""

from .. import graphs
from ..answer import Answer, check_agreement, duration
from ..bench import Bench
from ..build import build_revision
from ..page import Page
from ..ratio import Ratio, mean, ratio
from ..solver import Input, Solver

# Revision 9b91f91 proves each in about 0.1 s to 2 s on one thread, with the default seed.
PROOFS = {
    "secure": [
        *("grid:11", "hex:14", "queen:11", "torus:8x10", "king:12", "families/queen-10.gr"),
        *("shuffled grid:12", "shuffled hex-offset:13", "shuffled gp:2000,1"),
        *("attachment2-1000", "triangles3-400", "small-world4-140", "unit-disk8-300"),
        *("gnp3-400", "regular3-100", "tree-100000"),
    ],
    "secure-connected": [
        *("families/hex-10.gr", "shuffled hex:11", "shuffled king:9", "shuffled gp:1000,2"),
        *("small-world4-100", "regular3-80", "gnp-half-200", "triangles3-800"),
    ],
    "domination": [
        *("grid:18", "queen:14", "shuffled torus:16", "shuffled hex:22"),
        *("unit-disk8-2000", "small-world4-300", "gnp-half-300", "attachment2-10000"),
    ],
    "connected": [
        *("grid:10", "grid:11", "queen:12", "families/torus-7.gr", "shuffled hex:12"),
        *("small-world4-130", "regular3-80", "gnp-half-300"),
    ],
}
THREADS = {"1": "one thread", "2": "two threads"}
RUNS = 3


def release(bench: Bench) -> None:
    """The working tree against --revision, on proofs named like `connected grid:10`."""
    settings = bench.settings
    earlier = Solver(build_revision(settings))
    ratios: dict[str, dict[str, Ratio]] = {threads: {} for threads in THREADS}
    with Page(settings, "release", f"Against revision {settings.revision}") as page:
        about = (
            f"The two binaries take turns, and each time is the median of {RUNS} runs, with a cap"
            f" of {duration(settings.cap)}. A ratio is the time now over the time then, so below 1"
            " is faster. No run's bound is above another's set."
        )
        columns = [c for name in THREADS.values() for c in (f"{name}: then", "now", "ratio")]
        page.section("Each proof", about, "problem", "graph", "value", *columns)
        for problem, names in PROOFS.items():
            for name in (name for name in names if settings.selects(f"{problem} {name}")):
                pairs = take_turns(bench, earlier, graphs.named(bench, name), problem)
                cells: list[object] = []
                for threads, (then, now) in pairs.items():
                    ratios[threads][f"`{problem}` on `{name}`"] = ratio(now, then)
                    cells += [then.time, now.time, ratio(now, then)]
                page.row(f"`{problem}`", f"`{name}`", pairs["1"][1].interval, *cells)
        summarise(page, ratios)


def take_turns(
    bench: Bench, earlier: Solver, graph: Input, problem: str
) -> dict[str, tuple[Answer, Answer]]:
    """For each number of threads, the median run then and now."""
    solvers = [earlier, bench.solver]
    runs: dict[tuple[str, Solver], list[Answer]] = {(t, s): [] for t in THREADS for s in solvers}
    for threads in THREADS:
        for _ in range(RUNS):
            for solver in solvers:
                options = "--problem", problem, "--threads", threads
                run = solver.solve_once(graph, *options, cap=bench.settings.cap)
                runs[threads, solver].append(run.answer)
            solvers.reverse()
    check_agreement(f"{problem} {graph.name}", (a for answers in runs.values() for a in answers))
    medians = {key: sorted(got, key=lambda a: a.counted)[RUNS // 2] for key, got in runs.items()}
    return {t: (medians[t, earlier], medians[t, bench.solver]) for t in THREADS}


def summarise(page: Page, ratios: dict[str, dict[str, Ratio]]) -> None:
    if len(ratios["1"]) < 2:
        return
    about = f"Over the {len(ratios['1'])} proofs."
    page.section("Together", about, "threads", "geometric mean", "worst ratio", "where")
    for threads, of_proof in ratios.items():
        where, worst = max(of_proof.items(), key=lambda item: item[1].value)
        page.row(threads, mean(list(of_proof.values())), worst, where)
