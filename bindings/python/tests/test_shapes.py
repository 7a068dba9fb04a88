"""Rows, frames and strings are read as the graph that they hold, or refused with a way out."""

import io
import random
import re
import warnings
from collections import namedtuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secdom

KARATE = nx.Graph(nx.karate_club_graph().edges)
GRAPHS = [
    KARATE,
    nx.petersen_graph(),
    nx.star_graph(3),
    nx.complete_graph(4),
    nx.balanced_tree(2, 3),
    nx.relabel_nodes(KARATE, lambda node: 100 + 7 * node),
    nx.florentine_families_graph(),
    *map(nx.path_graph, (3, 4, 5, 9)),
    *map(nx.cycle_graph, (3, 4, 5, 6, 9)),
]
NUMBERED = [graph for graph in GRAPHS if set(graph) == set(range(len(graph)))]

pytestmark = pytest.mark.filterwarnings("ignore::secdom.GraphWarning")


def is_same(given, graph, **options):
    network = secdom.read(given, **options)
    return nx.utils.edges_equal(network.edges, graph.edges) and set(network.nodes) == set(graph)


def is_right_or_refused(given, graph, way_out):
    try:
        return is_same(given, graph)
    except ValueError as refusal:
        return way_out in str(refusal)


def frame_of(graph, columns=("source", "target")):
    return pd.DataFrame(list(graph.edges), columns=list(columns))


@pytest.mark.parametrize("graph", GRAPHS)
def test_a_frame_of_edges_is_read_in_its_own_objects(graph):
    frame = frame_of(graph)
    weighted = frame.assign(weight=1.0)[["weight", "target", "source"]]
    shuffled = frame.sample(frac=1, random_state=1)
    for it in (frame, weighted, shuffled, frame.reset_index(names="id"), frame.set_index("source")):
        forms = it, it.itertuples(), it.to_records(), it.reset_index().to_dict("records")
        assert all(is_same(form, graph) for form in forms)
    assert is_same(weighted.itertuples(index=False), graph)
    assert is_same(weighted.groupby(["source", "target"]).sum(), graph)
    assert set(map(type, secdom.read(weighted).nodes)) == set(map(type, graph))


@pytest.mark.parametrize("graph", GRAPHS)
def test_a_leading_index_is_never_an_end(graph):
    frame = frame_of(graph, "uv")
    assert is_same(frame.itertuples(), graph) and is_same(frame.itertuples(index=False), graph)
    for it in (frame, frame.sample(frac=1, random_state=2)):
        for rows in (list(it.itertuples(name=None)), it.reset_index().values):
            with pytest.raises(ValueError, match=r"row\[1:\]|adjacency matrix|zip"):
                secdom.solve(rows)
            assert is_same([tuple(row[1:]) for row in rows], graph)
    with pytest.raises(ValueError, match=r"row\[1\]"):
        secdom.solve(enumerate(graph.edges))


@pytest.mark.parametrize("graph", [it for it in GRAPHS if len(it) > 4])
def test_a_third_item_is_still_ignored(graph):
    rng = random.Random(1)
    weights = lambda: rng.randint(1, 9), rng.random, lambda: "road", dict, lambda: None
    edge = namedtuple("edge", "a b c")
    for weight in weights:
        rows = [(u, v, weight()) for u, v in graph.edges]
        assert is_same(rows, graph) and is_same([edge(*row) for row in rows], graph)
    if graph in NUMBERED:
        assert is_same(np.array([(u, v, rng.random()) for u, v in graph.edges]), graph)
        assert is_same(frame_of(graph).values, graph)


def test_columns_settles_a_doubt():
    frame = pd.DataFrame({"p": ["x", "y"], "q": ["y", "z"], "r": ["z", "x"]})
    for columns in (("q", "r"), (2, 3), "2,3", "q,r"):
        assert is_same(frame, nx.path_graph("yzx"), columns=columns)
    bare = pd.DataFrame(frame.values)
    with pytest.raises(ValueError, match=r"columns=\(0, 1\)"):
        secdom.solve(bare)
    assert is_same(bare, nx.path_graph("yzx"), columns=(1, 2))
    with pytest.raises(ValueError, match="two of the columns"):
        secdom.read(frame, columns=("q", "s"))


def test_a_frames_nodes_survive_the_way_through_text():
    nodes = [1, "1", "1.0", " a", "a", "#b", 'say "c", twice\n', (0, 1), "007", 7, "source", -2]
    graph = nx.cycle_graph(nodes)
    assert is_same(frame_of(graph), graph)


def test_a_first_edge_that_pandas_took_for_headings_is_noticed():
    with pytest.raises(ValueError, match="header=None"):
        secdom.solve(pd.read_csv(io.StringIO("0,1\n1,2\n2,3\n3,1\n")))
    with pytest.warns(secdom.GraphWarning, match="header=None"):
        secdom.solve(pd.read_csv(io.StringIO("a,b\nb,c\nc,d\nd,b\n")))


@pytest.mark.parametrize("graph", NUMBERED)
def test_lists_of_neighbours_are_never_edges(graph):
    lists = igraph.Graph(len(graph), list(graph.edges)).get_adjlist()
    for rows in (lists, list(map(tuple, lists)), list(map(set, lists))):
        assert is_right_or_refused(rows, graph, "dict(enumerate(rows")
        assert is_same(dict(enumerate(rows)), graph)
    assert is_same(nx.to_dict_of_lists(graph), graph)
    headed = [[node, *row] for node, row in enumerate(lists)]
    assert is_right_or_refused(headed, graph, "")


