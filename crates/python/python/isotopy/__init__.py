"""Certified meshes of implicit curves, surfaces and solids, singularities included.

>>> import isotopy
>>> isotopy.topology("x^2 + y^2 + z^2 = 1").betti
(1, 0, 1)
"""

from ._api import expand, mesh, printable, topology
from ._errors import (
    EquationError,
    EquationWarning,
    Error,
    InputError,
    InputTypeError,
    InternalError,
    LimitError,
    LossWarning,
    SlicerWarning,
)
from ._examples import Example, example, examples
from ._model import Model
from ._native import VERSION as __version__
from ._notebook import Picture
from ._report import BranchPoint, Component, Link, Piece, SingularCurve, SingularPoint
from ._result import Result

__all__ = [
    "BranchPoint",
    "Component",
    "EquationError",
    "EquationWarning",
    "Error",
    "Example",
    "InputError",
    "InputTypeError",
    "InternalError",
    "LimitError",
    "Link",
    "LossWarning",
    "Model",
    "Picture",
    "Piece",
    "Result",
    "SingularCurve",
    "SingularPoint",
    "SlicerWarning",
    "__version__",
    "example",
    "examples",
    "expand",
    "mesh",
    "printable",
    "topology",
]
