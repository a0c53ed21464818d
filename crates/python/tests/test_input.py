from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.abc import a, t, u, v, x, y, z

import isotopy


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (sympy.Eq(x**2 + y**2, z / 3), "x^2 + y^2 - z/3"),
        (sympy.Poly((x - y) ** 2, x, y), "(x - y)^2"),
        (0.1 * x - 1e-30 * y + (0.1 + 0.2), "x/10 - y/10^30 + 0.30000000000000004"),
        (sympy.Float("0.1234567890123456789012345") * x, "0.1234567890123456789012345 x"),
        (sympy.Mul(10**5000, x), "10^5000 x"),
        (x / sympy.sqrt(5 - sympy.sqrt(5)) + y, "x/sqrt(5 - sqrt(5)) + y"),
        (sympy.GoldenRatio * x + sympy.sqrt(5), "(1 + sqrt(5))/2 x + sqrt(5)"),
        (sympy.CRootOf(t**3 - 3 * t + 1, 1) * x, "root(t^3 - 3t + 1, 0.3) x"),
        (sympy.cos(2 * sympy.pi / 7) * x, "root(8t^3 + 4t^2 - 4t - 1, 0.6) x"),
    ],
    ids=range(9),
)
@pytest.mark.filterwarnings("ignore:.*looks like a rounded")
def test_sympy_is_taken_exactly(expression, text):
    *definitions, body = isotopy.expand(expression).split(";")
    assert isotopy.expand(";".join([*definitions, f"{body} - ({text})"])) == "0"


def test_variables_and_parameters_are_names_or_symbols():
    expected = "x^2 - 1/3*y"
    third = Fraction(1, 3)
    assert isotopy.expand("u^2 = a v", variables="u,v", parameters={"a": third}) == expected
    assert isotopy.expand(u**2 - a * v, variables=[u, v], parameters={a: "1/3"}) == expected
    assert isotopy.expand("x2 - y/3", short_powers=True) == expected


@pytest.mark.parametrize(
    "expression",
    [
        sympy.sin(x),
        sympy.pi * x,
        sympy.I * x,
        1 / x,
        x < 1,
        sympy.Symbol("xy"),
        sympy.cbrt(-2) * x,
        sympy.Poly(x + 1, modulus=2),
    ],
)
def test_what_is_no_real_polynomial_is_refused(expression):
    with pytest.raises(isotopy.EquationError):
        isotopy.expand(expression)


def test_a_comparison_is_no_equation():
    with pytest.raises(TypeError, match=r"sympy\.Eq"):
        isotopy.mesh(x**2 == y)


@pytest.mark.parametrize(
    "box",
    [
        1.1,
        "11/10",
        Fraction(11, 10),
        Decimal("1.1"),
        sympy.Rational(11, 10),
        (-1.1, 1.1),
        "-1.1,1.1,-1.1,1.1",
        [-1.1, 1.1, -1.1, 1.1],
        np.array([[-1.1, 1.1]] * 2),
    ],
)
def test_every_form_of_box_is_exact(box):
    assert isotopy.topology("x^2 + y^2 = 1", box).box == (Fraction(-11, 10), Fraction(11, 10)) * 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"box": [1, -1, 0, 1]}, "reversed"),
        ({"box": [0, 1, 2]}, "not 3"),
        ({"box": [(0, 0, 0), (1, 1, 1)]}, "pair"),
        ({"box": []}, "no bounds"),
        ({"box": -1}, "positive"),
        ({"box": float("inf")}, "finite"),
        ({"box": sympy.sqrt(2)}, "rational"),
        ({"box": [0, 1, 0, 1], "surface": True}, "six"),
        ({"eps": 0}, "positive"),
        ({"eps": 1, "tolerance": 1}, "not both"),
        ({"threads": 0}, "threads"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_options_name_their_cause(options, cause):
    with pytest.raises(isotopy.InputError, match=cause):
        isotopy.mesh("x = y", **options)


def test_a_rounded_irrational_draws_a_warning_at_the_caller():
    with pytest.warns(isotopy.EquationWarning, match=r"sqrt\(2\)") as caught:
        isotopy.topology("y = 1.41421356 x", 1)
    assert caught[0].filename == __file__


def test_floats_that_sympy_rounded_draw_a_warning_with_the_fraction() -> None:
    # The coefficient of x is 0.13, but comes out one float away, which parts the node.
    with pytest.warns(isotopy.EquationWarning) as caught:
        isotopy.topology(sympy.expand(y**2 - (x - 0.1) ** 2 * (x + 0.7)), 1)
    assert any('sympy.S("13/100")' in str(warning.message) for warning in caught)
    with pytest.warns(isotopy.EquationWarning, match='string "1/3"'):
        isotopy.topology("y = a x", 1, parameters={"a": 1 / 3})


def test_the_ranges_of_a_pasted_call_are_the_default_box() -> None:
    call = "ContourPlot3D[x^2 + y^2 == 1, {x, -2, 2}, {y, -3, 3}, {z, 0, 1}]"
    assert isotopy.topology(call).box == (-2, 2, -3, 3, 0, 1)
    assert isotopy.topology(call, 4).box == (-4, 4) * 3
    assert isotopy.topology(call, ball=2).box == (-2, 2) * 3
    assert isotopy.topology(call, (-2, 2, -2, 2)).dimension == 2
    with pytest.raises(isotopy.InputError, match="six"):
        isotopy.topology("ContourPlot[x == y, {x, -2, 2}, {y, -3, 3}]", surface=True)


def test_an_example_brings_its_box() -> None:
    cubic = isotopy.example("Nodal cubic")
    assert cubic == isotopy.examples()["nodal-cubic"]
    curve = isotopy.topology(cubic)
    assert (curve.box, curve.betti) == ((-2, 2, -2, 2), (1, 1, 0))
    assert isotopy.topology(cubic, 3).box[1] == isotopy.topology(cubic, ball=3).box[1] == 3
    assert isotopy.expand(cubic) == "-x^3 - x^2 + y^2"
    with pytest.raises(isotopy.InputError, match=r"barth-sextic.*barth-decic"):
        isotopy.example("barth")
    with pytest.raises(isotopy.EquationError, match=r'example\("heart"\)'):
        isotopy.mesh("heart")
