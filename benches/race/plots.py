"""Pictures, as SVG that is the same for the same numbers."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from .answer import Answer

# Okabe and Ito's colours, which readers with any colour vision can tell apart.
STYLES = [("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D")]

Series = Mapping[str, Sequence[tuple[int, Answer]]]


def save(figure: Figure, path: Path) -> None:
    with matplotlib.rc_context({"svg.hashsalt": "secdom", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def faces(answers: Sequence[Answer], colour: str) -> list[str]:
    return [colour if answer.is_proved else "white" for answer in answers]


def race(path: Path, solvers: Sequence[str], rows: Mapping[str, Sequence[Answer]]) -> None:
    """A line for each graph, with a mark at each solver's time."""
    figure = Figure(figsize=(8, 1.4 + 0.24 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for at, (solver, (colour, marker)) in enumerate(zip(solvers, STYLES, strict=False)):
        answers = [row[at] for row in rows.values()]
        times, fill = [answer.counted for answer in answers], faces(answers, colour)
        axes.scatter(times, list(rows), marker=marker, c=fill, edgecolors=colour, zorder=2)
        axes.scatter([], [], marker=marker, c=colour, label=solver)
    axes.set(xscale="log", ylim=(len(rows) - 0.4, -0.6))
    axes.set_xlabel("seconds (hollow: stopped without a proof)")
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=len(solvers), frameon=False)
    save(figure, path)


def panels(path: Path, families: Mapping[str, Series], cap: float) -> None:
    """A panel for each family, with a curve of time against k for each method."""
    height = (len(families) + 1) // 2
    figure = Figure(figsize=(9, 0.5 + 3 * height), layout="constrained")
    for at, (title, series) in enumerate(families.items()):
        axes = figure.add_subplot(height, 2, at + 1)
        for (method, points), (colour, marker) in zip(series.items(), STYLES, strict=False):
            ks, answers = [k for k, _ in points], [answer for _, answer in points]
            times, fill = [answer.counted for answer in answers], faces(answers, colour)
            axes.plot(ks, times, color=colour, label=method if at == 0 else None, zorder=1)
            axes.scatter(ks, times, s=20, marker=marker, c=fill, edgecolors=colour, zorder=2)
        axes.axhline(cap, color="0.6", linestyle=":", zorder=0)
        axes.set(title=title, xlabel="k", ylabel="seconds", yscale="log")
        axes.locator_params(axis="x", integer=True)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    save(figure, path)


def courses(path: Path, graphs: Mapping[str, Mapping[str, Sequence[Answer]]]) -> None:
    """A panel for each graph, with each solver's best set and bound against time."""
    height = (len(graphs) + 2) // 3
    figure = Figure(figsize=(10, 0.5 + 2.6 * height), layout="constrained")
    for at, (title, solvers) in enumerate(graphs.items()):
        axes = figure.add_subplot(height, 3, at + 1)
        for (solver, course), (colour, _) in zip(solvers.items(), STYLES, strict=False):
            times = [answer.seconds for answer in course]
            lines = {"best set": [answer.size or 0 for answer in course]}
            lines["bound"] = [answer.lower_bound for answer in course]
            for (name, values), dashes in zip(lines.items(), ("-", "--"), strict=True):
                label = f"{solver}: {name}" if at == 0 else None
                axes.step(times, values, dashes, where="post", color=colour, label=label)
        low = min(course[-1].lower_bound for course in solvers.values())
        high = max(course[-1].size or 0 for course in solvers.values())
        margin = (high - low) / 2 + 10
        axes.set(title=title, xlabel="seconds", ylim=(low - margin, high + margin))
    figure.supylabel("guards")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    save(figure, path)
