"""Results, limits, callbacks, signals, threads and processes."""

import io
import json
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from itertools import combinations, islice

import networkx as nx
import pytest
import secdom
from tqdm import tqdm

ENDLESS = "grid:40"


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "secdom", *arguments], capture_output=True, text=True
    )


@pytest.mark.parametrize(
    "problem",
    [
        "secure",
        "secure-connected",
        "domination",
        "connected",
        "weak-roman",
        "total",
        "secure-total",
    ],
)
def test_a_result_has_the_fields_of_the_commands_report(problem):
    report = json.loads(command("solve", "gp:5,2", "--problem", problem, "--format", "json").stdout)
    result = secdom.solve(nx.petersen_graph(), problem)
    same = ["problem", "status", "size", "lower_bound", "vertices", "edges"]
    assert [result.to_dict()[key] for key in same] == [report[key] for key in same]
    assert secdom.verify(nx.petersen_graph(), result.guards, problem)


def test_the_command_keeps_its_exit_status():
    assert command("verify", "path:5", "--guards", "2,4").returncode == 1
    assert command("solve", "--no-such-flag").returncode == 2
    assert command("--version").stdout == f"secdom {secdom.__version__}\n"


def test_a_result_survives_pickling_with_its_plan_and_picture():
    graph = nx.grid_2d_graph(4, 4)
    result = secdom.solve(graph, require=[(0, 0)])
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.plan, copy._repr_svg_()) == (result, result.plan, result.svg())
    assert set(copy.plan) == set(graph) - set(copy.guards)
    assert all(graph.has_edge(*move) for move in copy.plan.items())
    assert "7 guards, optimal" in copy.svg()


def test_reasons_name_the_callers_nodes():
    path = nx.path_graph("abc")
    assert "no guard watches c" in secdom.verify(path, ["a"]).reason
    assert "vertex a is both" in secdom.solve(path, require=["a"], forbid=["a"]).reason
    assert "no path joins a and b" in str(secdom.solve(nx.empty_graph("ab"), "connected"))


def test_minimum_sets_are_those_of_brute_force():
    graph = nx.petersen_graph()
    valid = {it for it in combinations(graph, 4) if secdom.verify(graph, it)}
    assert sorted(map(tuple, secdom.minimum_sets(graph))) == sorted(valid)
    assert secdom.count(graph) == len(valid)


def test_minimum_sets_are_lazy():
    triangles = nx.disjoint_union_all([nx.complete_graph(3)] * 30)
    assert len(list(islice(secdom.minimum_sets(triangles), 500))) == 500
    assert secdom.count(triangles) == 3**30


def test_limits_leave_an_interval_and_never_a_partial_count():
    result = secdom.solve(ENDLESS, node_limit=200)
    assert (result.status, result.stopped) == ("feasible", "node-limit")
    assert result.lower_bound < result.size and secdom.verify(ENDLESS, result.guards)
    for partial in (
        secdom.count,
        lambda *given, **limit: list(secdom.minimum_sets(*given, **limit)),
    ):
        with pytest.raises(secdom.LimitReached):
            partial(ENDLESS, time_limit=0.05)


def test_progress_drives_tqdm_and_an_exception_in_it_ends_the_run():
    screen, threads = io.StringIO(), set()
    with tqdm(file=screen) as bar:
        secdom.solve("grid:4", progress=lambda progress: bar.set_postfix_str(str(progress)))
        secdom.solve_many(["grid:3"] * 5, progress=bar.update)
    assert "best 7, bound 7" in screen.getvalue() and bar.n == 5

    def fail(progress):
        threads.add(threading.current_thread())
        raise EOFError(progress.size)

    with pytest.raises(EOFError):
        secdom.solve(ENDLESS, progress=fail)
    assert threads == {threading.main_thread()}


@pytest.mark.parametrize("solve", [secdom.solve, secdom.count, lambda it: secdom.solve_many([it])])
def test_ctrl_c_from_another_thread_keeps_the_best_set(solve):
    # The timer runs only if the solver has let go of the GIL.
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(ENDLESS)
    assert caught.value.result.stopped == "cancelled"
    assert secdom.verify(ENDLESS, caught.value.result.guards)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_worker_solves_after_its_parent_has():
    assert secdom.solve("grid:7", threads=2).size == secdom.solve_many(["grid:7"] * 2)[1].size == 18
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(secdom.solve, ["grid:7", "torus:6"]).get(timeout=120)
    assert [result.size for result in results] == [18, 12]


def test_a_proof_is_the_commands_and_a_refusal_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="not total"):
        secdom.prove("grid:4", tmp_path / "p", "total")
    assert not list(tmp_path.iterdir())
    assert secdom.prove("grid:4", tmp_path / "p").lower_bound == 7
    assert (tmp_path / "p.opb").read_text() == command("export", "grid:4", "--format", "opb").stdout
    assert "conclusion BOUNDS 7" in (tmp_path / "p.pbp").read_text()
