"""Ctrl-C, the GIL and forked processes."""

import multiprocessing
import signal
import sys
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest

import vroots

ENDLESS = (["sin(1000*x*y) = z", "sin(1000*y*z) = x", "sin(1000*z*x) = y"], -1, 1)


@contextmanager
def ctrl_c_during(call):
    """Presses Ctrl-C once the main thread is inside the native method `call`.

    With so long a switch interval, the other thread runs only if that method releases the GIL.
    """
    entered = threading.Event()

    def watch(_frame, event, function):
        if event == "c_call" and function.__qualname__ == call:
            entered.set()

    def press():
        entered.wait()
        time.sleep(0.1)
        signal.raise_signal(signal.SIGINT)

    # A process started in the background ignores the signal.
    handler, interval = signal.signal(signal.SIGINT, signal.default_int_handler), sys.getswitchinterval()
    threading.Thread(target=press, daemon=True).start()
    sys.setswitchinterval(1000)
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, handler)


def test_ctrl_c_stops_a_solve_and_keeps_the_guarantee():
    with pytest.raises(vroots.Interrupted) as caught, ctrl_c_during("Problem.solve"):
        vroots.solve(*ENDLESS, threads=1)
    partial = caught.value.partial
    assert (partial.complete, partial.stop) == (False, "cancelled")
    assert "pending" in partial.statuses
    holds_the_root_at_zero = ((partial.boxes[..., 0] <= 0) & (partial.boxes[..., 1] >= 0)).all(axis=1)
    assert holds_the_root_at_zero.any()


def test_ctrl_c_stops_polishing():
    with pytest.raises(KeyboardInterrupt), ctrl_c_during("Problem.polish"):
        vroots.polish(lambda x: sum(np.sin(x / k) for k in range(1, 50)) - 1, 0.2, 1_000_000)


def count_roots():
    return len(vroots.solve(["sin(30*x*y) = y", "cos(30*y) = x"], -1, 1))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_solve_after_its_parent():
    expected = count_roots()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(count_roots) == expected
