"""Refuses a processor on which the native module would crash. It is imported before that module."""

from __future__ import annotations

import os
import platform
import sys

import numpy  # noqa: F401  (It has asked the processor.)

_NEEDED = ("AVX2", "FMA3")


def _missing_features() -> list[str]:
    # With one of these set, NumPy's table does not describe the processor.
    is_edited = any(os.environ.get(f"NPY_{verb}_CPU_FEATURES") for verb in ("DISABLE", "ENABLE"))
    if is_edited or platform.machine().lower() not in ("x86_64", "amd64"):
        return []
    core = sys.modules.get("numpy._core._multiarray_umath") or sys.modules.get("numpy.core._multiarray_umath")
    features = getattr(core, "__cpu_features__", {})
    return [name for name in _NEEDED if not features.get(name, True)]


if missing := _missing_features():
    raise ImportError(
        f"vroots needs a processor with AVX2 and FMA (x86-64-v3), and this one lacks {' and '.join(missing)}"
    )
