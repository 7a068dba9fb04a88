"""Waiting for the solver. Callbacks and Ctrl-C are handled here, on the caller's own thread."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from . import _native
from ._question import Question
from ._results import Interrupted, Progress, Result

OnProgress = Callable[[Progress], object] | None


def collect(
    job: _native.Job, questions: Sequence[Question], tick: Callable[[bool], object] | None
) -> list[tuple[Result, int]]:
    """Each question's result and count. `tick` hears after each wait whether one more is done."""
    done: dict[int, tuple[Result, int]] = {}

    def receive() -> bool:
        try:
            answer = job.wait()
        except EOFError:
            raise RuntimeError("the solver ended without an answer; please report it") from None
        if answer:
            done[answer.index] = Result._of(questions[answer.index], answer), answer.count
        return answer is not None

    try:
        while len(done) < len(questions):
            has_more = receive()
            if tick:
                tick(has_more)
    except BaseException as error:
        job.cancel()
        # A second Ctrl-C leaves this loop, and the run to wind down by itself.
        with suppress(Exception):
            while True:
                receive()
        if isinstance(error, KeyboardInterrupt):
            results = [done[at][0] if at in done else None for at in range(len(questions))]
            raise Interrupted(results) from None
        raise
    return [done[at] for at in range(len(questions))]


def finish(job: _native.Job, question: Question, progress: OnProgress) -> tuple[Result, int]:
    """The result of a job on one graph. `progress` hears of each wait, and of the end."""
    if progress is None:
        return collect(job, [question], None)[0]

    def tick(is_done: bool) -> None:
        if not is_done and (figures := job.progress()):
            size, bound, cost, cost_bound, nodes, written = figures
            costs = question.amount(cost), question.amount(cost_bound)
            progress(Progress(size, None if question.costs else bound, *costs, nodes, written))

    result, count = collect(job, [question], tick)[0]
    progress(
        Progress(
            result.size, result.lower_bound, result.cost, result.cost_lower_bound, result.nodes
        )
    )
    return result, count
