"""The package's functions."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from . import _native, _request
from ._errors import EquationWarning, SlicerWarning
from ._model import Model
from ._request import Ball, Box, Built, Number
from ._result import Result
from ._saving import Origin


def mesh(
    equation: object,
    box: Box | None = None,
    *,
    ball: Ball | None = None,
    tolerance: float | None = None,
    eps: float | None = None,
    surface: bool = False,
    parameters: Mapping[Any, Number] | None = None,
    variables: Sequence[Any] | None = None,
    short_powers: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """Meshes the set of an equation or a condition in a box, with proved topology and distance.

    The mesh of a solid or a plane region is its boundary.

    Args:
        equation: A string, which may be a pasted plotting call; one of `examples()`; or from SymPy
            an expression, a polynomial, a relation, or relations joined by `And`, `Or` and `Not`.
            It is taken exactly.
        box: Four bounds for a plane curve or six for a surface, flat or in pairs; one number R, or
            one pair, for a square or cube; or None for the box of an example or of a pasted call,
            and failing that to choose one that shows the shape. A multiple of pi, as a string
            such as "2pi" or from SymPy, is rounded outward with a warning.
        ball: Keeps only what is in a ball, or in a disc: a radius R about the origin, (R, x, y),
            (R, x, y, z), or "auto" to choose one. Without `box`, the box is the ball's.
        tolerance: The mesh and the zero set are each within this of the other. The default is a
            thousandth of the box's diagonal.
        eps: In place of `tolerance`: an isotopy carries the mesh to the zero set and moves no
            point farther than this. It takes many more triangles.
        surface: Takes an equation without z as a surface, where the box leaves that open.
        parameters: Values for the equation's other names or symbols.
        variables: The two or three names or symbols that stand for x, y and z.
        short_powers: Reads `x2y3` as `x^2*y^3`.
        threads: The number of threads, by default one for each core. The result is the same.
        time_limit: Seconds after which to raise `LimitError`.

    Raises:
        InputError: The equation, the box or an option is not valid.
        LimitError: A limit was reached before the mesh was proved.
    """
    request = _request.Equation(equation, parameters, variables, short_powers)
    job = request.job(box, ball, surface, threads, time_limit, tolerance, eps)
    smooth = job.tolerance is None and job.eps is None
    return _result(request, _native.build(request.source, job), smooth)


def topology(
    equation: object,
    box: Box | None = None,
    *,
    ball: Ball | None = None,
    surface: bool = False,
    parameters: Mapping[Any, Number] | None = None,
    variables: Sequence[Any] | None = None,
    short_powers: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Result:
    """As `mesh`, with a coarse mesh: the topology is proved, and no distance is promised."""
    request = _request.Equation(equation, parameters, variables, short_powers)
    job = request.job(box, ball, surface, threads, time_limit)
    return _result(request, _native.build(request.source, job._replace(topology_only=True)))


def printable(
    equation: object,
    box: Box | None = None,
    *,
    ball: Ball | None = None,
    length: float = 80,
    wall: float = 2,
    accuracy: float = 0.1,
    hollow: bool = False,
    surface: bool = False,
    parameters: Mapping[Any, Number] | None = None,
    variables: Sequence[Any] | None = None,
    short_powers: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Model:
    """Makes a model for a 3D printer: sheets become walls, curves rods, and nodes joints.

    Loose pieces and sealed cavities draw a `SlicerWarning`. Arguments not listed are as for `mesh`.

    Args:
        length: The model's longest side, in millimetres.
        wall: The thickness of sheets and the diameter of curves. Zero leaves a solid as it is.
        accuracy: How far the model's surface may be from the true one.
        hollow: Leaves closed cavities empty, rather than filling them.

    Raises:
        InputError: An argument is not valid, the set is empty or one point, or it has no wall and
            lacks thickness somewhere.
        LimitError: A limit was reached before the model was proved.
    """
    request = _request.Equation(equation, parameters, variables, short_powers)
    job = request.job(box, ball, surface, threads, time_limit)
    sizes = _request.sizes(length, wall, accuracy, hollow)
    built, arrays, report, summary, remarks = _native.printable(request.source, job, sizes)
    model = Model(_result(request, built), arrays, report, summary)
    for remark in remarks:
        warnings.warn(remark, SlicerWarning, stacklevel=2)
    return model


def expand(
    equation: object,
    *,
    parameters: Mapping[Any, Number] | None = None,
    variables: Sequence[Any] | None = None,
    short_powers: bool = False,
) -> str:
    """The polynomial as it is understood, expanded, in x, y and z."""
    request = _request.Equation(equation, parameters, variables, short_powers)
    text, remarks = _native.expand(request.source)
    for remark in remarks:
        warnings.warn(request.advise(remark), EquationWarning, stacklevel=2)
    return text


def _result(request: _request.Equation, built: Built, smooth: bool = False) -> Result:
    arrays, report, summary, typed, remarks = built
    for remark in remarks:
        warnings.warn(request.advise(remark), EquationWarning, stacklevel=3)
    return Result(arrays, report, summary, Origin(request.typed(typed), request.title, smooth))
