"""What a caller's object is, told without importing NumPy or pandas."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from numbers import Integral, Real
from typing import Any


def is_a(value: Any, library: str, *names: str) -> bool:
    """Whether the value's class, or one that it extends, is among the library's `names`."""
    return any(
        kind.__name__ in names and kind.__module__.partition(".")[0] == library
        for kind in type(value).__mro__
    )


def is_frame(value: Any) -> bool:
    return is_a(value, "pandas", "DataFrame")


def is_series(value: Any) -> bool:
    return is_a(value, "pandas", "Series")


def shapes_of(value: Any) -> Any:
    """The geometry of a GeoDataFrame or a GeoSeries, or None."""
    is_spatial = is_a(value, "geopandas", "GeoDataFrame", "GeoSeries")
    return getattr(value, "geometry", None) if is_spatial else None


def is_bool(value: Any) -> bool:
    return type(value).__name__ in ("bool", "bool_")


def is_missing(value: Any) -> bool:
    """None, NaN, NaT and pandas' NA."""
    if type(value) in (int, str, tuple):
        return False
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return True
    differs = value != value
    return is_bool(differs) and bool(differs)


def missing_among(values: Collection[Any]) -> list[Any]:
    is_plain = set(map(type, values)) <= {int, str, tuple}
    return [] if is_plain else list(filter(is_missing, values))


def is_whole(value: Any) -> bool:
    """Also 7.0, as an array with one fraction in it holds 7."""
    if isinstance(value, int | Integral):
        return not is_bool(value)
    return isinstance(value, Real) and float(value).is_integer()


def are_all_among(values: Iterable[Any], numbers: range) -> bool:
    return all((is_whole(it) or is_bool(it)) and int(it) in numbers for it in values)


def counts_from_zero(values: Iterable[Any]) -> bool:
    return all(is_whole(value) and value == at for at, value in enumerate(values))


def is_default_index(index: Any) -> bool:
    """Whether pandas made the index up, so that it may say nothing of the rows."""
    return is_a(index, "pandas", "RangeIndex") and index.name is None and counts_from_zero(index)


def holds_names(index: Any) -> bool:
    """Whether a pandas index is more than row numbers, which filtering leaves with gaps."""
    return any(name is not None for name in index.names) or not all(map(is_whole, index))
