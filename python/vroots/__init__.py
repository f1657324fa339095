"""Finds all roots of equations in a box, and proves the answer.

>>> import numpy as np, vroots
>>> result = vroots.solve(lambda x: np.cos(x) - x, 0, 1)
>>> result.points, result.statuses
(array([[0.73908513]]), ('unique',))
"""

from . import _processor  # noqa: F401  (It must come before the native module.)

# isort: split
from . import yroots
from ._check import Check, Doubt, check
from ._errors import TraceError, UnprovedWarning
from ._float import FloatSolution, solve_float
from ._native import VERSION as __version__
from ._native import NotProvedError
from ._polynomial import ChebyshevTensor, PowerTensor
from ._root import Root
from ._solution import Branch, Interrupted, PreciseRoot, Solution, Status
from ._solve import polish, solve, solve_file
from ._sweep import sweep
from ._validate import Finding, Validation, Verdict, validate

__all__ = [
    "Branch",
    "ChebyshevTensor",
    "Check",
    "Doubt",
    "Finding",
    "FloatSolution",
    "Interrupted",
    "NotProvedError",
    "PowerTensor",
    "PreciseRoot",
    "Root",
    "Solution",
    "Status",
    "TraceError",
    "UnprovedWarning",
    "Validation",
    "Verdict",
    "__version__",
    "check",
    "polish",
    "solve",
    "solve_file",
    "solve_float",
    "sweep",
    "validate",
    "yroots",
]
