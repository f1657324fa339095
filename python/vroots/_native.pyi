from collections.abc import Callable, Sequence
from typing import Self, TypedDict, final, type_check_only

from ._options import Options
from ._tape import Program

__all__ = ["VERSION", "NotProvedError", "Problem", "Solution", "formula_variables", "solve_functions"]

VERSION: str

class NotProvedError(ArithmeticError): ...

@type_check_only
class FloatAnswer(TypedDict):
    json: str
    csv: str
    table: str
    unresolved: list[list[list[float]]]

@type_check_only
class Report(TypedDict):
    json: str
    table: str
    has_faults: bool

def formula_variables(text: str) -> list[str]: ...
def solve_functions(
    variables: Sequence[str],
    sides: Sequence[Sequence[float]],
    sample: Callable[[int, list[list[float]]], list[float]],
    options: Options,
) -> FloatAnswer: ...

@final
class Problem:
    def __new__(
        cls,
        variables: Sequence[str],
        sides: Sequence[tuple[Program, Program]],
        imaginary_sides: dict[str, tuple[Program, Program]],
        parameters: Sequence[str],
        equations: Sequence[Program],
    ) -> Self: ...
    def domain(self) -> list[list[float]]: ...
    def residuals(self, points: Sequence[Sequence[float]]) -> list[list[float]]: ...
    def solve(self, options: Options) -> tuple[Solution, BaseException | None]: ...
    def solve_piece(self, options: Options, index: int, count: int) -> Solution: ...
    def merge(
        self, options: Options, pieces: Sequence[Solution | None]
    ) -> tuple[Solution, BaseException | None]: ...
    def solve_float(self, options: Options) -> FloatAnswer: ...
    def validate(
        self,
        options: Options,
        listed: tuple[list[list[float]], list[list[list[float]]] | None] | str | None,
        tolerance: float | None,
    ) -> Report: ...
    def check(self, options: Options, solution: Solution) -> tuple[Report, Solution]: ...
    def polish(
        self, options: Options, start: Sequence[float], digits: int
    ) -> tuple[list[str], list[list[str]]]: ...

@final
class Solution:
    def __new__(cls, json: str) -> Self: ...
    def to_json(self) -> str: ...
    def to_csv(self) -> str: ...
    def to_table(self) -> str: ...
    def parameters(self) -> list[str]: ...
    def missing_equations(self) -> int: ...
    def free(self) -> list[list[int]]: ...
    def branches(self) -> list[tuple[list[list[float]], list[int]]]: ...
