"""The parts of a report."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Point: TypeAlias = tuple[float, ...]
Extent: TypeAlias = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Component:
    """A connected component of the zero set."""

    betti: tuple[int, int, int]
    euler: int
    dimension: int
    faces: tuple[str, ...]
    """The faces of the box that it touches, among x0, x1, y0, y1, z0 and z1."""
    extent: Extent
    """The range of its vertices on each axis."""


@dataclass(frozen=True)
class Link:
    """The pieces that a small sphere about a point cuts from the zero set, inside the box."""

    circles: int
    arcs: int
    points: int


@dataclass(frozen=True)
class SingularPoint:
    """An isolated point of the singular set."""

    at: Point
    enclosure: Extent
    """Bounds on each axis that are proved to hold the point."""
    vertex: int
    """Its row in `Result.vertices`."""
    link: Link
    branches: int | None = None
    """For a plane curve, the half-branches that leave the point."""
    name: str = "singular point"
    """What it is proved to be, such as "node", "cusp" or "solitary point"."""


@dataclass(frozen=True)
class SingularCurve:
    """An arc of the singular set."""

    closed: bool
    ends: tuple[Point, Point] | None
    half_sheets: int
    """4 on a double line, 2 on a cuspidal edge, 0 on a bare arc."""
    name: str = "singular curve"
    """What it is proved to be, such as "double line"."""


@dataclass(frozen=True)
class BranchPoint:
    """A point that three or more branches of a space curve leave."""

    at: Point
    branches: int
    """4 where the curve crosses itself."""


@dataclass(frozen=True)
class Piece:
    """The triangles and bare edges of a set's mesh that lie on the same relations."""

    role: Literal["thin", "boundary", "strict", "cap"]
    """It is the set itself; it bounds a solid, and the condition is true on it, or false; or it
    closes a solid in a face of the box."""
    relations: tuple[int, ...]
    """Places in `Result.relations`."""
    triangles: int
    edges: int


def frozen(value: Any) -> Any:
    """JSON with tuples for lists."""
    if isinstance(value, dict):
        return {key: frozen(item) for key, item in value.items()}
    return tuple(map(frozen, value)) if isinstance(value, list) else value
