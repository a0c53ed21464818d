import math
import pickle
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import sympy
from sympy.abc import a, x, y

import isotopy

FUNCTIONS = [
    *("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "exp", "log"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "atanh", "asech", "acsch"),
]


@pytest.mark.parametrize(
    "height",
    [
        *(getattr(sympy, name)(x) for name in FUNCTIONS),
        *(getattr(sympy, name)(x + 1) for name in ["asec", "acsc", "acosh", "acoth"]),
        sympy.log(x, 3, evaluate=False),
        2**x + x**sympy.pi - sympy.E,
        x * sympy.sin(1) + sympy.cos(sympy.pi / 180) + sympy.cos(2 * sympy.pi / 7),
    ],
    ids=str,
)
def test_a_graph_from_sympy_has_sympys_heights(height: Any) -> None:
    graph = isotopy.mesh(sympy.Eq(y, height), [(0.5, 0.75), (-5, 5)], tolerance=1e-4)
    assert graph.betti == (1, 0, 0)
    # No slope here is above 10.
    for at, found, _ in graph.vertices[:: len(graph.vertices) // 4 + 1]:
        assert found == pytest.approx(float(height.subs(x, at)), abs=2e-3)


@pytest.mark.parametrize(
    "height", [sympy.gamma(x), sympy.acot(x), sympy.Function("sin")(x), x * sympy.asin(2)], ids=str
)
def test_other_functions_and_complex_values_are_refused(height: Any) -> None:
    with pytest.raises(isotopy.EquationError):
        isotopy.topology(sympy.Eq(y, height), 1)


@pytest.mark.parametrize("box", ["2pi", "-2π, 2π", 2 * sympy.pi, [("-2*pi", 2 * sympy.pi)] * 2])
def test_a_multiple_of_pi_is_rounded_outward_with_a_warning(box: Any) -> None:
    with pytest.warns(isotopy.EquationWarning, match="rounded outward"):
        wave = isotopy.topology("y = 2 + sin x", box)
    assert wave.box == (Fraction("-6.2832"), Fraction("6.2832")) * 2


def test_so_is_the_radius_of_a_ball() -> None:
    with pytest.warns(isotopy.EquationWarning, match="rounded outward"):
        assert isotopy.topology("y = x", ball=sympy.pi).ball == (Fraction("3.1416"), 0, 0)


def test_an_analytic_region_has_its_area_and_pickles() -> None:
    bump = isotopy.mesh(sympy.And(y >= 0, y <= sympy.cos(a * x)), 2, parameters={a: sympy.pi / 2})
    assert bump.volume is not None and bump.volume[0] <= 4 / math.pi <= bump.volume[1]
    copy = pickle.loads(pickle.dumps(bump))
    assert (copy.condition, copy.polynomial, copy.betti) == (bump.condition, None, (1, 0, 0))
    assert np.array_equal(copy.vertices, bump.vertices)
