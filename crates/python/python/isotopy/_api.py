"""The package's functions."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from . import _native, _request
from ._errors import EquationWarning
from ._request import Ball, Box, Job, Number
from ._result import Origin, Result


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
            and failing that to choose one that shows the shape.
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
    return _build(request, request.job(box, ball, surface, threads, time_limit, tolerance, eps))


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
    return _build(request, job._replace(topology_only=True))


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


def _build(request: _request.Equation, job: Job) -> Result:
    arrays, report, summary, typed, remarks = _native.build(request.source, job)
    for remark in remarks:
        warnings.warn(request.advise(remark), EquationWarning, stacklevel=3)
    is_distance_ours = job.tolerance is None and job.eps is None and not job.topology_only
    origin = Origin(request.typed(typed), request.title, is_distance_ours)
    return Result(arrays, report, summary, origin)
