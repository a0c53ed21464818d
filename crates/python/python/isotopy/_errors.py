"""Exceptions and warnings."""

from typing import Literal, TypeAlias

Reason: TypeAlias = Literal[
    "time_limit",
    "too_many_triangles",
    "resolution",
    "special_planes",
    "budget",
    "too_large",
    "undecided",
]


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """The equation, the box or an option is not valid."""


class InputTypeError(InputError, TypeError):
    """An argument has a type that it cannot have."""


class EquationError(InputError):
    """The equation could not be read. The message underlines the place and suggests a fix."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        """The line of the fault, counted from 1, if it has a place."""
        self.column = column
        """The column of the fault, counted from 1, if it has a place."""


class LimitError(Error):
    """A limit was reached in the work: output size, time, a budget, or the resolution of floats."""

    reason: Reason | None = None
    """Which limit it was, if it has a name. Later versions may have more names."""


class InternalError(Error):
    """A bug in Isotopy was caught. No mesh is returned."""


class EquationWarning(UserWarning):
    """The equation was read as written, but may not be what was meant."""


class LossWarning(UserWarning):
    """A format could not hold the mesh exactly, so the file is not certified."""


class SlicerWarning(UserWarning):
    """An STL or 3MF file holds no solid, or a model has loose pieces or sealed cavities."""
