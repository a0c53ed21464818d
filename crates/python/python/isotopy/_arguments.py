"""Checks on arguments. Each takes the argument's name, and gives a value that Rust accepts."""

import datetime
import math
import os
import reprlib
from collections.abc import Mapping, Set
from fractions import Fraction
from typing import Any

import numpy as np

from ._errors import InputError, InputTypeError


def _must_be(name: str, what: str, value: object) -> str:
    try:
        shown = reprlib.repr(value)
    except ValueError:  # Python refuses to print very long integers.
        shown = f"this {type(value).__name__}"
    return f"`{name}` must be {what}, not {shown}"


def wrong_type(name: str, what: str, value: object) -> InputTypeError:
    return InputTypeError(_must_be(name, what, value))


def wrong_value(name: str, what: str, value: object) -> InputError:
    return InputError(_must_be(name, what, value))


def scalar(value: Any) -> Any:
    """The item of a NumPy array that has no axes. Anything else is left as it is."""
    return value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value


def items(value: Any) -> list[Any] | None:
    """The items of a tuple, a list, an array or their like, or None if the value is no such thing.

    Text is one value. So are sets and dicts, whose order or keys would be taken in silence.
    """
    if isinstance(value, str | bytes | bytearray | Set | Mapping):
        return None
    try:
        return list(value)
    except TypeError:
        return None


def flag(name: str, value: Any) -> bool:
    """A truth value. Text is refused, since "False" is true."""
    value = scalar(value)
    if value is None or isinstance(value, int | np.bool_ | np.integer):
        return bool(value)
    raise wrong_type(name, "True or False", value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    try:
        value.encode()
    except UnicodeEncodeError:
        raise wrong_value(name, "valid Unicode", value) from None
    return value


def path(name: str, value: Any) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(name, "the name of a file", value)
    if "\0" in (decoded := os.fsdecode(value)):
        raise wrong_value(name, "the name of a file", value)
    return decoded


def real(name: str, value: Any) -> float:
    """A finite number of any type, or text such as "1e-3" or "1/100"."""
    try:
        if isinstance(value, bytes | complex | np.complexfloating):
            raise TypeError
        number = float(Fraction(value) if isinstance(value, str) and "/" in value else value)
    except (TypeError, ValueError, ZeroDivisionError):
        raise wrong_type(name, "a number", value) from None
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise wrong_value(name, "finite", value)
    return number


def positive(name: str, value: Any) -> float | None:
    if value is None:
        return None
    if (number := real(name, value)) <= 0:
        raise wrong_value(name, "positive", value)
    return number


def seconds(name: str, value: Any) -> float | None:
    return positive(name, value.total_seconds() if isinstance(value, datetime.timedelta) else value)


def whole(name: str, value: Any) -> int:
    """A whole number of any type, so 2.0 will do."""
    if not (number := real(name, value)).is_integer():
        raise wrong_value(name, "a whole number", value)
    return int(number)


def pair(name: str, what: str, value: Any) -> tuple[Any, Any]:
    if (both := items(value)) is None or len(both) != 2:
        raise wrong_type(name, what, value)
    return both[0], both[1]
