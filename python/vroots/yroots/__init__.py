"""The interface of YRoots, on the verified solver: write `from vroots import yroots as yr`."""

from .Combined_Solver import solve
from .polynomial import MultiCheb, MultiPower

__all__ = ["MultiCheb", "MultiPower", "solve"]
