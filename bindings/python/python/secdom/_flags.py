"""Between Python's keywords and the flags that the library's readers take and advise."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

# The other flags are keywords of `read`.
OF_SOLVE = ("cost_columns", "default_cost", "sites", "length", "points")


def flags(options: Mapping[str, Any]) -> list[tuple[str, str]]:
    given = {key.replace("_", "-"): value for key, value in options.items() if value is not None}
    if "default-cost" in given:
        given["default-cost"] = cost_text(given["default-cost"])
    return [(f"--{key}", _spelt(value)) for key, value in given.items()]


def _spelt(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


def refuse_options(options: Mapping[str, Any], source: str) -> None:
    if key := next(iter(options), None):
        own = {"length": "edges that have lengths", "points": "points", "crs": "points or lines"}
        raise ValueError(f"{key} is for {own.get(key, 'a file or a table')}, and not for {source}")


def cost_text(cost: Any) -> str:
    """A float counts as the decimal that Python prints for it."""
    text = "" if cost is None else str(cost)
    # A fourth decimal shows the reader that the point is no mark between thousands.
    return text + "0" if not isinstance(cost, str) and re.fullmatch(r"\d+\.\d{3}", text) else text


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise ValueError(error.strerror) from None


def in_python(message: str, *, is_graph: bool = True) -> str:
    """A reader's message, with Python's spelling of the flags that it advises."""
    advised = dict.fromkeys(re.findall(r"(?<![\w`-])--([a-z][a-z-]+)", message))
    hints = [
        f"{key}=..." if key in OF_SOLVE else f"secdom.read(graph, {key}=...)"
        for key in (flag.replace("-", "_") for flag in advised)
        if is_graph or key in OF_SOLVE
    ]
    return f"{message} (in Python: {', '.join(hints)})" if hints else message


@contextmanager
def refusals_of(source: str, *, is_graph: bool = True) -> Iterator[None]:
    """Names the source in a reader's refusal."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{source}: {in_python(str(error), is_graph=is_graph)}") from None
