"""Famous curves and surfaces: the same that the command has."""

import difflib
from dataclasses import dataclass

from . import _arguments, _native
from ._errors import InputError


@dataclass(frozen=True)
class Example:
    """An equation with a box that shows it. `mesh` and `topology` take it as their equation."""

    name: str
    about: str
    equation: str
    box: str
    """As the argument `box` takes it."""


def examples() -> dict[str, Example]:
    """Every example, by its name."""
    return {fields[0]: Example(*fields) for fields in _native.examples()}


def example(name: str) -> Example:
    """The example with this name, such as "barth-sextic"."""
    known = examples()
    key = "-".join(_arguments.text("name", name).lower().replace("_", " ").split())
    if key in known:
        return known[key]
    close = [other for other in known if key in other.split("-")]
    close = close or difflib.get_close_matches(key, known)
    hint = f"try {' or '.join(map(repr, close))}" if close else "isotopy.examples() lists them"
    raise InputError(f"there is no example {name!r}; {hint}")
