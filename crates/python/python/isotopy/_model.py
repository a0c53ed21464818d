"""A model to print, and its report."""

import json
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._files import Arrays, Stored
from ._report import frozen
from ._result import Result
from ._saving import Saveable


class Model(Saveable):
    """A closed solid in millimetres, as `isotopy.printable` returns it.

    The arrays are the caller's to change: `save` and `pickle` keep the model that was proved.

    Attributes:
        set: The set that was thickened, in its own coordinates.
        scale: The millimetres to a unit of the set.
        offset: A point p of the set is at `scale * p + offset`.
        size: The extent on each axis. The least corner is the origin.
        wall: The wall that was asked for.
        accuracy: The accuracy that was proved, which is at most the one asked for.
        volume: In cubic millimetres.
        pieces: The number of separate pieces.
        betti: The numbers of pieces, of handles and of sealed cavities.
    """

    dimension = 3
    _is_model = True

    def __init__(self, source: Result, arrays: Arrays, report: str, summary: str) -> None:
        # These arguments are what a pickle holds.
        self._arrays, self._report, self._summary = arrays, report, summary
        self._origin = source._origin
        fields = frozen(json.loads(report))
        self.set = source
        self.scale: float = fields["scale"]
        self.offset: tuple[float, float, float] = fields["offset"]
        self.size: tuple[float, float, float] = fields["size"]
        self.wall: float = fields["wall"]
        self.accuracy: float = fields["accuracy"]
        self.volume: float = fields["volume"]
        self.pieces: int = fields["pieces"]
        self.betti: tuple[int, int, int] = fields["betti"]

    @property
    def report(self) -> dict[str, Any]:
        """The report as plain data, with the keys of `isotopy print --json`."""
        return self.set.report | {"print": json.loads(self._report)}

    @cached_property
    def vertices(self) -> NDArray[np.float64]:
        """Coordinates, of shape (n, 3). Each is exact in `float32`."""
        return np.frombuffer(self._arrays[0], np.float64).reshape(-1, 3).copy()

    @cached_property
    def triangles(self) -> NDArray[np.int64]:
        """Rows of `vertices`, of shape (n, 3), anticlockwise as seen from outside."""
        return np.frombuffer(self._arrays[1], np.uint32).astype(np.int64).reshape(-1, 3)

    def _stored(self) -> Stored:
        bounds = ",".join(f"0,{side!r}" for side in self.size)
        return Stored(self._arrays, [], bounds, self.set._understood())

    def __reduce__(self) -> tuple[type["Model"], tuple[Result, Arrays, str, str]]:
        return Model, (self.set, self._arrays, self._report, self._summary)
