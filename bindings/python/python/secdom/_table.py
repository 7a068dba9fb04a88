"""Columns under headings, as the CSV that the library's readers take."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._values import is_missing, is_whole


@dataclass
class Table:
    headings: list[Any]
    columns: list[list[Any]]
    # The first so many columns are a frame's index, which a column's number may or may not count.
    margin: int = 0

    @classmethod
    def of_frame(cls, frame: Any, *, with_index: bool) -> Table:
        table = cls(list(frame.columns), [column.tolist() for _, column in frame.items()])
        if with_index:
            index = frame.index
            # A MultiIndex without names holds nodes such as (row, column).
            is_split = any(name is not None for name in index.names)
            levels = map(index.get_level_values, range(index.nlevels)) if is_split else [index]
            for at, level in enumerate(levels):
                table.headings.insert(at, "index" if level.name is None else level.name)
                table.columns.insert(at, level.tolist())
                table.margin += 1
        return table

    @classmethod
    def of_records(cls, rows: Sequence[Any]) -> Table | None:
        """The table, if the rows are named tuples or mappings with the same names."""
        if not rows:
            return None
        if names := getattr(rows[0], "_fields", None):
            if all(getattr(row, "_fields", None) == names for row in rows):
                return cls.of_rows(names, rows)
        elif all(isinstance(row, Mapping) and row.keys() == rows[0].keys() for row in rows):
            return cls(list(rows[0]), [[row[key] for row in rows] for key in rows[0]])
        return None

    @classmethod
    def of_rows(cls, headings: Sequence[Any], rows: Sequence[Any]) -> Table:
        return cls(list(headings), [[row[at] for row in rows] for at in range(len(headings))])

    def only(self, places: Sequence[int]) -> Table:
        return Table([self.headings[at] for at in places], [self.columns[at] for at in places])

    def places(self, columns: Any, keyword: str) -> list[int]:
        """Where two columns are. Numbers count from 1, unless they could be taken in two ways."""
        names = self.headings
        if isinstance(columns, str):
            # As a flag spells them, and so a reader's advice.
            columns = [int(it) if it.isdecimal() else it for it in re.split(r"\s*,\s*", columns)]
            names = list(map(str, names))
        place = {name: at for at, name in enumerate(names) if names.count(name) == 1}
        if not self.margin and not any(map(is_whole, names)):
            place |= {at + 1: at for at in range(len(names))}
        if isinstance(columns, Sequence) and len(columns) == 2:
            places = [place[column] for column in columns if column in place]
            if len(set(places)) == 2:
                return places
        raise ValueError(f"{keyword} takes two of the columns {self.headings}, and not {columns!r}")

    def csv(self, spell: Callable[[Any], str]) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(" ".join(str(heading).split()) for heading in self.headings)
        cells = [["" if is_missing(it) else spell(it) for it in column] for column in self.columns]
        writer.writerows(zip(*cells, strict=True))
        return text.getvalue().encode(errors="backslashreplace")
