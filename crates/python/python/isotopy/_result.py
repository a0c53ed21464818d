"""A certified mesh and its report."""

import json
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._files import Arrays, Stored
from ._polylines import chains

# Pickles may name any of these classes as members of this module.
from ._report import BranchPoint, Component, Link, Piece, SingularCurve, SingularPoint, frozen
from ._saving import Origin, Saveable


class Result(Saveable):
    """A certified mesh and its report, as `isotopy.mesh` and `isotopy.topology` return it.

    The arrays are the caller's to change: `save` and `pickle` keep the mesh that was proved.

    Attributes:
        equation: The equation or the condition as it was typed.
        polynomial: The polynomial as it was understood. For a condition it is that of its one
            polynomial equation, or None if there is no such.
        degree: Its total degree.
        condition: The condition as it was understood, with any ball; None for a plain equation.
        relations: The relations of the condition, from left to right.
        ball: The exact radius of the ball and then its centre, if there is one.
        set_dimension: The dimension of the set, from 0 to 3; None if it is empty.
        volume: Proved bounds on the volume of a solid or the area of a plane region; else None.
        branch_points: Where a space curve of a condition branches.
        pieces: The parts of a condition's mesh, by the relations that they lie on.
        dimension: 2 for a plane curve, 3 for a surface.
        box: The exact bounds x0, x1, y0, y1 and, for a surface, z0, z1.
        guarantee: What `distance` bounds: how far an "isotopy" moves, the "hausdorff" distance, or
            nothing ("topology").
        distance: The distance that was proved.
        empty: Whether the zero set has no point in the box.
        betti: The Betti numbers of the set in the box. For a solid they are not its mesh's.
        euler: Its Euler characteristic.
        regions: The number of components of the box without the zero set.
        components: The components of the zero set.
        singular_points: The isolated points of the singular set.
        singular_curves: The arcs of the singular set.
    """

    def __init__(
        self, arrays: Arrays, report: str, summary: str, origin: tuple[Any, ...] = ()
    ) -> None:
        # These arguments are what a pickle holds, and older pickles have no `origin`.
        self._origin = Origin(*origin)
        self._arrays, self._report, self._summary = arrays, report, summary
        fields = frozen(self.report)
        self.polynomial: str | None = fields["polynomial"]
        self.degree: int | None = fields["degree"]
        self.dimension: int = fields["dimension"]
        self.box: tuple[Fraction, ...] = tuple(map(Fraction, fields["box"]))
        self.guarantee: Literal["isotopy", "hausdorff", "topology"] = fields["guarantee"]
        self.distance: float | None = fields["distance"]
        self.empty: bool = fields["empty"]
        self.betti: tuple[int, int, int] = fields["betti"]
        self.euler: int = fields["euler"]
        self.regions: int = fields["regions"]
        self.components = tuple(Component(**item) for item in fields["components"])
        self.singular_points = tuple(
            SingularPoint(**item | {"link": Link(**item["link"])})
            for item in fields["singular_points"]
        )
        self.singular_curves = tuple(SingularCurve(**item) for item in fields["singular_curves"])
        self.set_dimension: int | None = max((c.dimension for c in self.components), default=None)
        self.condition: str | None = fields.get("condition")
        self.relations: tuple[str, ...] = fields.get("relations", ())
        self.volume: tuple[float, float] | None = fields.get("volume")
        self.branch_points = tuple(BranchPoint(**item) for item in fields.get("branch_points", ()))
        self.pieces = tuple(Piece(**item) for item in fields.get("pieces", ()))
        self.ball: tuple[Fraction, ...] | None = None
        if ball := fields.get("ball"):
            self.ball = tuple(map(Fraction, (ball["radius"], *ball["centre"])))
        self.equation: str = self._origin.typed or self._understood()

    @property
    def report(self) -> dict[str, Any]:
        """The report as plain data, with the keys of the command's `--json`."""
        return dict(json.loads(self._report))

    def _indices(self, array: int, *shape: int) -> NDArray[np.int64]:
        # The mesh of a plain equation has only the first six arrays.
        data = self._arrays[array] if array < len(self._arrays) else b""
        return np.frombuffer(data, np.uint32).astype(np.int64).reshape(-1, *shape)

    def _coordinates(self) -> NDArray[np.float64]:
        return np.frombuffer(self._arrays[0], np.float64).reshape(-1, 3)

    @cached_property
    def vertices(self) -> NDArray[np.float64]:
        """Coordinates, of shape (n, 3). A plane curve lies at z = 0."""
        return self._coordinates().copy()

    @cached_property
    def triangles(self) -> NDArray[np.int64]:
        """Rows of `vertices`, of shape (n, 3)."""
        return self._indices(1, 3)

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        """The edges that are in no triangle, of shape (n, 2): all of a plane curve."""
        return self._indices(2, 2)

    @cached_property
    def points(self) -> NDArray[np.int64]:
        """The rows of `vertices` that are in no edge or triangle, of shape (n,)."""
        return self._indices(3)

    @cached_property
    def singular_vertices(self) -> NDArray[np.int64]:
        """The rows of `vertices` in the singular set, of shape (n,)."""
        return self._indices(4)

    @cached_property
    def singular_edges(self) -> NDArray[np.int64]:
        """The edges along singular curves, of shape (n, 2)."""
        return self._indices(5, 2)

    @cached_property
    def creases(self) -> NDArray[np.int64]:
        """The edges where sheets of a set end or meet and are not singular, of shape (n, 2)."""
        return self._indices(6, 2)

    @cached_property
    def corners(self) -> NDArray[np.int64]:
        """The rows of `vertices` where a set is neither smooth nor singular, of shape (n,)."""
        return self._indices(7)

    @cached_property
    def triangle_pieces(self) -> NDArray[np.int64]:
        """For each triangle, its place in `pieces`. It is empty if those are."""
        return self._indices(8)

    @cached_property
    def edge_pieces(self) -> NDArray[np.int64]:
        """The same for each of `edges`."""
        return self._indices(9)

    @cached_property
    def _normals(self) -> tuple[NDArray[np.float32], NDArray[np.uint32]]:
        """Directions, which begin with one for each vertex, and the row of each corner's."""
        directions, corners = _native.normals(self._stored())
        return (
            np.frombuffer(directions, np.float32).reshape(-1, 3),
            np.frombuffer(corners, np.uint32).reshape(-1, 3),
        )

    @cached_property
    def normals(self) -> NDArray[np.float32]:
        """A unit normal for each row of `vertices`, on the front of its triangles; not certified.

        Where sheets meet it is that of one of them. It is zero at a vertex of no triangle.
        """
        normals = np.zeros(self._coordinates().shape, np.float32)
        used = self._indices(1)
        normals[used] = self._normals[0][used]
        return normals

    @cached_property
    def corner_normals(self) -> NDArray[np.float32]:
        """Unit normals at the corners of `triangles`, of shape (n, 3, 3); not certified.

        Sheets that meet at a singular vertex or a crease each keep their own.
        """
        directions, corners = self._normals
        return directions[corners]

    @cached_property
    def polylines(self) -> list[NDArray[np.float64]]:
        """`edges` joined into lines of points, each of shape (n, `dimension`).

        `plt.plot(*line.T)` draws one. Lines end where the curve ends or branches, and a loop
        repeats its first point. Solitary points are on no line: they are in `points`.
        """
        vertices = self._coordinates()
        return [vertices[line, : self.dimension] for line in chains(self._indices(2, 2).tolist())]

    def _stored(self) -> Stored:
        return Stored(
            self._arrays,
            [(piece.role, piece.relations) for piece in self.pieces],
            ",".join(map(str, self.box)),
            self._understood(),
        )

    def _understood(self) -> str:
        return self.condition or f"{self.polynomial} = 0"

    def _slicer_advice(self) -> str:
        if self.set_dimension != 2:
            return super()._slicer_advice()
        return f"an inequality such as `... <= 0` gives a solid, and {super()._slicer_advice()}"

    def __reduce__(self) -> tuple[type["Result"], tuple[Arrays, str, str, tuple[Any, ...]]]:
        return Result, (self._arrays, self._report, self._summary, tuple(self._origin))