@pytest.mark.parametrize("graph", GRAPHS)
def test_an_adjacency_frame_is_a_matrix(graph):
    frame = nx.to_pandas_adjacency(graph)
    from_file = pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)
    assert all(is_same(it, graph) for it in (frame, frame > 0, frame * 2.5, from_file))
    assert is_right_or_refused(frame.iloc[:, ::-1], graph, "")
    edges = frame_of(graph)
    for it in (frame.iloc[:, ::-1], pd.crosstab(edges.source, edges.target)):
        assert is_same(it, graph, input_format="adjacency-matrix")


@pytest.mark.parametrize("graph", [*NUMBERED, nx.empty_graph(2)])
def test_a_dense_matrix_must_be_named_as_one(graph):
    matrix = nx.to_numpy_array(graph, nodelist=sorted(graph))
    for rows in (matrix, matrix > 0, matrix.tolist(), list(matrix.astype(int))):
        with pytest.raises(ValueError, match="input_format='adjacency-matrix'"):
            secdom.solve(rows)
        assert is_same(rows, graph, input_format="adjacency-matrix")


@pytest.mark.parametrize("graph", [*GRAPHS, nx.star_graph(2), nx.Graph([(0, 1), (2, 3)])])
def test_two_rows_of_ends_are_never_two_edges(graph):
    edge_index = np.array(list(graph.edges)).T
    assert is_right_or_refused(edge_index, graph, "zip(*rows)")
    assert is_right_or_refused(pd.DataFrame(edge_index), graph, "frame.T") or len(edge_index.T) == 2
    if graph.number_of_edges() > 2:
        assert is_right_or_refused(edge_index.tolist(), graph, "zip(*rows)")
        assert is_right_or_refused(zip(*graph.edges, strict=True), graph, "zip(*rows)")
    assert is_same(zip(*edge_index, strict=True), graph)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (np.random.default_rng(1).random((9, 2)), "coordinates"),
        ([(2.5, "a", "b"), (2.5, "b", "c"), (1.5, "c", "d"), (4, "d", "a")], "row[1:]"),
        ([("a", "knows", "b"), ("b", "likes", "c")], "row[::2]"),
        (np.array([[0, 1, 1], [1, 0, 0], [1, 1, 0], [0, 0, 1]]), "matrix"),
        ([[1, 2, 3], [0, 2, 4], [0, 1, 3], [4, 2, 1], [3, 1, 0]], "successors"),
        ([(0, (1, 2)), (1, (0,)), (2, (0,))], "dict(rows)"),
    ],
)
def test_rows_that_may_be_something_else_are_edges_only_on_request(rows, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        secdom.solve(rows)
    assert secdom.solve(secdom.read(rows, input_format="edges")).status == "optimal"


@pytest.mark.parametrize("gap", [float("nan"), np.float32("nan"), None, pd.NA, pd.NaT])
def test_a_missing_value_is_no_node(gap):
    rows = [(1, 2), (2, 3), (3, gap), (4, 1)]
    frame = pd.DataFrame(rows, columns=["source", "target"], dtype=object)
    forms = [rows, frame, frame.values, frame.itertuples(), frame.assign(weight=2)]
    for graph in forms if gap is None else [*forms, nx.Graph(rows)]:
        with pytest.raises(ValueError, match=r"missing value.*dropna"):
            secdom.solve(graph)
    assert secdom.solve(frame.dropna()).size == 2


def test_graph6_and_sparse6_are_read_from_strings_and_bytes():
    graph = nx.petersen_graph()
    graph.add_node(10)
    for write in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        for code in (write(graph), write(graph, header=False).strip()):
            assert is_same(code, graph) and is_same(code.decode(), graph)
    assert secdom.solve("Bw", forbid=[0, 1]).guards == [2]
    for text in ("", "Bww", "missing.csv", b"\xff"):
        with pytest.raises(ValueError, match=r"neither a file|not a graph"):
            secdom.solve(text)


def test_solve_many_names_each_graph(tmp_path):
    codes = ["A_", "Bw", ":Fa@x^"]
    (batch := tmp_path / "batch.g6").write_text("\n".join(codes))
    for graphs in (batch, str(batch), codes, batch.read_text()):
        results = secdom.solve_many(graphs)
        assert [it.graph for it in results] == [it.to_dict()["graph"] for it in results] == codes
    assert [it.graph for it in secdom.solve_many(["grid:2", KARATE])] == ["grid:2", None]
    with pytest.raises(ValueError, match="give it to solve"):
        secdom.solve_many(nx.path_graph(["A_", "Bw"]))


def test_a_readers_advice_is_given_in_python(tmp_path):
    (file := tmp_path / "links.txt").write_text("Ann Bo friend\nBo Cy foe\nCy Di kin\nDi Bo x y\n")
    with pytest.raises(ValueError, match=r"in Python: .*secdom\.read\(graph, \w+=\.\.\.\)"):
        secdom.solve(file)


def test_two_plain_columns_need_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert secdom.solve(frame_of(KARATE)).size == secdom.solve(KARATE).size
