"""Sweeps and pieces on a local cluster."""

import _thread
import logging
import os
import signal
import threading

import numpy as np
import pytest
from distributed import Client, Event, LocalCluster, WorkerPlugin

import vroots
import vroots.dask

WAVES = ([lambda x, y: np.sin(10 * x - y / 10) + y, lambda x, y: np.cos(10 * y - x / 10) - x], -1, 1)


@pytest.fixture(scope="module")
def client():
    """Workers in processes of their own, so that one can be stopped."""
    quiet = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with LocalCluster(n_workers=2, threads_per_worker=1, **quiet) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def before_each_piece(client):
    """Makes every worker, also a restarted one, call a function with the job and the piece's index."""

    class Intercept(WorkerPlugin):
        name = "intercept"

        def __init__(self, hook):
            self.hook = hook

        def setup(self, worker):
            self.original = vroots.dask._Job.solve
            vroots.dask._Job.solve = lambda job, index: self.hook(job, index) or self.original(job, index)

        def teardown(self, worker):
            vroots.dask._Job.solve = self.original

    yield lambda hook: client.register_plugin(Intercept(hook))
    client.wait_for_workers(2)
    client.unregister_worker_plugin("intercept")


def assert_same_roots(result, expected):
    assert (result.complete, result.statuses) == (True, expected.statuses)
    np.testing.assert_allclose(result.points, expected.points, rtol=0, atol=1e-14)


def assert_covers(result, points):
    for point in points:
        assert (
            ((result.boxes[..., 0] <= point + 1e-14) & (point - 1e-14 <= result.boxes[..., 1])).all(1).any()
        )


@pytest.mark.parametrize("pieces", [None, 1, 7])
def test_pieces_give_the_answer_of_one_machine(client, pieces):
    result, expected = (
        vroots.dask.solve(client, *WAVES, pieces=pieces, digits=30),
        vroots.solve(*WAVES, digits=30),
    )
    assert_same_roots(result, expected)
    assert [root.point for root in result.precise] == [root.point for root in expected.precise]


def test_the_solver_keeps_multiplicities_and_members_across_pieces(client):
    result = vroots.dask.solve(client, "(x^50 - 2*(10*x - 1)^2) * (x - 0.5)^2", 0, 1, pieces=3, digits=10)
    assert (result.multiplicities, result.at_least, result.at_most) == ((None, 2), (2, None), (2, None))
    assert [len(members) for members in result.members] == [2, 0]


def test_a_root_on_a_cut_appears_once(client, before_each_piece):
    def fail_the_second(job, index):
        if index == 1 and job.options.max_precision:
            raise OSError("this piece only shows where the cut is")

    before_each_piece(fail_the_second)
    with pytest.warns(vroots.UnprovedWarning):
        cut = vroots.dask.solve(client, "1", 0, 1, pieces=2, max_precision=53).boxes[0, 0, 0]
    result = vroots.dask.solve(client, lambda x: np.sin(x - cut), 0, 1, pieces=2)
    assert 0 < cut < 1
    assert (result.statuses, result.points.tolist()) == (("unique",), [[cut]])


def test_a_sweep_keeps_its_order(client):
    systems = [(lambda x, k=k: x**2 - k**2, -3, 10) for k in range(1, 7)]
    found = [result.points.ravel().tolist() for result in vroots.dask.sweep(client, systems)]
    assert found == [[-1, 1], [-2, 2], [-3, 3], [4], [5], [6]]
    assert vroots.dask.sweep(client, []) == []


def test_a_deep_expression_reaches_the_workers(client):
    result = vroots.dask.solve(client, lambda x: sum(x for _ in range(20_000)) - 5000, 0, 1, pieces=2)
    assert result.points.tolist() == [[0.25]]


def test_bad_input_is_refused_by_the_client(client):
    with pytest.raises(vroots.TraceError, match="system 2: equation 1"):
        vroots.dask.sweep(client, [("x", 0, 1), (lambda x: max(x, 0), 0, 1)])
    with pytest.raises(ValueError, match="digits"):
        vroots.dask.solve(client, "x", 0, 1, digits=0)
    with pytest.raises(ValueError, match="pieces"):
        vroots.dask.solve(client, "x", 0, 1, pieces=0)


def test_a_worker_stopped_in_mid_run_loses_nothing(client, before_each_piece, tmp_path):
    stopped = tmp_path / "stopped"

    def stop_this_worker_once(_, index):
        if index == 5 and not stopped.exists():
            stopped.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)

    before_each_piece(stop_this_worker_once)
    result = vroots.dask.solve(client, *WAVES, pieces=12)
    assert int(stopped.read_text()) not in client.run(os.getpid).values()
    assert_same_roots(result, vroots.solve(*WAVES))


