"""YRoots' polynomial classes, at the path that they have there."""

from .._multi import MultiCheb, MultiPower

__all__ = ["MultiCheb", "MultiPower"]
