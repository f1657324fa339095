"""The equations and bounds as the user gave them, and how their functions take the unknowns."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

from . import _native, _sympy
from ._bounds import Bounds, Corner, Parameters, is_list, parameter_sides
from ._box import Box, box_between
from ._errors import InputError, Misfit, located
from ._function import Call, Function
from ._names import UnclearNames, Variables, given_names, unknowns
from ._polynomial import Tensor, series_name

_T = TypeVar("_T")

Equations: TypeAlias = Any
"""One equation or a list of them: strings, callables, SymPy expressions, tensors or `numpy.polynomial`s.
Strings and SymPy's relations may be inequalities."""

_LONGEST_GUESSED_VECTOR = 32

_WANTS_A_VECTOR = re.compile(
    r"'Term'|non-iterable Term|positional argument|traced value has no attribute|scalar|float64"
)
_NO_LENGTH = (
    "cannot tell how many unknowns the function takes: give the bounds as lists, "
    "or a list with one function for each equation"
)


class Given:
    def __init__(
        self,
        equations: Equations,
        a: Bounds,
        b: Bounds,
        variables: Variables,
        parameters: Parameters = None,
        args: Any = (),
    ) -> None:
        self.lower, self.upper = Corner(a, "lower"), Corner(b, "upper")
        self.parameters = parameter_sides(parameters)
        self.names = given_names(variables, self.parameters)
        self.count = self.lower.count or self.upper.count if self.names is None else len(self.names)
        """The number of unknowns, if it is given."""
        args = args if isinstance(args, tuple) else (args,)
        self.listed = [
            Function(own, args, self.parameters) if _is_function(own) else own
            for own in list_equations(equations)
        ]
        self.functions = [own for own in self.listed if type(own) is Function]
        if args and not self.functions:
            raise ValueError("`args` are for callables, and no equation is one")
        self.equations: list[Any] = []
        """Those of `listed` that are not inequalities."""
        self._used = _sympy.symbol_names(self.listed)
        for number, own in enumerate(self.listed, 1):
            if self._read(own, number):
                self.equations.append(own)
        if not self.equations:
            first = self.listed[0]
            shown = f"`{first}`" if isinstance(first, str) else f"SymPy's `{type(first).__name__}`"
            raise ValueError(
                f"equation 1: {shown} is only a condition on the roots, and there is no equation"
            )

    def _read(self, equation: Any, number: int) -> bool:
        """Notes the names in a string, and says whether this is an equation."""
        if not isinstance(equation, str):
            return not _sympy.is_inequality(equation)
        try:
            names, is_equation = _native.read_formula(equation)
        except ValueError as error:
            if self.names is not None:
                return True  # It is read again with those names, which gives the better message.
            raise ValueError(f"equation {number}: {error}") from None
        self._used.update(set(names) - ({"i"} if self.lower.is_complex or self.upper.is_complex else set()))
        return is_equation

    def box(self, length: int | None = None) -> Box:
        """With a `length`, the functions take a vector of so many unknowns."""
        names = self.names
        if names is None:
            names = unknowns(
                self.equations, self._used - set(self.parameters), self.parameters, self.count, length
            )
        return box_between(names, self.lower, self.upper, self.parameters)

    def fit(self, use: Callable[[Box, bool], _T]) -> _T:
        """Gives `use` a box, and whether the functions take a vector. It raises `Misfit` if they do not."""
        may_take_a_vector = bool(self.functions) and all(own.accepts(1) for own in self.functions)
        fault: Exception | None = None
        if not (may_take_a_vector and self._must_take_a_vector()):
            try:
                return use(self.box(), False)
            except Misfit as misfit:
                fault = misfit.cause
            except UnclearNames as error:
                fault = error
        wants_a_vector = fault is None or _WANTS_A_VECTOR.search(str(fault))
        if may_take_a_vector and (length := self.count or self._vector_length()):
            try:
                return use(self.box(length), True)
            except Misfit as misfit:
                fault = misfit.cause if wants_a_vector else fault
        elif may_take_a_vector and wants_a_vector:
            raise ValueError(f"equation {self.listed.index(self.functions[0]) + 1}: {_NO_LENGTH}") from fault
        assert fault is not None
        raise fault

    def _must_take_a_vector(self) -> bool:
        """The defaults of a lone function, as in `f(v, r=1)`, are not for further unknowns."""
        count, first = self.count or 1, self.functions[0]
        is_lone = len(self.equations) == 1 and first.least == 1 and not first.takes_any
        return count > 1 and (is_lone or not all(own.accepts(count) for own in self.functions))

    def call(self, function: Function, box: Box, is_vector: bool) -> Call:
        return Call(function, len(box.variables) - len(box.parameters), is_vector=is_vector)

    def check_values(self, call: Call, values: int) -> None:
        """Refuses several values where they may come of mistaking one unknown for all, or all for one."""
        if values > 1 and len(self.equations) > 1:
            raise InputError(
                "the function returned a sequence, so it must be the only equation; "
                "or give a list with one function for each equation"
            )
        if values > 1 and self.count is None and call.unknowns == 1:
            raise Misfit(ValueError(f"equation {self.listed.index(call.function) + 1}: {_NO_LENGTH}"))

    def _vector_length(self) -> int | None:
        """The one for which the functions run and the system is square. Some run with any."""
        lengths = range(len(self.equations), _LONGEST_GUESSED_VECTOR + 1)
        length = next(filter(self._is_square_with, lengths), None)
        return None if length is None or self._is_square_with(length + 1) else length

    def _is_square_with(self, length: int) -> bool:
        try:
            box = self.box(length)
        except UnclearNames:
            return False
        for point in box.probes():
            results = [self.call(own, box, True).on_floats(point) for own in self.functions]
            if all(results):
                return sum(len(own or ()) - 1 for own in results) + len(self.equations) == length
        return False


def _is_function(equation: object) -> bool:
    """Whether an equation is known only by calling it."""
    return callable(equation) and not (
        isinstance(equation, Tensor) or _sympy.is_sympy(equation) or series_name(equation)
    )


def list_equations(equations: Equations) -> list[Any]:
    listed = [
        part for own in (equations if is_list(equations) else [equations]) for part in _sympy.entries(own)
    ]
    if not listed:
        raise ValueError("there are no equations")
    for number, equation in enumerate(listed, 1):
        if not callable(equation):
            with located(f"equation {number}"):
                _check_kind(equation)
    return listed


def _check_kind(equation: Any) -> None:
    if isinstance(equation, bool | np.bool_):
        raise InputError(
            f"it is only the value {equation}, since `==` compares the forms of SymPy's expressions: "
            "write sympy.Eq(left, right), or left - right"
        )
    if isinstance(equation, list | tuple | np.ndarray | numbers.Number) and not _sympy.is_sympy(equation):
        raise InputError(
            "bare coefficients do not say their basis: "
            "write vroots.PowerTensor(c) or vroots.ChebyshevTensor(c)"
        )
