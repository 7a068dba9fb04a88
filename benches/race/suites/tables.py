"""The paper's table, extended. Each run improves the stored cells and loses nothing."""

import os
from dataclasses import dataclass, fields
from itertools import product
from pathlib import Path

from .. import graphs
from ..answer import Answer, check_agreement, known
from ..bench import Bench
from ..page import Page, replace
from ..solver import family
from .proofs import certified

# The paper's problems have every cell. For the others a family ends at its first open cell.
PAPERS = ["secure", "secure-connected"]
RELATIVES = ["weak-roman", "secure-total"]
PROBLEMS = PAPERS + RELATIVES
FAMILIES = graphs.PAPER_FAMILIES | {"hex-offset:{}": graphs.PAPER_FAMILIES["hex:{}"]}
# A long sweep outgrows the default limit, so it gets three quarters of the machine.
MEMORY_MIB = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4 // 2**20


@dataclass(frozen=True)
class Cell:
    graph: str
    problem: str
    lower_bound: int
    size: int
    seconds: float
    guards: str

    @property
    def answer(self) -> Answer:
        return known(self.lower_bound, self.size)


Store = dict[tuple[str, str], Cell]


def tables(bench: Bench) -> None:
    """Improves the open cells of --store, named like `secure torus:10`, and writes the tables."""
    settings = bench.settings
    beside = settings.store.with_stem(f"{settings.store.stem}-relatives")
    store = load(settings.store) | load(beside)
    try:
        for problem, form in product(PROBLEMS, FAMILIES):
            for name in map(form.format, FAMILIES[form]):
                cell = store.get((problem, name))
                if settings.selects(f"{problem} {name}") and not (cell and cell.answer.is_proved):
                    store[problem, name] = cell = improve(bench, problem, name, cell)
                    save(settings.store, store, PAPERS)
                    save(beside, store, RELATIVES)
                    print(f"{problem} {name}: {cell.answer.interval}", flush=True)
                if problem in RELATIVES and cell and not cell.answer.is_proved:
                    break
    finally:
        with Page(settings, "tables", "Values for the paper's families") as page:
            render(page, store)


def every_cell() -> list[tuple[str, str]]:
    return [(p, form.format(k)) for p in PROBLEMS for form, ks in FAMILIES.items() for k in ks]


def improve(bench: Bench, problem: str, name: str, stored: Cell | None) -> Cell:
    options = ["--problem", problem, "--seed", str(bench.settings.seed)]
    options += ["--memory-limit", str(MEMORY_MIB)]
    earlier = [stored.answer] if stored else []
    if stored:
        start = bench.settings.scratch / "start.txt"
        start.write_text(stored.guards.replace(" ", ",") + "\n")
        options += ["--start", str(start)]
    run = bench.solver.solve_once(family(name), *options, cap=bench.settings.cap)
    published = graphs.known_values(problem).get(name) if problem in PAPERS else None
    check_agreement(name, [run.answer, *earlier, *filter(None, [published])])
    lower_bound = max(answer.lower_bound for answer in [run.answer, *earlier])
    seconds = max(round(run.answer.seconds, 3), stored.seconds if stored else 0)
    return Cell(name, problem, lower_bound, len(run.guards), seconds, " ".join(run.guards))


def load(path: Path) -> Store:
    store = {}
    for row in graphs.read_table(path) if path.exists() else []:
        figures = int(row["lower_bound"]), int(row["size"]), float(row["seconds"])
        cell = Cell(row["graph"], row["problem"], *figures, row["guards"])
        store[cell.problem, cell.graph] = cell
    return store


def save(path: Path, store: Store, problems: list[str]) -> None:
    names = [field.name for field in fields(Cell)]
    keys = [key for key in dict.fromkeys([*every_cell(), *store]) if key in store]
    keys = [key for key in keys if key[0] in problems]
    rows = [names, *([str(getattr(store[key], name)) for name in names] for key in keys)]
    replace(path, "".join("\t".join(row) + "\n" for row in rows))


def render(page: Page, store: Store) -> None:
    page.text(
        "A number is proved. `a..b` is a proved lower bound and the best set found. The sets, and"
        " the longest run on each cell, are in [instances/](../../instances/README.md); the command"
        " above is the last of the runs that filled it. A `-` lies beyond a family's first open"
        " cell, and was not tried."
    )
    papers, checked = graphs.known_values("secure"), certified()

    def text(problem: str, name: str) -> str:
        if not (cell := store.get((problem, name))):
            return "-"
        is_new = problem == "secure" and name.replace("-offset", "") not in papers
        mark = " ✓" if problem == "secure" and checked.get(name) == cell.size else ""
        return (
            f"**{cell.size}**" if is_new and cell.answer.is_proved else cell.answer.interval
        ) + mark

    for problem in PROBLEMS:
        about = "Bold values are not in the paper's table. ✓ marks a [checked proof](proofs.md)."
        about = about if problem == "secure" else "The paper gives no values for this problem."
        for kind, ks in (("boards", FAMILIES["grid:{}"]), ("rings", FAMILIES["gp:{},1"])):
            forms = sorted(form for form in FAMILIES if FAMILIES[form] == ks)
            page.section(f"`{problem}`: {kind}", about, "k", *(f"`{f.format('k')}`" for f in forms))
            for k in ks:
                if any((problem, form.format(k)) in store for form in forms):
                    page.row(k, *(text(problem, form.format(k)) for form in forms))
