"""The arguments of `mesh`, `topology` and `printable`, in the forms that Rust takes."""

import contextlib
import re
from collections.abc import Callable, Iterable, Mapping, Set
from fractions import Fraction
from typing import Any, NamedTuple, SupportsFloat, TypeAlias

from . import _arguments, _exact
from ._arguments import items, wrong_type
from ._errors import EquationError, InputError
from ._examples import Example, examples
from ._files import Arrays

Number: TypeAlias = str | SupportsFloat
Box: TypeAlias = Number | Iterable[Number] | Iterable[Iterable[Number]]
Ball: TypeAlias = Number | Iterable[Number | Iterable[Number]]
Built: TypeAlias = tuple[Arrays, str, str, str, list[str]]
"""What Rust returns: the arrays, the report as JSON and as text, the typed text, and warnings."""

_MOST_THREADS = 1024

# The first line of the parser's warning about a decimal that is next to a simple number.
_ROUNDED = re.compile(r"(\S+) is taken exactly, but looks like a rounded (.+)")


class Source(NamedTuple):
    text: str
    variables: list[str] | None
    parameters: list[tuple[str, str]]
    short_powers: bool


class Job(NamedTuple):
    bounds: list[str]
    ball: list[str]
    surface: bool
    threads: int | None
    time_limit: float | None
    tolerance: float | None
    eps: float | None
    topology_only: bool = False


class Sizes(NamedTuple):
    length: float
    wall: float
    accuracy: float
    hollow: bool


def sizes(length: Any, wall: Any, accuracy: Any, hollow: Any) -> Sizes:
    """Rust judges their ranges."""
    return Sizes(
        _arguments.real("length", length),
        _arguments.real("wall", wall),
        _arguments.real("accuracy", accuracy),
        _arguments.flag("hollow", hollow),
    )


class Equation:
    """A string, an example or a SymPy object, with the arguments that say how to read it."""

    def __init__(self, equation: Any, parameters: Any, variables: Any, short_powers: Any) -> None:
        self._example = equation if isinstance(equation, Example) else None
        self.title = self._example.name if self._example else ""
        equation = self._example.equation if self._example else equation
        if hasattr(equation, "_sympy_"):  # Sage's expressions
            equation = equation._sympy_()
        self._equation = equation
        self._values = _parameters(parameters)
        names = _variables(variables)
        short_powers = _arguments.flag("short_powers", short_powers)
        if isinstance(equation, str):
            _refuse_name_of_example(equation, self._values)
            text = _arguments.text("equation", equation)
            self.source = Source(text, names, self._values, short_powers)
        else:
            self.source = Source(_from_sympy(equation, names, self._values), None, [], False)

    def typed(self, parsed: str) -> str | None:
        """The equation as its author wrote it, given that of the text which the parser read."""
        if isinstance(self._equation, str):
            return parsed
        try:
            sides = self._equation.args if self._equation.is_Equality else [self._equation]
            written = " = ".join(str(side.as_expr() if side.is_Poly else side) for side in sides)
        except ValueError:  # Python refuses to print very long integers.
            return None
        definitions = [f"{name} = {value}" for name, value in self._values]
        return "; ".join([*definitions, written.replace("**", "^")])

    def advise(self, remark: str) -> str:
        """A warning of the parser, reworded if it is about a float that the caller did not type.

        Its own advice, to write 1/3, would give the same float again in Python.
        """
        rounded = _ROUNDED.match(remark)
        is_text = isinstance(self._equation, str)
        if not rounded or (is_text and rounded[1] in self._equation):
            return remark
        decimal, exact = rounded.groups()
        with contextlib.suppress(ValueError):  # It may be a surd.
            exact = str(Fraction(exact))
        if is_text:
            advice = f'give the parameter as the string "{exact}"'
        else:
            advice = f'build the equation from exact numbers, such as sympy.S("{exact}")'
        return (
            f"{decimal} is taken exactly, but looks like a rounded {exact}\n"
            f"help: {advice}: rounding a coefficient changes the topology at singular points"
        )

    def job(
        self,
        box: Any,
        ball: Any,
        surface: Any,
        threads: Any,
        time_limit: Any,
        tolerance: Any = None,
        eps: Any = None,
    ) -> Job:
        """Where and how to mesh it."""
        if tolerance is not None and eps is not None:
            raise InputError("give `tolerance` or `eps`, not both")
        if threads is not None:
            threads = _arguments.whole("threads", threads)
            if not 1 <= threads <= _MOST_THREADS:
                raise InputError(f"`threads` must be from 1 to {_MOST_THREADS}")
        if self._example and box is None and ball is None:
            box = self._example.box
        return Job(
            _bounds(box),
            _ball(ball),
            _arguments.flag("surface", surface),
            threads,
            _arguments.seconds("time_limit", time_limit),
            _arguments.positive("tolerance", tolerance),
            _arguments.positive("eps", eps),
        )


