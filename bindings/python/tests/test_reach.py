"""Radii and budgets agree with NetworkX and with brute force, however the lengths are given."""

import math
import pickle
import random
from itertools import combinations, combinations_with_replacement

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse
import secdom
from sage.graphs.graph import Graph as SageGraph

pytestmark = pytest.mark.filterwarnings("ignore::secdom.GraphWarning")

PROBLEMS = ["secure", "secure-connected", "secure-total", "weak-roman"]
PROBLEMS += ["domination", "connected", "total"]
ROAD = [("a", "b", 120), ("b", "c", 80), ("c", "d", 150)]


def streets(seed, most=14):
    """With ties, zeros, loops and parallel edges, in lengths that floats add exactly."""
    rng = random.Random(seed)
    count, graph = rng.randint(4, most), nx.MultiDiGraph()
    ends = [(at, rng.randrange(count)) for at in range(count)]
    for u, v in ends + rng.choices(ends, k=3) + [rng.sample(range(count), 2) for _ in range(2)]:
        graph.add_edge(u, v, km=rng.choice([0, 0.25, 0.5, 1, 1, 1.125, 2, 3]))
    return graph


def distances(graph, cutoff=None):
    both_ways = nx.MultiGraph(list(graph.edges(data=True)))
    return dict(nx.all_pairs_dijkstra_path_length(both_ways, cutoff, weight="km"))


def within(graph, radius):
    near = distances(graph, radius)
    return nx.Graph({u: [v for v in near[u] if v != u] for u in near})


def reach(graph, **options):
    question = secdom.verify(graph, [], **options)._question
    ends = (map(int, question.nodes(side)) for side in question.graph().edges())
    return set(map(frozenset, zip(*ends, strict=True)))


@pytest.mark.parametrize("seed", range(30))
def test_the_graph_within_reach_is_that_of_networkx(seed, tmp_path):
    graph, file = streets(seed), tmp_path / "streets.graphml"
    triples, numbers = list(graph.edges(data="km")), range(len(graph))
    nx.write_graphml(graph, file, infer_numeric_types=True)
    rusty = rustworkx.PyGraph()
    rusty.add_nodes_from(numbers)
    rusty.add_edges_from(triples)
    shortest = {(u, v): km for u, v, km in sorted(triples, reverse=True)}
    matrix = scipy.sparse.coo_array(
        (list(shortest.values()), tuple(zip(*shortest, strict=True))), shape=(len(graph),) * 2
    )
    frame = nx.to_pandas_edgelist(graph)
    forms = [graph, file, rusty, matrix, frame, frame.to_dict("records"), graph.edges(data=True)]
    forms += [SageGraph(triples, multiedges=True, loops=True, format="list_of_edges")]
    forms += [igraph.Graph([it[:2] for it in triples], edge_attrs={"km": [*frame["km"]]})]
    read = [secdom.read(triples, input_format="edges", length=True)]
    read += [secdom.read(frame[["km", "target", "source"]], columns=(2, 3), length="km")]
    for radius in (0, 0.25, 1, 2.125, 4):
        expected = set(map(frozenset, within(graph, radius).edges))
        assert all(reach(form, radius=radius, length="km") == expected for form in forms)
        assert all(reach(form, radius=radius) == expected for form in read)
    square = nx.power(nx.Graph(graph), 2)
    assert reach(graph, radius=2) == {frozenset(it) for it in square.edges if it[0] != it[1]}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(12))
def test_a_budget_finds_the_radius_of_brute_force(seed, problem):
    graph, rng = streets(seed, most=6), random.Random(seed)
    costs = {node: rng.choice([1, 1.5, 2]) for node in graph} if seed % 2 else None
    limits = {"sites": list(graph)[1:], "require": list(graph)[-1:]} if seed % 3 == 0 else {}
    budget = rng.randint(2, 4)
    choose = combinations_with_replacement if problem == "weak-roman" else combinations
    sets = [it for size in range(1, budget + 1) for it in choose(graph, size)]
    sets = [it for it in sets if sum(costs[node] if costs else 1 for node in it) <= budget]
    sets = [it for it in sets if max(map(it.count, it)) <= 2]

    def suffices(radius):
        near = secdom.read(within(graph, radius))
        return any(secdom.verify(near, it, problem, **limits) for it in sets)

    radii = sorted({far for row in distances(graph).values() for far in row.values()})
    least = next(filter(suffices, radii), None)
    result = secdom.solve(graph, problem, length="km", budget=budget, costs=costs, **limits)
    assert (result.radius, result.radius_lower_bound) == (least, least)
    assert result.status == ("infeasible" if least is None else "optimal")
    if least is not None:
        assert (result.cost or result.size) <= budget
        assert "least radius" in result.svg()
        assert secdom.verify(within(graph, least), result.guards, problem, **limits)


@pytest.mark.parametrize("seed", range(15))
def test_the_plan_takes_the_nearest_guard_that_can_move(seed):
    graph = streets(seed)
    result = secdom.solve(graph, radius=2, length="km")
    near, far, guards = within(graph, 2), distances(graph), set(result.guards)
    assert set(result.plan) == set(graph) - guards
    for node, defender in result.plan.items():
        movers = guards & set(near[node])
        able = [it for it in movers if nx.is_dominating_set(near, guards - {it} | {node})]
        assert defender in able
        assert far[node][defender] == min(far[node][it] for it in able)
        assert far[node][defender] == result.to_frame()["distance"][node]


