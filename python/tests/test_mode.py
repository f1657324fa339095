"""A process whose floating-point mode is not the default."""

import ctypes
import ctypes.util
import math
import platform
from contextlib import contextmanager

import pytest

import vroots

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="the constants are those of x86-64")

TO_NEAREST = 0
ROUNDINGS = {"downward": 0x400, "upward": 0x800, "toward zero": 0xC00}
CALLS = {
    "formula": lambda: vroots.solve("x = 1e-310", -1, 1),
    "callable": lambda: vroots.solve(lambda x: x - 1e-310, -1, 1),
    "polish": lambda: vroots.polish("x = 1e-310", 0.5, 20),
    "validate": lambda: vroots.validate("x = 1e-310", -1, 1, [[1e-310]]),
    "float": lambda: vroots.solve_float(lambda x: math.sin(x), -1, 1),
}


@contextmanager
def rounding(mode):
    fesetround = ctypes.CDLL(ctypes.util.find_library("m")).fesetround
    assert fesetround(mode) == 0
    try:
        yield
    finally:
        fesetround(TO_NEAREST)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("direction", ROUNDINGS)
def test_another_rounding_mode_is_refused(call, direction):
    message = f"rounding {direction}.*fesetround"
    with pytest.raises(FloatingPointError, match=message), rounding(ROUNDINGS[direction]):
        CALLS[call]()
    assert CALLS["formula"]().points.tolist() == [[1e-310]]
