"""A set of nodes means the nodes that its caller meant, or is refused."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secdom

KARATE = nx.karate_club_graph()
LAST_TWO = np.arange(34) >= 32
NAMED = nx.path_graph("abcde")


@pytest.mark.parametrize(
    "mask",
    [
        LAST_TWO,
        LAST_TWO.tolist(),
        list(LAST_TWO),
        pd.Series(LAST_TWO),
        pd.Series(LAST_TWO, dtype="boolean")[::-1],
        pd.array(LAST_TWO),
        dict(enumerate(LAST_TWO)),
    ],
)
def test_a_mask_stands_for_its_true_nodes(mask):
    for role in ("forbid", "require", "sites"):
        by_mask, by_list = (
            secdom.solve(KARATE, threads=1, **{role: it}) for it in (mask, [32, 33])
        )
        assert by_mask == by_list
    assert not {32, 33} & set(secdom.solve(KARATE, forbid=mask).guards)
    assert secdom.verify(KARATE, mask).guards == [32, 33]


def test_a_mask_follows_the_nodes_and_a_series_its_index():
    middle = [False, True, True, True, False]
    assert secdom.solve(NAMED, start=middle).size == 3
    assert secdom.verify("path:5", iter(middle)).guards == [2, 3, 4]
    assert secdom.verify(NAMED, pd.Series([True, False], index=["e", "a"])).guards == ["e"]


@pytest.mark.parametrize(
    ("graph", "given", "cause"),
    [
        (KARATE, LAST_TWO[1:], "each of the 34 nodes"),
        (KARATE, {True, False}, "each of the 34 nodes"),
        (KARATE, [True, 5], "no node"),
        (KARATE, LAST_TWO.astype(int), "a number for each node"),
        (KARATE, LAST_TWO * 1.0, "a number for each node"),
        (KARATE, pd.Series(LAST_TWO.astype(int)), "a number for each node"),
        (KARATE, dict(enumerate(LAST_TWO.astype(int))), "values may count"),
        (KARATE, pd.Series([None, *LAST_TWO[1:]], dtype="boolean"), "missing value"),
        (KARATE, pd.Series([True, False], index=[3, 3]), "both True and False"),
        (KARATE, pd.Series([7, 9], index=pd.Index([3, 4], name="node")), "index or its values"),
        (KARATE, pd.DataFrame([[3, 4]]), "one column"),
        (KARATE, {0.5, 2.0}, "no node"),
        (KARATE, [float("nan")], "no node"),
        (list(KARATE.edges), LAST_TWO, "dict.zip"),
        (nx.Graph(KARATE.edges), LAST_TWO, "dict.zip"),
        (NAMED, pd.Series([True] * 5), "default index"),
        ("path:5", pd.Series([False, True, False, False, False]), "default index"),
        (NAMED, "ab", "collection"),
    ],
)
@pytest.mark.parametrize("role", ["forbid", "require", "start", "sites"])
def test_what_may_mean_other_nodes_is_refused(graph, given, cause, role):
    with pytest.raises(ValueError, match=cause):
        secdom.solve(graph, **{role: given})


def test_collections_of_nodes_are_taken_as_they_are():
    filtered = pd.Series([9, 8, 4, 3])[2:]
    for given in ({3.0, 4.0}, np.array([3, 4]), {3: "wet", 4: "steep"}, filtered, range(3, 5)):
        assert sorted(secdom.verify(KARATE, given).guards) == [3, 4]
    assert secdom.verify(KARATE, KARATE[9]).guards == [2, 33]
    assert secdom.verify([(True, False)], [True]).guards == [True]
    assert secdom.verify(nx.path_graph(2), [0, 0], "weak-roman")
    with pytest.raises(ValueError, match="values may count"):
        secdom.verify(nx.star_graph(4), {0: 2}, "weak-roman")


@pytest.mark.filterwarnings("ignore:.*column")
def test_only_sites_hold_guards(tmp_path):
    (listed := tmp_path / "sites.txt").write_text("a\nc\ne\n")
    (table := tmp_path / "sites.csv").write_text("vertex,owner\na,Ann\nc,Bo\ne,Cy\n")
    for sites in (["a", "c", "e"], [True, False, True, False, True], listed, str(table)):
        assert list(secdom.minimum_sets(NAMED, sites=sites)) == [["a", "c", "e"]]
        assert secdom.count(NAMED, sites=sites) == 1
        assert not secdom.verify(NAMED, ["b", "c", "d"], sites=sites)
    assert secdom.solve(NAMED, sites=[]).status == "infeasible"
    carried = pickle.loads(pickle.dumps(secdom.read(NAMED, sites=listed)))
    assert secdom.count(carried) == 1
    assert secdom.solve(carried, sites=["a", "b", "c", "d"]).status == "infeasible"
