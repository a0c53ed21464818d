"""An argument works in any form that plainly means one thing, or is named in an `InputError`."""

import datetime
import inspect
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.abc import a, u, v

import isotopy

CIRCLE = "x^2 + y^2 = 1"

# Values that no argument takes, or only a few.
JUNK = [
    object(),
    1j,
    b"12",
    "\ud800",
    [[[1]]],
    {1: None},
    np.zeros((3, 3, 3)),
    np.array(1j),
    float("nan"),
    Decimal("sNaN"),
    -(10**5000),
    sympy.oo,
]


@pytest.fixture(scope="module")
def circle() -> isotopy.Result:
    return isotopy.topology(CIRCLE, 2)


@pytest.mark.parametrize(
    "options",
    [
        {"threads": 1.0},
        {"threads": np.int8(1)},
        {"time_limit": datetime.timedelta(hours=1)},
        {"tolerance": "1/10"},
        {"tolerance": Decimal("0.1")},
        {"tolerance": sympy.Rational(1, 10)},
        {"surface": 0, "short_powers": None},
        {"box": np.array(2)},
        {"box": "+2"},
        {"box": range(-2, 3, 4)},
        {"parameters": [(a, 1)]},
    ],
    ids=str,
)
def test_other_forms_of_an_option_give_the_same_mesh(options) -> None:
    usual = {"box": 2, "tolerance": 0.1}
    assert isotopy.mesh(sympy.sympify("x**2 + y**2 - 1"), **usual | options).report == (
        isotopy.mesh(CIRCLE, **usual).report
    )


def test_a_set_of_variables_is_taken_by_name() -> None:
    assert isotopy.expand(u**2 - v, variables={v, u}) == "x^2 - y"


@pytest.mark.parametrize("name", inspect.signature(isotopy.mesh).parameters)
def test_junk_for_mesh_is_an_input_error(name) -> None:
    for value in JUNK:
        if not (name in ("surface", "short_powers") and isinstance(value, int)):
            with pytest.raises(isotopy.InputError):
                isotopy.mesh(**{"equation": "x = a y", "parameters": {"a": 1}, name: value})


@pytest.mark.parametrize(
    "name", ["size", "camera", "title", "caption", "color", "back_color", "background"]
)
def test_junk_for_save_is_an_input_error_that_names_it(circle, name, tmp_path) -> None:
    for value in JUNK:
        with pytest.raises(isotopy.InputError, match=f"`{name}`"):
            circle.save(tmp_path / "a.png", **{name: value})
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("options", [{"threads": 1.5}, {"surface": "False"}, {"box": {1, 2}}])
def test_what_would_be_a_guess_is_refused(options) -> None:
    with pytest.raises(isotopy.InputError, match=f"`{next(iter(options))}`"):
        isotopy.mesh(CIRCLE, **options)


@pytest.mark.parametrize(
    "size", [[64, 64], 64, (64.0, Fraction(64)), np.array([64, 64]), "64x64"], ids=str
)
def test_a_size_has_many_forms(circle, size) -> None:
    assert b"IHDR\0\0\0\x40\0\0\0\x40" in circle.picture(size=size, camera=[10, 20]).data


@pytest.mark.parametrize("size", [(5, 5), (-64, 64), (64, 2**40), (64.5, 64), (64, 64, 64)])
def test_a_bad_size_is_an_input_error(circle, size, tmp_path) -> None:
    with pytest.raises(isotopy.InputError, match="`size`"):
        circle.save(tmp_path / "a.png", size=size)


@pytest.mark.parametrize("path", [None, 3, "a\0.obj", "no_extension"])
def test_a_bad_path_is_an_input_error(circle, path) -> None:
    with pytest.raises(isotopy.InputError, match="name"):
        circle.save(path)
