"""GeoPandas goes in and comes out, with each guard in its place."""

import csv
import io
import json
import pickle
import subprocess
import sys

import geopandas as gpd
import networkx as nx
import pandas as pd
import pytest
import secdom
from shapely import LineString, MultiLineString

pytestmark = pytest.mark.filterwarnings("ignore::secdom.GraphWarning")

NAMES = ['say "hi"', "a,b", "=1+1", "007", "<b>", "Łódź 東京", "7", "it's", "1e3"]
SYSTEMS = ["EPSG:4326", "EPSG:32613"]


def town(crs):
    """Three rows of three masts, a little over 100 m apart."""
    x = [-102.2701 + 0.001 * (at % 3) for at in range(9)]
    y = [21.8701 + 0.001 * (at // 3) for at in range(9)]
    rents = {"id": NAMES, "rent": [1.5 + at for at in range(9)]}
    return gpd.GeoDataFrame(rents, geometry=gpd.points_from_xy(x, y), crs=4326).to_crs(crs)


def roads(crs):
    at = town(crs).geometry
    pairs = [(u, v) for u in range(9) for v in (u + 1, u + 3) if v < 9 and (v == u + 3 or v % 3)]
    ends = [(NAMES[u], NAMES[v], "lane") for u, v in pairs]
    # Some are drawn from their other end.
    lines = [LineString([at[u], at[v]][:: -1 if u == 4 else 1]) for u, v in pairs]
    return gpd.GeoDataFrame(ends, columns=["u", "v", "kind"], geometry=lines, crs=crs)


def like_osmnx(crs):
    graph = nx.MultiDiGraph(crs=crs)
    for name, point in town(crs).set_index("id").geometry.items():
        graph.add_node(name, x=point.x, y=point.y)
    graph.add_edges_from(roads(crs)[["u", "v"]].values, length=100)
    return graph


def command(*arguments):
    line = [sys.executable, "-m", "secdom", "solve", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize("kind", ["geojson", "graphml"])
def test_geopandas_reads_back_what_the_command_writes(crs, kind, tmp_path):
    masts, source, plan = town(crs), tmp_path / f"town.{kind}", tmp_path / "plan.geojson"
    if kind == "geojson":
        masts.to_file(source)
    else:
        nx.write_graphml(like_osmnx(crs), source)
    asked = source, "--radius=120", "--threads=1", *["--length=length"] * (kind == "graphml")
    plan.write_text(command(*asked, "--format=geojson"), encoding="utf-8")
    back, guards = gpd.read_file(plan), json.loads(command(*asked, "--format=json"))["guards"]
    assert (back.crs, list(back["vertex"])) == (masts.crs, NAMES)
    assert back.geom_equals_exact(masts, 1e-8).all()
    assert list(back["vertex"][back["guards"] == 1]) == guards
    assert set(back["defender"].dropna()) <= set(guards)
    rows = list(csv.DictReader(io.StringIO(command(*asked, "--format=vertices"))))
    # A spreadsheet would take one for a formula.
    inert = [f"'{name}" if name == "=1+1" else name for name in NAMES]
    assert [row["vertex"] for row in rows] == inert
    assert [int(row["guards"]) for row in rows] == list(back["guards"])


@pytest.mark.parametrize("crs", SYSTEMS)
def test_a_result_has_the_rows_of_the_command(crs, tmp_path):
    masts, source = town(crs), tmp_path / "town.geojson"
    masts.to_file(source)
    asked = source, "--radius=120", "--cost-attribute=rent", "--threads=1", "--format=geojson"
    written = gpd.GeoDataFrame.from_features(json.loads(command(*asked)), crs).set_index("vertex")
    for graph in source, masts.set_index("id"):
        result = secdom.solve(graph, radius=120, costs="rent", threads=1)
        frame = pickle.loads(pickle.dumps(result)).to_geodataframe()
        assert frame.crs == masts.crs
        assert list(result.to_frame()) == list(written.drop(columns="geometry"))
        features = gpd.GeoDataFrame.from_features(result, crs).set_index("vertex")
        for it in frame, features:
            assert it.geom_equals_exact(written, 1e-8).all()
            tables = (
                each[list(result.to_frame())].fillna({"defender": ""}) for each in (it, written)
            )
            pd.testing.assert_frame_equal(*tables, check_dtype=False)


@pytest.mark.parametrize("crs", SYSTEMS)
def test_streets_keep_their_nodes_and_places(crs):
    masts, lines = town(crs).set_index("id"), roads(crs)
    graphs = [(like_osmnx(crs), "length"), (lines, None), (lines.assign(m=100), "m")]
    for graph, length in graphs:
        result = secdom.solve(graph, radius=120, length=length)
        frame = result.to_geodataframe().loc[NAMES]
        assert (result.size, result.to_dict()["edges"], frame.crs) == (4, 12, masts.crs)
        assert frame.geom_equals_exact(masts, 0).all()


@pytest.mark.parametrize("crs", SYSTEMS)
def test_lines_without_columns_of_ends_meet_where_they_touch(crs):
    lines = roads(crs)
    whole = gpd.GeoSeries([MultiLineString(list(lines.geometry))], crs=crs)
    for graph in lines.geometry, lines[["kind", "geometry"]], whole:
        assert secdom.solve(graph).size == 4
        assert secdom.solve(graph, "domination", budget=1).radius == pytest.approx(214, abs=1)
    measured = lines[["geometry"]].assign(m=3)
    assert secdom.solve(measured, "domination", length="m", budget=1).radius == 6


def test_a_doubt_about_geometry_bars_only_a_radius():
    lines = roads("EPSG:4326")
    for frame, cause in [
        (lines.set_geometry(list(lines.geometry.sample(frac=1, random_state=1))), "do not match"),
        (lines.set_geometry([None, *lines.geometry[1:]]), "row 0 has None"),
        (lines.set_crs(None, allow_override=True), "either order"),
    ]:
        assert secdom.solve(frame).size == 4
        with pytest.raises(ValueError, match=cause):
            secdom.solve(frame, radius=120)


def test_the_crs_says_whether_points_are_degrees():
    masts = town("EPSG:4326").geometry
    pairs = masts.get_coordinates()

    def least(points, **options):
        return secdom.solve(secdom.read(points, points=True, **options), budget=8).radius

    in_metres = least(masts), least(pairs.values, crs="EPSG:4326"), least(masts.to_crs(4269))
    in_metres += least(pairs.set_axis(["lon", "lat"], axis=1)[["lat", "lon"]]), least(pairs)
    assert in_metres == pytest.approx([103.2] * 5, abs=0.1)
    in_units = least(masts.set_crs(3857, allow_override=True)), least(pairs, crs="planar")
    assert in_units == pytest.approx([0.001] * 2, abs=1e-8)
    with pytest.raises(ValueError, match="latitude past 90"):
        least(masts.to_crs(32613).set_crs(4326, allow_override=True))


def test_a_frame_is_indexed_by_the_graphs_own_nodes():
    graph = nx.grid_2d_graph(2, 3)
    result = secdom.solve(graph, "weak-roman", sites=[(0, 1), (1, 1)], costs={(0, 1): 1, (1, 1): 2})
    frame = result.to_frame()
    assert (list(frame.index), list(frame)) == (list(graph), ["guards", "cost", "defender"])
    assert frame["guards"].sum() == result.size
    assert frame["cost"].dropna().to_dict() == {(0, 1): 1, (1, 1): 2}
    assert frame["defender"].dropna().to_dict() == result.plan
    large = secdom.solve([(2**60 + 1, 0)], forbid=[0]).to_frame()
    assert large["defender"][0] == 2**60 + 1
    assert not hasattr(result, "__geo_interface__")
    with pytest.raises(ValueError, match="no coordinates"):
        result.to_geodataframe()
    with pytest.raises(ValueError, match="no plan"):
        secdom.solve(graph, budget=0).to_frame()


@pytest.mark.parametrize("crs", SYSTEMS)
def test_a_graph_from_osmnx_is_drawn_as_its_file_is(crs, tmp_path):
    graph, file = like_osmnx(crs), tmp_path / "town.graphml"
    nx.write_graphml(graph, file)
    asked = {"guards": NAMES[::2], "radius": 120, "length": "length"}
    assert secdom.verify(graph, **asked).svg() == secdom.verify(file, **asked).svg()


def test_pos_places_the_nodes_with_y_upwards():
    graph, pos = nx.path_graph(3), {0: (0, 0), 1: (1, 2), 2: (3, 1)}
    verdict = secdom.verify(graph, [0, 1])
    nx.set_node_attributes(graph, pos, "pos")
    assert verdict.svg() != verdict.svg(pos=pos) == secdom.verify(graph, [0, 1]).svg()
    grid = secdom.solve(nx.grid_2d_graph(2, 3))
    assert grid.svg() == grid.svg(pos={(y, x): (x, -y) for y in range(2) for x in range(3)})
    with pytest.raises(ValueError, match="for the node 2"):
        verdict.svg(pos={0: (0, 0), 1: (1, 2)})


def test_no_other_package_is_imported_unasked():
    solve = "secdom.solve([(0, 0), (3, 4)], points=True, budget=1).__geo_interface__"
    check = "assert not {'numpy', 'pandas', 'geopandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", f"import secdom, sys; {solve}; {check}"], check=True)
