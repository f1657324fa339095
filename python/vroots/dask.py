"""The verified solver on a Dask cluster: many systems at once, or one box in pieces."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._bounds import Bounds, Parameters
from ._errors import TraceError, UnprovedWarning
from ._options import Options, check_count
from ._solution import Solution, finished, interrupted
from ._system import Equations, System, Variables

try:
    from distributed import Client, as_completed
except ImportError as error:
    raise ImportError("vroots.dask needs Dask: pip install 'dask[distributed]'") from error

__all__ = ["solve", "sweep"]

_RETRIES = 2
"""For a task that raises. Dask itself runs a task again whose worker is lost."""

_PIECES_PER_THREAD = 8
"""Pieces differ much in cost, so a thread needs several to stay busy."""

_MOST_PIECES = 1_000_000


def solve(
    client: Client,
    equations: Equations,
    a: Bounds,
    b: Bounds,
    *,
    pieces: int | None = None,
    variables: Variables = None,
    parameters: Parameters = None,
    resolution: float | None = None,
    digits: int | None = None,
    threads: int = 1,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
) -> Solution:
    """Like `vroots.solve`, with the box cut into `pieces` that the cluster solves.

    The guarantee is the same: a root on a cut appears once, and a piece that fails for good comes
    back `pending`, with an `UnprovedWarning`. `threads`, `timeout` and `max_boxes` hold for each piece.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision, resolution)
    if pieces is None:
        pieces = _PIECES_PER_THREAD * max(1, sum(client.nthreads().values()))
    check_count("pieces", pieces, 1, _MOST_PIECES)
    system = System(equations, a, b, variables, parameters)
    problem = system.build()
    _unsolved(problem, options)  # Refuses bad options here, rather than on every worker.
    answers: list[_native.Solution | None] = [None] * pieces
    try:
        # A job that is a task's result is sent once and, unlike scattered data, outlives its worker.
        job = client.submit(_identity, _Job(system, options, pieces), pure=False)
        _run(client, [job] * pieces, range(pieces), answers, "piece")
    except KeyboardInterrupt:
        raise interrupted(finished(problem.merge(options, answers), system)) from None
    return finished(problem.merge(options, answers), system)


def sweep(
    client: Client,
    systems: Iterable[tuple[Equations, Bounds, Bounds]],
    *,
    variables: Variables = None,
    parameters: Parameters = None,
    resolution: float | None = None,
    digits: int | None = None,
    threads: int = 1,
    timeout: float | None = None,
    max_boxes: int | None = None,
    max_precision: int | None = None,
) -> list[Solution]:
    """Solves each `(equations, a, b)` on the cluster, and returns the answers in the same order.

    A system that fails for good comes back as one `pending` box, with an `UnprovedWarning`.
    The options are those of `vroots.solve`, and hold for each system.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision, resolution)
    prepared, unsolved = [], []
    for number, given in enumerate(systems, 1):
        try:
            equations, a, b = given
            prepared.append(System(equations, a, b, variables, parameters))
            unsolved.append(_unsolved(prepared[-1].build(), options))
        except (ValueError, TraceError) as error:
            raise type(error)(f"system {number}: {error}") from error
    answers: list[_native.Solution | None] = [None] * len(prepared)
    _run(client, [_Job(system, options, 1) for system in prepared], [0] * len(prepared), answers, "system")
    return [
        Solution(answer or pending, system)
        for answer, pending, system in zip(answers, unsolved, prepared, strict=True)
    ]


def _unsolved(problem: _native.Problem, options: Options) -> _native.Solution:
    """The whole box, pending."""
    answer, interruption = problem.merge(options, [None])
    if interruption is not None:
        raise interruption
    return answer


class _Job:
    """What a worker needs. Dask would look inside a tuple or a dataclass, step by step."""

    def __init__(self, system: System, options: Options, pieces: int) -> None:
        self.system, self.options, self.pieces = system, options, pieces
        self.version = _native.VERSION

    def solve(self, index: int) -> _native.Solution:
        # Another release may cut the box elsewhere, and so leave a gap between the pieces.
        if self.version != _native.VERSION:
            raise RuntimeError(f"the worker has vroots {_native.VERSION}, but the client has {self.version}")
        return self.system.build().solve_piece(self.options, index, self.pieces)


def _solve_piece(job: _Job, index: int) -> _native.Solution:
    return job.solve(index)


def _identity(job: _Job) -> _Job:
    return job


def _run(
    client: Client,
    jobs: Sequence[Any],
    indices: Sequence[int],
    answers: list[_native.Solution | None],
    noun: str,
) -> None:
    """Fills in the answers as they come, so that Ctrl-C loses none that has arrived."""
    futures = client.map(_solve_piece, jobs, indices, pure=False, retries=_RETRIES)
    positions = {future.key: i for i, future in enumerate(futures)}
    failures = []
    try:
        for future in as_completed(futures):
            try:
                answers[positions[future.key]] = future.result()
            except Exception as error:
                failures.append(f"{noun} {positions[future.key] + 1}: {type(error).__name__}: {error}")
    finally:
        for future in futures:
            future.release()
    if failures:
        message = f"{len(failures)} of {len(futures)} {noun}s failed, and are left pending; {failures[0]}"
        warnings.warn(message, UnprovedWarning, stacklevel=3)
