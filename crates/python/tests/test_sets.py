import json
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
import trimesh
from sympy import Abs, And, Eq, Max, Min, Ne, Not, Or, sqrt
from sympy.abc import a, x, y, z

import isotopy


@pytest.fixture(scope="module")
def steinmetz():
    return isotopy.mesh("x^2 + z^2 <= 1 and y^2 + z^2 <= 1", tolerance=0.02)


def test_a_solid_has_a_volume_and_faces_outward(steinmetz):
    assert (steinmetz.betti, steinmetz.set_dimension) == ((1, 0, 0), 3)
    assert steinmetz.polynomial is None and steinmetz.degree is None
    assert steinmetz.volume[0] <= 16 / 3 <= steinmetz.volume[1]
    solid = trimesh.Trimesh(steinmetz.vertices, steinmetz.triangles, process=False)
    assert solid.is_watertight and solid.volume == pytest.approx(16 / 3, abs=16 * 0.02)


def test_pieces_and_creases_lie_on_their_relations(steinmetz):
    assert steinmetz.relations == ("x^2 + z^2 <= 1", "y^2 + z^2 <= 1")
    for number, piece in enumerate(steinmetz.pieces):
        (relation,) = piece.relations
        own = steinmetz.vertices[steinmetz.triangles[steinmetz.triangle_pieces == number]]
        assert (piece.role, piece.triangles) == ("boundary", len(own))
        assert np.hypot(own[..., relation], own[..., 2]) == pytest.approx(1, abs=0.05)
    ends = np.abs(steinmetz.vertices[steinmetz.creases])
    assert len(ends) > 0 and ends[..., 0] == pytest.approx(ends[..., 1], abs=0.05)


def test_a_space_curve_has_branch_points():
    viviani = isotopy.topology(And(Eq(x**2 + y**2 + z**2, 4), Eq((x - 1) ** 2 + y**2, 1)))
    assert (viviani.betti, viviani.set_dimension, viviani.volume) == ((1, 2, 0), 1, None)
    (point,) = viviani.branch_points
    assert point.branches == 4 and point.at == pytest.approx((2, 0, 0), abs=1e-6)


@pytest.mark.parametrize(
    ("condition", "area"),
    [
        (Abs(x) + Abs(y) <= 1, 2),
        (Max(Abs(x), Abs(y)) < a, 1),
        (And(y >= 0, y <= sqrt(1 - x**2)), math.pi / 2),
        (Or(x > 1, y > 1), 7),
        (Not(And(x > 1, Ne(y, 0))), 12),
        (Min(x, y) >= 1, 1),
        ((x > 0) ^ (y > 1), 8),
        ((y >= 1 / x) & (x > 0), 3 - math.log(4)),
        (y <= sympy.real_root(x, 3), 8),
    ],
    ids=str,
)
def test_sympy_gives_conditions(condition, area):
    lower, upper = isotopy.topology(condition, 2, parameters={a: 0.5}).volume
    assert lower - 1e-9 <= area <= upper + 1e-9 and upper - lower < 0.5


def test_a_power_with_an_odd_denominator_warns():
    with pytest.warns(isotopy.EquationWarning, match="real root"):
        cusp = isotopy.topology(Eq(y, x ** sympy.Rational(2, 3)), 2)
    assert cusp.components[0].faces == ("x0", "x1")


@pytest.mark.parametrize("condition", [sympy.true, x < sympy.erf(y), sympy.cbrt(-2) * x, "x, y"])
def test_what_is_no_condition_is_refused(condition):
    with pytest.raises(isotopy.EquationError):
        isotopy.topology(condition, 1)


@pytest.mark.parametrize("ball", [(0.5, 1, -2), "1/2,1,-2", (Fraction(1, 2), np.array([1, -2]))])
def test_a_ball_gives_the_box(ball):
    disc = isotopy.topology("x > 1", ball=ball)
    assert disc.box == (0.5, 1.5, -2.5, -1.5) and disc.ball == (0.5, 1, -2)
    assert disc.volume[0] <= math.pi / 8 <= disc.volume[1]


def test_a_ball_goes_with_a_box_or_is_chosen():
    cone = isotopy.topology("x^2 + y^2 = z^2", 2, ball=1)
    assert (cone.degree, cone.box[1], cone.components[0].faces) == (2, 2, ())
    assert isotopy.topology("(x - 50)^2 + y^2 = 1", ball="auto").betti == (1, 1, 0)


@pytest.mark.parametrize(
    ("ball", "cause"), [(0, "positive"), ((1, 0, 0), "3 coord"), ("big", "number"), ((), "radius")]
)
def test_a_bad_ball_names_its_cause(ball, cause):
    with pytest.raises(isotopy.InputError, match=cause):
        isotopy.topology("z < 1", ball=ball)


@pytest.mark.parametrize("extension", ["obj", "ply", "glb", "png", "html"])
@pytest.mark.filterwarnings("ignore::isotopy.LossWarning")
def test_a_pickled_set_saves_the_same_bytes(steinmetz, tmp_path, extension):
    copy = pickle.loads(pickle.dumps(steinmetz))
    assert (copy.pieces, copy.volume) == (steinmetz.pieces, steinmetz.volume)
    assert np.array_equal(copy.creases, steinmetz.creases)
    paths = [tmp_path / f"{name}.{extension}" for name in "ab"]
    steinmetz.save(paths[0])
    copy.save(paths[1])
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_a_result_with_six_arrays_and_no_set_keys_opens(tmp_path):
    """That is what the pickle of an equation's result may hold."""
    circle = isotopy.topology("x^2 + y^2 = 1", 2)
    make, (arrays, report, summary, _) = circle.__reduce__()
    report = {key: value for key, value in json.loads(report).items() if key != "set_dimension"}
    old = make(arrays[:6], json.dumps(report), summary)
    assert (old.set_dimension, old.condition, old.volume, old.pieces) == (1, None, None, ())
    assert old.creases.shape == (0, 2) and old.save(tmp_path / "a.obj") == []
