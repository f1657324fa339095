"""The verified solver on a Dask cluster: many systems at once, or one box in pieces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._bounds import Bounds, Parameters
from ._errors import TraceError, UnprovedWarning, warn
from ._given import Equations, Given
from ._names import Variables
from ._options import Options, check_count
from ._plain import prepare_plain
from ._progress import Bar
from ._solution import Solution, finished, interrupted
from ._system import FileSystem, System, prepare, prepare_any

try:
    from distributed import Client, as_completed
except ImportError as error:
    raise ImportError("vroots.dask needs Dask: pip install 'dask[distributed]'") from error

__all__ = ["solve", "sweep"]

_RETRIES = 2
"""For a task that raises. Dask itself runs a task again whose worker is lost."""

_TASKS_PER_THREAD = 8
"""Tasks differ much in cost, so a thread needs several to stay busy. Each costs Dask some milliseconds."""

_MOST_PIECES = 1_000_000


def solve(
    client: Client,
    equations: Equations,
    a: Bounds = None,
    b: Bounds = None,
    *,
    args: Any = (),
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
        pieces = _tasks(client)
    check_count("pieces", pieces, 1, _MOST_PIECES)
    system, problem = prepare_any(equations, a, b, variables, parameters, args)
    _unsolved(problem, options)  # Refuses bad options here, rather than on every worker.
    answers: list[_native.Solution | None] = [None] * pieces
    try:
        # A job that is a task's result is sent once and, unlike scattered data, outlives its worker.
        job = client.submit(_identity, _Job(system, options, pieces), pure=False)
        tasks = [([i], [job], i) for i in range(pieces)]
        _warn_of(_run(client, tasks, answers), pieces, "piece")
    except KeyboardInterrupt:
        raise interrupted(finished(problem.merge(options, answers), system)) from None
    return finished(problem.merge(options, answers), system)


def sweep(
    client: Client,
    systems: Iterable[tuple[Equations, Bounds, Bounds] | tuple[Equations, Bounds, Bounds, Any]],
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
    """Solves each `(equations, a, b)` or `(equations, a, b, args)`, and returns the answers in order.

    A system that fails for good comes back as one `pending` box, with an `UnprovedWarning`.
    The options are those of `vroots.solve`, and hold for each system.
    """
    options = Options(digits, threads, timeout, max_boxes, max_precision, resolution)
    jobs: list[_Job] = []
    for number, given in enumerate(systems, 1):
        try:
            equations, a, b, args = (*given, ()) if len(given := tuple(given)) == 3 else given
            plain = prepare_plain(equations, a, b, args) if variables is None and parameters is None else None
            system, problem = plain or prepare(Given(equations, a, b, variables, parameters, args))
            if not jobs:
                _unsolved(problem, options)  # Refuses bad options here, rather than on every worker.
        except (ValueError, TraceError) as error:
            raise type(error)(f"system {number}: {error}") from error
        jobs.append(_Job(system, options, 1))
    answers: list[_native.Solution | None] = [None] * len(jobs)
    # Neighbours tend to cost alike, so each batch takes from all over.
    step = min(len(jobs), _tasks(client))
    failures = _run(client, [(range(i, len(jobs), step), jobs[i::step], 0) for i in range(step)], answers)
    if failures and step < len(jobs):
        # One system must not take its whole batch with it.
        failures = _run(
            client, [([i], [jobs[i]], 0) for i, own in enumerate(answers) if own is None], answers
        )
    _warn_of(failures, len(jobs), "system")
    return [
        Solution(_unsolved(job.system.build(), options) if answer is None else answer, job.system)
        for answer, job in zip(answers, jobs, strict=True)
    ]


def _tasks(client: Client) -> int:
    return _TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))


def _unsolved(problem: _native.Problem, options: Options) -> _native.Solution:
    """The whole box, pending."""
    answer, interruption = problem.merge(options, [None])
    if interruption is not None:
        raise interruption
    return answer


class _Job:
    """What a worker needs. Dask would look inside a tuple or a dataclass, step by step."""

    def __init__(self, system: System | FileSystem, options: Options, pieces: int) -> None:
        self.system, self.options, self.pieces = system, options, pieces
        self.version = _native.VERSION

    def solve(self, index: int) -> _native.Solution:
        # Another release may cut the box elsewhere, and so leave a gap between the pieces.
        if self.version != _native.VERSION:
            raise RuntimeError(f"the worker has vroots {_native.VERSION}, but the client has {self.version}")
        problem = self.system.build()
        if self.pieces > 1:
            return problem.solve_piece(self.options, index, self.pieces)
        answer, interruption = problem.solve(self.options, Bar(False))
        if interruption is not None:
            raise interruption
        return answer


def _solve_pieces(jobs: Sequence[_Job], index: int) -> list[_native.Solution]:
    return [job.solve(index) for job in jobs]


def _identity(job: _Job) -> _Job:
    return job


def _run(
    client: Client,
    tasks: Sequence[tuple[Sequence[int], Sequence[Any], int]],
    answers: list[_native.Solution | None],
) -> dict[int, Exception]:
    """Fills in the answers as they come, so that Ctrl-C loses none that has arrived.

    A task is the places of its answers, its jobs, and which piece of them to solve.
    Returns the error of each that failed, by its first place.
    """
    jobs, indices = [own for _, own, _ in tasks], [index for _, _, index in tasks]
    futures = client.map(_solve_pieces, jobs, indices, pure=False, retries=_RETRIES)
    places = {future.key: task[0] for future, task in zip(futures, tasks, strict=True)}
    failures = {}
    try:
        for future in as_completed(futures):
            try:
                for place, answer in zip(places[future.key], future.result(), strict=True):
                    answers[place] = answer
            except Exception as error:
                failures[places[future.key][0]] = error
    finally:
        for future in futures:
            future.release()
    return failures


def _warn_of(failures: dict[int, Exception], total: int, noun: str) -> None:
    if failures:
        place, error = min(failures.items())
        first = f"{noun} {place + 1}: {type(error).__name__}: {error}"
        warn(f"{len(failures)} of {total} {noun}s failed, and are left pending; {first}", UnprovedWarning)