def test_every_function_takes_a_radius(tmp_path):
    graph, options, file = streets(1), {"radius": 2, "length": "km"}, tmp_path / "streets.csv"
    nx.to_pandas_edgelist(graph).to_csv(file, index=False)
    near = within(graph, 2)
    results = [*secdom.solve_many([graph, file], **options), *secdom.solve_many(file, **options)]
    results += [secdom.prove(graph, tmp_path / "proof", **options)]
    facts = {(it.size, it.radius, it.radius_lower_bound, it.to_dict()["edges"]) for it in results}
    assert facts == {(secdom.solve(near).size, 2, None, len(near.edges))}
    sets = set(map(frozenset, secdom.minimum_sets(graph, **options)))
    assert sets == set(map(frozenset, secdom.minimum_sets(near)))
    assert secdom.count(graph, **options) == len(sets)
    assert secdom.solve("path:9", "domination", radius=4).guards == [5]
    assert secdom.solve("path:9", "domination", budget=1).radius == 4


@pytest.mark.parametrize("seed", range(10))
def test_points_are_within_reach_in_a_straight_line(seed):
    rng = random.Random(seed)
    points = [(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(20)]
    pairs = combinations(range(20), 2)
    expected = {frozenset((u, v)) for u, v in pairs if math.dist(points[u], points[v]) <= 5}
    frame = pd.DataFrame(points, columns=["x", "y"]).assign(name="mast")
    forms = points, np.array(points), dict(enumerate(points)), frame, pd.DataFrame(points)
    assert all(reach(form, points=True, radius=5) == expected for form in forms)
    unclear = frame.set_axis(["a", "b", "c"], axis=1)
    assert reach(secdom.read(unclear, points=True, columns=("a", "b")), radius=5) == expected


def test_matrices_and_neighbours_have_lengths_too():
    graph = nx.Graph()
    graph.add_weighted_edges_from(ROAD)
    dense = secdom.read(nx.to_numpy_array(graph), input_format="adjacency-matrix", length=True)
    forms = graph, ROAD, nx.to_pandas_adjacency(graph), nx.to_dict_of_dicts(graph)
    assert {secdom.solve(form, length=True, budget=1).radius for form in forms} == {350}
    assert secdom.solve(dense, budget=1).radius == 350


def test_only_a_lost_direction_is_a_warning(recwarn):
    edges = [(0, 1, {"km": 9}), (1, 0, {"km": 2})]
    assert secdom.solve(nx.MultiGraph(edges), length="km", budget=1).radius == 2
    assert not recwarn
    with pytest.warns(secdom.GraphWarning, match="directions.*least length"):
        assert secdom.solve(nx.MultiDiGraph(edges), length="km", budget=1).radius == 2


def test_a_limit_leaves_a_plan_and_an_interval():
    result = secdom.solve("grid:20", budget=25, node_limit=1)
    assert result.status == "feasible"
    assert result.radius_lower_bound < result.radius
    assert secdom.verify("grid:20", result.guards, radius=result.radius)


def test_reach_survives_pickling():
    places = {"a": (0, 0), "b": (3, 4), "c": (6, 8)}
    for network in secdom.read(ROAD, length=True), secdom.read(places, points=True):
        result = secdom.solve(network, budget=1)
        copy, again = pickle.loads(pickle.dumps((result, network)))
        assert (copy, copy.to_dict(), copy.svg()) == (result, result.to_dict(), result.svg())
        assert copy.to_frame().equals(result.to_frame())
        assert secdom.solve(again, budget=1) == result
        with pytest.raises(ValueError, match="give radius"):
            secdom.solve(again)


def table(last):
    return pd.DataFrame([*ROAD, ("d", "e", last)], columns=["source", "target", "km"])


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (ROAD, {"length": True}, "give radius"),
        ({"a": (0, 0)}, {"points": True}, "give radius"),
        (ROAD, {"radius": 1, "budget": 1}, "not both"),
        (ROAD, {"radius": -1}, "from 0 up"),
        (ROAD, {"budget": math.nan}, "from 0 up"),
        (ROAD, {"budget": 1, "start": ["a"]}, "no start"),
        (nx.path_graph("ab"), {"radius": 1, "length": "km"}, "from 'a' to 'b' has no 'km'"),
        ([*ROAD, ("d", "e")], {"radius": 1, "length": True}, "from 'd' to 'e' has no"),
        (table(None), {"radius": 1, "length": "km"}, "from 'd' to 'e' has no 'km'"),
        (table(-1), {"radius": 1, "length": "km"}, "from 'd' to 'e' has the length -1"),
        (table("far"), {"radius": 1, "length": "km"}, "from 'd' to 'e' has the length 'far'"),
        (table(1), {"radius": 1, "length": "miles"}, "one of the columns"),
        (streets(0).edges, {"radius": 1, "length": "km"}, "keys"),
        ("path:3", {"radius": 1, "length": "km"}, "not for a family"),
        (secdom.read("path:3"), {"radius": 1, "length": "km"}, "secdom.read"),
        (nx.path_graph(3), {"radius": 1, "points": True}, "not for a Graph"),
        (ROAD, {"radius": 1, "points": {"a": (0, 0)}}, "True or False"),
        ([(0, 0)], {"radius": 1, "points": True, "length": "km"}, "not for points"),
        ({"a": (0, math.nan)}, {"radius": 1, "points": True}, "'a' needs two coordinates"),
        ([(48.8566, 2.3522), (48.8606, 2.3376)], {"radius": 1, "points": True}, "either order"),
    ],
)
def test_another_question_is_never_answered(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        secdom.solve(graph, **options)
