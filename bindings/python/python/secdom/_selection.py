"""From a set of nodes, however it is given, to their numbers."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from ._flags import file_bytes, refusals_of
from ._network import Network, Node, warn
from ._values import (
    are_all_among,
    holds_names,
    is_bool,
    is_default_index,
    is_frame,
    is_missing,
    is_series,
    is_whole,
)

Sites = Iterable[Node] | str | os.PathLike[str] | None


def select(network: Network, given: Any, role: str, *, most: int = 1) -> list[int]:
    """The nodes of a collection or a mask. A node may hold `most` guards."""
    if isinstance(given, str | bytes) or not hasattr(given, "__iter__"):
        raise ValueError(f"{role} takes a collection of nodes, such as [{given!r}]")
    if is_frame(given):
        raise ValueError(f"{role} takes a collection of nodes: give one column of this DataFrame")
    is_mapping = isinstance(given, Mapping) and not isinstance(given, Set)
    values = list(given.values() if is_mapping else given)
    if _is_mask(values) and (is_mapping or not any(map(is_bool, network.nodes))):
        return _masked(network, given, values, role)
    if is_mapping:
        _doubt_keys(network, values, role, most)
        return network._number_all(given, role)
    if is_series(given) and values:
        _doubt_series(network, given, role)
    is_for_each = len(values) == len(network.nodes) > 0 and are_all_among(values, range(most + 1))
    if is_for_each and max(Counter(values).values()) > most:
        raise ValueError(
            f"{role} may be nodes, or a number for each node: give the nodes themselves without"
            " repeats, or a mask of True and False"
        )
    return network._number_all(values, role)


def select_sites(network: Network, sites: Sites) -> list[int] | None:
    """The nodes that both `sites` and the network itself allow; None if neither limits them."""
    if sites is None:
        return network._sites
    if isinstance(sites, str | os.PathLike):
        if not os.path.exists(sites):
            raise ValueError(
                f"sites takes a collection of nodes or a file, and there is no file {sites!r}"
            )
        with refusals_of(os.fspath(sites), is_graph=False):
            numbers, notes = network._named.read_sites(file_bytes(sites))
        warn(f"{os.fspath(sites)}: {note}" for note in notes)
    else:
        numbers = select(network, sites, "sites")
    return sorted(set(numbers).intersection(numbers if network._sites is None else network._sites))


def labelled(network: Network, given: Any, role: str) -> list[tuple[Node, Any]]:
    """The items of a mapping or a Series, unless its labels may be mere row numbers."""
    if is_series(given) and is_default_index(given.index):
        numbers = set(map(network._find, given.index))
        if None in numbers or len(numbers) < len(network.nodes):
            raise ValueError(
                f"the Series for {role} has pandas' default index, 0 to {len(given) - 1}, and those"
                " are not the graph's nodes: index it by node, as with frame.set_index(column), or"
                " give series.tolist() if it is in the order of the nodes, or series.to_dict() if"
                " those numbers do mean nodes"
            )
    return list(given.items())


def depends_on_order(network: Network, values: Sequence[Any]) -> bool:
    """Whether a value for each node means something else if the nodes are taken sorted."""
    nodes = network.nodes
    try:
        order = sorted(range(len(nodes)), key=nodes.__getitem__)
    except TypeError:
        return False
    return any(str(values[at]) != str(values[number]) for at, number in enumerate(order))


def _is_mask(values: list[Any]) -> bool:
    return all(is_bool(it) or is_missing(it) for it in values) and any(map(is_bool, values))


def _masked(network: Network, given: Any, mask: list[Any], role: str) -> list[int]:
    if not all(map(is_bool, mask)):
        raise ValueError(f"the mask for {role} has a missing value: make it True or False")
    if hasattr(given, "items"):
        pairs = labelled(network, given, role)
        chosen = {network._number(node, role) for node, is_in in pairs if is_in}
        for node, is_in in pairs:
            if not is_in and network._find(node) in chosen:
                raise ValueError(f"the mask for {role} is both True and False for {node!r}")
        return sorted(chosen)
    if isinstance(given, Set) or len(mask) != len(network.nodes):
        raise ValueError(
            f"a mask for {role} is a sequence with True or False for each of the"
            f" {len(network.nodes)} nodes, and this is a {type(given).__name__} of {len(mask)}"
        )
    # With numbered nodes, mask[7] may as well be meant for the node 7.
    may_be_sorted = network._is_from_edges or all(map(is_whole, network.nodes))
    if may_be_sorted and depends_on_order(network, mask):
        raise ValueError(
            f"the mask for {role} may follow the graph's order of nodes, which begins"
            f" {list(network.nodes[:5])}, or their sorted order: give dict(zip(nodes, mask)), with"
            " the nodes in the order that you mean"
        )
    return [number for number, is_in in enumerate(mask) if is_in]


def _doubt_keys(network: Network, values: list[Any], role: str, most: int) -> None:
    """A mapping stands for its keys, unless its values may say which of them count."""
    if not are_all_among(values, range(most + 1)) or all(value == 1 for value in values):
        return
    advice = "give [node for node, count in mapping.items() for _ in range(int(count))]"
    if len(values) == len(network.nodes) or role in ("guards", "start"):
        raise ValueError(
            f"{role} is a mapping whose values may count: {advice} if they do, and list(mapping)"
            " for all its keys"
        )
    warn([f"{role} took every key of the mapping, also where its value is 0; if not, {advice}"])


def _doubt_series(network: Network, series: Any, role: str) -> None:
    """A Series stands for its values, unless it is numbers about the nodes of its index."""
    if series.dtype.kind in "iuf" and holds_names(series.index):
        labels = set(map(network._find, series.index))
        if None not in labels and labels != set(map(network._find, series)):
            raise ValueError(
                f"the nodes for {role} may be this Series' index or its values: give series.index,"
                " series.tolist(), or a mask such as series > 0"
            )
