"""What any solver found, and whether several agree."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from .process import BenchmarkError


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.3g} ms"
    return f"{float(f'{seconds:.3g}'):,g} s"


@dataclass(frozen=True)
class Answer:
    lower_bound: int
    size: int | None
    seconds: float
    cap: float = math.inf

    @property
    def is_proved(self) -> bool:
        return self.lower_bound == self.size

    @property
    def is_capped(self) -> bool:
        return not self.is_proved or self.seconds > self.cap

    @property
    def counted(self) -> float:
        """The time that enters a ratio: a run without a proof counts as its cap."""
        return self.cap if self.is_capped else self.seconds

    @property
    def gap(self) -> float:
        """As a share of the best set."""
        return 1 - self.lower_bound / self.size if self.size else 1

    @property
    def interval(self) -> str:
        if self.is_proved:
            return str(self.size)
        return f"{self.lower_bound}..{'?' if self.size is None else self.size}"

    @property
    def time(self) -> str:
        if self.is_proved:
            return duration(self.seconds)
        return f"over {duration(self.cap)} ({self.interval})"


def known(lower_bound: int, size: int | None = None) -> Answer:
    """A value or interval from a table."""
    return Answer(lower_bound, lower_bound if size is None else size, 0)


def check_agreement(graph: str, answers: Iterable[Answer]) -> None:
    """No proved bound may pass another solver's set."""
    answers = list(answers)
    sizes = [answer.size for answer in answers if answer.size is not None]
    if sizes and max(answer.lower_bound for answer in answers) > min(sizes):
        intervals = ", ".join(answer.interval for answer in answers)
        raise BenchmarkError(f"the answers for {graph} contradict each other: {intervals}")