def _refuse_name_of_example(text: str, values: list[tuple[str, str]]) -> None:
    """The parser would ask for values of the letters in `heart`."""
    name = text.strip()
    if not values and name in examples():
        raise EquationError(f'`{name}` is no equation; write isotopy.example("{name}")', 1, 1)


def _from_sympy(equation: Any, names: list[str] | None, values: list[tuple[str, str]]) -> str:
    if not _exact.is_sympy(equation):
        what = "a string, an example or from SymPy"
        if isinstance(equation, bool):
            what += " (`==` compares, so write sympy.Eq(a, b))"
        elif callable(equation):
            what += " (call a function on SymPy's symbols, or give its text)"
        elif items(equation) is not None:
            what += " (join several with `and`, or with sympy.And)"
        raise wrong_type("equation", what, equation)
    # A symbol's name can be any text, so none reaches the parser.
    names = ["x", "y", "z"] if names is None else names
    texts = dict(zip(names, "xyz", strict=False)) | {name: f"({value})" for name, value in values}
    if len(names) not in (2, 3) or len(texts) != len(names) + len(values):
        raise InputError("there must be two or three variables, and no name may be given twice")
    return _exact.condition(equation, texts)


def _name(argument: str, symbol: Any) -> str:
    return _arguments.text(argument, str(getattr(symbol, "name", symbol)))


def _variables(variables: Any) -> list[str] | None:
    if variables is None:
        return None
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    elif isinstance(variables, set | frozenset):  # as `free_symbols` is, in no fixed order
        variables = sorted(variables, key=str)
    if isinstance(variables, bytes) or not isinstance(_arguments.scalar(variables), Iterable):
        raise wrong_type("variables", "two or three names or symbols", variables)
    return [_name("variables", variable) for variable in variables]


def _parameters(parameters: Any) -> list[tuple[str, str]]:
    what = "a dict from names to values"
    if hasattr(parameters, "items"):
        parameters = list(parameters.items())
    if (pairs := [] if parameters is None else items(parameters)) is None:
        raise wrong_type("parameters", what, parameters)
    return [
        (_name("parameters", name), _number("parameters", value))
        for name, value in (_arguments.pair("parameters", what, pair) for pair in pairs)
    ]


def _number(argument: str, value: Any, read: Callable[[Any], str] = _exact.number) -> str:
    try:
        number = read(value)
    except InputError as error:
        raise type(error)(f"in `{argument}`, {error}") from None
    return _arguments.text(argument, number)


def _bound(argument: str, value: Any) -> str:
    if isinstance(value, bytes | Set | Mapping):
        raise wrong_type(argument, "a number or a sequence of numbers", value)
    return _number(argument, value, _exact.bound)


def _bounds(box: Any) -> list[str]:
    if box is None:
        return []
    if isinstance(box, str) and "," in box:
        box = box.split(",")
    if (axes := items(box)) is None:
        radius = _bound("box", box).strip().removeprefix("+")
        if radius.startswith("-"):
            raise InputError("a box given as one number must be positive")
        # A sign before "pi + 1" would not negate it, so Rust makes that cube.
        return [radius] if re.search("(?i)pi|π", radius) else [f"-{radius}", radius]
    bounds = []
    for axis in axes:
        if (pair := items(axis)) is not None and len(pair) != 2:
            raise InputError("give each axis of the box as a pair (lower, upper)")
        bounds += [_bound("box", bound) for bound in pair or [axis]]
    if not bounds:
        raise InputError("the box has no bounds")
    return bounds


def _ball(ball: Any) -> list[str]:
    def listed(value: Any) -> list[Any]:
        return [value] if (several := items(value)) is None else several

    if ball is None:
        return []
    parts = ball.split(",") if isinstance(ball, str) else listed(ball)
    if not parts or items(parts[0]) is not None:
        raise InputError("give the ball as a radius, or a radius and then a centre")
    return [_bound("ball", number) for part in parts for number in listed(part)]