def test_a_piece_that_fails_for_good_is_pending(client, before_each_piece):
    def fail_the_third(_, index):
        if index == 2:
            raise MemoryError("no room")

    before_each_piece(fail_the_third)
    with pytest.warns(vroots.UnprovedWarning, match="1 of 4 pieces failed.*piece 3: MemoryError: no room"):
        result = vroots.dask.solve(client, *WAVES, pieces=4)
    assert (result.complete, result.stop, result.statuses.count("pending")) == (False, "missing piece", 1)
    assert result.proved.any()
    assert_covers(result, vroots.solve(*WAVES).points)


def test_a_worker_with_another_release_is_not_trusted(client, before_each_piece):
    before_each_piece(lambda job, _: setattr(job, "version", "0.0.0"))
    with pytest.warns(vroots.UnprovedWarning, match="1 of 1 systems failed.*client has 0.0.0"):
        (result,) = vroots.dask.sweep(client, [("x", -1, 1)])
    assert (result.statuses, result.boxes.tolist()) == (("pending",), [[[-1, 1]]])


def test_ctrl_c_gives_the_answer_so_far(client, before_each_piece):
    def hold_the_first(_, index):
        if index == 0:
            Event("held").set()
            Event("released").wait()

    before_each_piece(hold_the_first)
    held = Event("held")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=lambda: held.wait() and _thread.interrupt_main(), daemon=True).start()
    try:
        with pytest.raises(vroots.Interrupted) as caught:
            vroots.dask.solve(client, *WAVES, pieces=4)
    finally:
        Event("released").set()
        signal.signal(signal.SIGINT, handler)
    assert "pending" in caught.value.partial.statuses
    assert_covers(caught.value.partial, vroots.solve(*WAVES).points)


def test_a_part_outside_a_domain_is_told(client):
    assert vroots.dask.solve(client, "sqrt(x) = 1", -1, 4, pieces=3).undefined
    results = vroots.dask.sweep(client, [("sqrt(x) = 1", a, 4) for a in (-1, 0)])
    assert [result.undefined for result in results] == [True, False]


def test_complex_unknowns_parameters_and_surplus_equations(client):
    unity = vroots.dask.solve(client, lambda z: z**4 - 1, -2 - 2j, 2 + 2j, pieces=4)
    assert set(unity.complex_points[:, 0]) == {1, -1, 1j, -1j}
    family = vroots.dask.solve(client, "x^2 = p", 0, 4, parameters={"p": (4, 9)}, resolution=0.05, pieces=4)
    assert [branch.ranges["x"] for branch in family.branches] == [pytest.approx((2, 3), abs=0.05)]
    (swept,) = vroots.dask.sweep(client, [("x^2 = p", 0, 4)], parameters={"p": (4, 9)})
    assert (swept.parameters, set(swept.free)) == (("p",), {("p",)})
    surplus = vroots.dask.solve(client, ["x^2 = 1", "x^3 = 1"], -2, 2, pieces=4)
    assert (surplus.points.tolist(), surplus.statuses) == ([[1]], ("unique",))


def test_a_sweep_goes_in_batches_and_a_failure_takes_only_its_system(client, before_each_piece, monkeypatch):
    def fail_one(job, _):
        if job.system.box.variables == ("bad",):
            raise MemoryError("no room")

    before_each_piece(fail_one)
    systems = [(lambda x, k: x - k, 0, 200, (k,)) for k in range(1, 161)]
    systems[41] = ("bad = 42", 0, 200)
    sent, original = [], client.map
    monkeypatch.setattr(
        client,
        "map",
        lambda f, jobs, *rest, **more: sent.append(len(jobs)) or original(f, jobs, *rest, **more),
    )
    with pytest.warns(vroots.UnprovedWarning, match="1 of 160 systems failed.*system 42: MemoryError"):
        results = vroots.dask.sweep(client, systems)
    assert sent == [16, 10]
    assert [result.points.item() for result in results if result.complete] == [
        k for k in range(1, 161) if k != 42
    ]
    assert results[41].statuses == ("pending",)


def test_args_and_files(client, tmp_path):
    assert vroots.dask.solve(client, lambda v, c: v - c, [0, 0], [3, 3], args=([1, 2],)).points.tolist() == [
        [1, 2]
    ]
    (tmp_path / "square.eqs").write_text("x in [0, 3]; x^2 = 4")
    assert vroots.dask.solve(client, tmp_path / "square.eqs").points.tolist() == [[2]]
