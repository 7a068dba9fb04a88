"""Each node gets the cost that its caller meant, or the costs are refused."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secdom

PATH = nx.path_graph("abc")
PRICES = {"a": 1, "b": 9, "c": 2.5}
TABLE = pd.DataFrame({"name": list(PRICES), "cost": list(PRICES.values())})
HAS_NOTES = pytest.mark.filterwarnings("ignore::secdom.GraphWarning")


@HAS_NOTES
def test_a_table_is_a_file_or_a_frame(tmp_path):
    TABLE.to_csv(file := tmp_path / "costs.csv", index=False)
    nx.write_gml(PATH, graph_file := tmp_path / "path.gml")
    indexed = TABLE.set_index("name")
    frames = TABLE, TABLE[::-1], TABLE[["cost", "name"]], indexed, indexed.assign(owner="Ann")
    for costs in (file, str(file), *frames, indexed["cost"], PRICES.items()):
        for graph in (PATH, graph_file, list(PATH.edges)):
            assert secdom.solve(graph, costs=costs).cost == 3.5


@HAS_NOTES
def test_a_table_names_numbers_and_tuples(tmp_path):
    for nodes in ([7, 3, 5], [(0, 0), (0, 1), (1, 1)]):
        graph, table = nx.path_graph(nodes), TABLE.assign(name=nodes)
        table.to_csv(file := tmp_path / "costs.csv")
        for costs in (table, file):
            assert secdom.solve(graph, costs=costs).guards == nodes[::2]


@HAS_NOTES
def test_cost_columns_settles_a_doubt(tmp_path):
    table = pd.DataFrame({"name": list("abc"), "summer": [1, 9, 2], "winter": [4, 9, 4]})
    table.to_csv(file := tmp_path / "costs.csv", index=False)
    for costs in (table, file):
        with pytest.raises(ValueError, match=r"cost_columns=\.\.\."):
            secdom.solve(PATH, costs=costs)
        for columns in (("name", "winter"), (1, 3), "1,3"):
            assert secdom.solve(PATH, costs=costs, cost_columns=columns).cost == 8


@HAS_NOTES
def test_a_default_fills_gaps_and_only_sites_need_a_cost(tmp_path):
    graph, some = PATH.copy(), TABLE[TABLE.name != "b"]
    nx.set_node_attributes(graph, {"a": 1, "c": 2.5}, "price")
    nx.write_gml(graph, graph_file := tmp_path / "path.gml")
    some.to_csv(file := tmp_path / "costs.csv", index=False)
    for costs in ("price", {"a": 1, "c": 2.5}, [1, None, 2.5], [1, np.nan, 2.5], some, str(file)):
        for given in (graph, graph_file):
            with pytest.raises(ValueError, match="b"):
                secdom.solve(given, costs=costs)
            assert secdom.solve(given, costs=costs, default_cost=1.125).cost == 2.125
            assert secdom.solve(given, costs=costs, sites=["a", "c"]).cost == 3.5
            assert secdom.count(given, costs=costs, sites=[True, False, True]) == 1
    assert secdom.solve(secdom.read(graph_file, cost_attribute="price", sites={*"ac"})).cost == 3.5


@HAS_NOTES
def test_a_frames_default_index_may_be_the_nodes():
    graph, costs = nx.path_graph(3), [1.5, 9.5, 20.5]
    by_index = pd.DataFrame({"x": [0.25, 0.5, 0.1], "cost": costs})
    assert secdom.solve(graph, costs=by_index).cost == 11
    assert secdom.solve(graph, costs=by_index, cost_columns=("index", "x")).cost == 0.35
    for heading in ("node", "junction"):
        by_column = pd.DataFrame({heading: [2, 0, 1], "cost": costs})
        assert secdom.solve(graph, costs=by_column).guards == [0, 2]
        assert secdom.solve(graph, costs=by_column, cost_columns=(1, 2)).guards == [0, 2]


def test_computed_floats_are_rounded_with_a_warning():
    graph = nx.karate_club_graph()
    centrality = nx.betweenness_centrality(graph)
    for costs in (centrality, pd.Series(centrality), np.array(list(centrality.values()))):
        with pytest.warns(secdom.GraphWarning, match="round"):
            result = secdom.solve(graph, costs=costs)
        assert result.cost == pytest.approx(sum(map(centrality.get, result.guards)))


def test_other_names_are_a_warning_when_every_node_has_its_cost():
    for costs in (PRICES | {"z": 4}, pd.Series(PRICES | {"z": 4})):
        with pytest.warns(secdom.GraphWarning, match="'z'"):
            assert secdom.solve(PATH, costs=costs).cost == 3.5


def test_a_sequence_says_which_order_it_took_for_bare_edges():
    assert secdom.solve([(0, 1), (1, 2)], costs=[1, 9, 2]).cost == 3
    with pytest.warns(secdom.GraphWarning, match=r"begins \[1, 0, 2\]"):
        secdom.solve([(1, 0), (1, 2)], costs=[1, 9, 2])


def test_a_series_goes_by_its_index():
    assert secdom.solve(nx.path_graph([1, 0, 2]), costs=pd.Series([9, 1, 2], name="x")).cost == 3
    assert secdom.solve(PATH, costs=pd.Series([1, 9, 2, 1], index=list("abca"))).cost == 3
    assert secdom.solve(PATH, costs=PATH.degree).cost == 2


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (PATH, {"costs": pd.Series([1, 9, 2, 7], index=list("abca"))}, "'a' has two costs"),
        ("path:2", {"costs": [(1, 1), (1, 5), (2, 3)]}, "two costs"),
        (PATH, {"costs": pd.concat([TABLE, TABLE.assign(cost=4)])}, "second cost|twice|two"),
        (PATH, {"costs": TABLE["cost"]}, "default index"),
        (PATH, {"costs": TABLE[["cost"]]}, "default index"),
        ("path:3", {"costs": pd.Series([1, 2, 3]), "default_cost": 1}, "default index"),
        ("path:2", {"costs": TABLE["cost"]}, "default index"),
        (nx.path_graph(5), {"costs": TABLE["cost"], "sites": [2, 0, 1]}, "default index"),
        (PATH, {"costs": {"a": 1, "B": 9, "c": 2}, "default_cost": 1}, "'B', which is no node"),
        (PATH, {"costs": {1, 2, 3}}, "this set is not"),
        (PATH, {"costs": b"123"}, "this bytes is not"),
        (PATH, {"costs": np.ones((3, 1))}, "this ndarray is not"),
        (PATH, {"costs": [True, False, True]}, "not a number"),
        (PATH, {"costs": "prices.csv", "default_cost": 1}, "no such file"),
        (PATH, {"default_cost": 1}, "give costs too"),
        (PATH, {"costs": PRICES, "cost_columns": (1, 2)}, "needs a table"),
    ],
)
def test_what_may_mean_other_costs_is_refused(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        secdom.solve(graph, **options)
