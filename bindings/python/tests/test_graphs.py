"""Every kind of graph is read as itself, and answered in its own nodes."""

import random
import warnings
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
import scipy.sparse
import secdom
from sage.graphs.graph import Graph as SageGraph


def is_secure(graph, guards):
    def is_met(attacked):
        movers = guards & set(graph[attacked])
        return any(nx.is_dominating_set(graph, guards - {it} | {attacked}) for it in movers)

    return all(map(is_met, set(graph) - guards))


def seeded(seed):
    rng = random.Random(seed)
    return nx.gnp_random_graph(rng.randint(1, 18), rng.uniform(0.1, 0.6), seed)


@pytest.mark.parametrize("seed", range(25))
def test_every_library_gives_the_same_graph(seed):
    graph = seeded(seed)
    with_hole = rustworkx.PyGraph()
    with_hole.add_nodes_from(range(len(graph) + 1))
    with_hole.add_edges_from_no_data(list(graph.edges))
    with_hole.remove_node(len(graph))
    sage = SageGraph([list(graph), list(graph.edges)], format="vertices_and_edges")
    forms = [graph, igraph.Graph(len(graph), list(graph.edges)), with_hole, sage]
    results = secdom.solve_many([*forms, nx.to_scipy_sparse_array(graph), nx.MultiGraph(graph)])
    assert len({result.size for result in results}) == 1
    assert all(is_secure(graph, set(result.guards)) for result in results)


@pytest.mark.parametrize("seed", range(40))
def test_plain_and_total_domination_agree_with_sage(seed):
    graph = seeded(seed)
    sage = SageGraph([list(graph), list(graph.edges)], format="vertices_and_edges")
    assert secdom.solve(sage, "domination").size == sage.dominating_set(value_only=True)
    total = secdom.solve(sage, "total")
    if min(sage.degree()) == 0:
        assert (total.status, total.size) == ("infeasible", None)
    else:
        assert total.size == sage.dominating_set(value_only=True, total=True)


def test_nodes_are_the_callers_own_and_isolated_ones_are_kept():
    graph = nx.Graph([(1, "1"), ("1", frozenset({2}))])
    graph.add_node("<alone>")
    result = secdom.solve(graph, require=[1], forbid=["1"])
    assert result.guards == [1, frozenset({2}), "<alone>"]
    assert "&lt;alone&gt;" in result.svg()
    assert secdom.solve(igraph.Graph.TupleList([("a", "b")]), forbid=["a"]).guards == ["b"]
    assert secdom.solve(nx.grid_2d_graph(2, 3).edges(data=True)).size == 3
    assert secdom.solve(nx.grid_2d_graph(2, 3).edges).size == 3
    assert secdom.solve(np.array([[5, 6], [6, 7], [7, 8]]), require=[8]).size == 2
    assert secdom.solve(nx.Graph()).size == secdom.solve([]).size == 0


@pytest.mark.parametrize(
    ("graph", "note"),
    [
        (nx.DiGraph([(0, 1), (1, 0)]), "directions"),
        (igraph.Graph([(0, 1)], directed=True), "directions"),
        (rustworkx.generators.directed_path_graph(2), "directions"),
        (SageGraph([(0, 1)]).to_directed(), "directions"),
        (scipy.sparse.csr_array([[0, 1], [0, 0]]), "directions"),
        (nx.MultiGraph([(0, 1), (1, 0)]), "1 parallel edge"),
        (SageGraph([(0, 1)] * 3, multiedges=True), "2 parallel edges"),
        ([(0, 1), (1, 0)], "1 parallel edge"),
        (nx.Graph([(0, 1), (1, 1)]), "1 loop"),
    ],
)
def test_what_is_lost_gets_one_warning_at_the_callers_line(graph, note):
    with pytest.warns(secdom.GraphWarning, match=note) as caught:
        assert secdom.solve(graph).size == 1
    assert [warning.filename for warning in caught] == [__file__]


def test_stored_zeros_are_no_edges():
    matrix = scipy.sparse.coo_array(([0, 0, 1, -1], ([0, 1, 0, 0], [1, 0, 1, 1])), shape=(2, 2))
    assert secdom.solve(matrix).size == 2


def test_files_keep_their_names_notes_and_costs(tmp_path):
    table, costed, batch = (tmp_path / name for name in ("a.txt", "b.gml", "c.g6"))
    table.write_text("1 2\n2 3\n3 3\n")
    with pytest.warns(secdom.GraphWarning, match="loop|isolated") as notes:
        assert secdom.solve(str(table), forbid=[2]).guards == ["1", "3"]
    assert len(notes) == 2
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 0.25, "b": 9, "c": 1}, "price")
    nx.write_gml(graph, costed)
    assert secdom.solve(costed, costs="price").cost == 1.25
    assert secdom.solve(secdom.read(costed, cost_attribute="price")).cost == 1.25
    batch.write_text("A_\nBw\nB?\n")
    assert [result.size for result in secdom.solve_many(batch)] == [1, 1, 3]
    with pytest.raises(ValueError, match="several graphs"):
        secdom.solve(batch)


def test_costs_are_exact_decimals():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 0.1, 1: Decimal("7"), 2: np.float64(0.2)}, "price")
    result = secdom.solve(graph, costs="price")
    assert (result.cost, result.cost_lower_bound, result.lower_bound) == (0.3, 0.3, None)
    assert secdom.solve(igraph.Graph.from_networkx(graph), costs="price").cost == 0.3
    assert secdom.solve(graph, costs=np.array([2, 1, 2])).cost == 3
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert secdom.solve(graph, costs=[1.125, 9, 1.125]).cost == 2.25


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ("gird:3", {}, "neither a file nor a family"),
        (42, {}, "not a graph"),
        ({(0, 1): [(0, 2)]}, {}, "not a graph"),
        (nx.grid_2d_graph(2, 2).nodes, {}, "not a graph"),
        (["ab", "bc"], {}, "pair of nodes"),
        (np.ones((4, 4)), {}, "SciPy"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], {}, "adjacency matrix"),
        (scipy.sparse.csr_array((2, 3)), {}, "square"),
        ("path:3", {"problem": "safe"}, "no problem"),
        ("path:3", {"require": [4]}, "no node"),
        ("path:3", {"forbid": [[1]]}, "no node"),
        (nx.path_graph("abc"), {"require": "ab"}, "collection"),
        (nx.path_graph("abc"), {"start": ["b"]}, "attack on a"),
        (nx.path_graph("abc"), {"costs": {"a": 1, "b": -1, "c": 1}}, "`b`.*negative"),
        (nx.path_graph("abc"), {"costs": {"a": 1, "c": 1}}, "`b` has no cost"),
        (nx.path_graph("abc"), {"costs": [1, float("nan"), 1]}, "not a number"),
        (nx.path_graph("abc"), {"costs": "price"}, "no attribute"),
        ("path:3", {"costs": "price"}, "no attribute"),
        ("path:3", {"time_limit": -1}, "seconds"),
        ("path:3", {"threads": -1}, "from 0 up"),
    ],
)
def test_bad_input_is_a_value_error(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        secdom.solve(graph, **options)
