"""Pictures, in files and in notebooks."""

import base64
import io
import pickle
from xml.etree import ElementTree

import matplotlib.image
import numpy as np
import pytest
import sympy
from sympy.abc import a, x, y

import isotopy


@pytest.fixture(scope="module")
def cubic() -> isotopy.Result:
    return isotopy.mesh("y^2 = x^2 (x + 1)", 2)


def svg(result: isotopy.Result, **options: object) -> ElementTree.Element:
    return ElementTree.fromstring(result.picture("svg", **options).data)


def words(result: isotopy.Result, **options: object) -> str:
    return "".join(svg(result, **options).itertext())


def pixels(result: isotopy.Result, **options: object) -> np.ndarray:
    return matplotlib.image.imread(io.BytesIO(result.picture(size=200, **options).data))[..., :3]


def test_the_equation_is_shown_as_typed_even_after_pickling(cubic) -> None:
    copy = pickle.loads(pickle.dumps(cubic))
    assert copy.equation == "y^2 = x^2 (x + 1)" and "(x + 1)" in words(copy)
    assert copy.picture("svg") == cubic.picture("svg")
    shown = words(cubic, title="Alpha <1>", caption="a loop")
    assert "Alpha <1>" in shown and "a loop" in shown and "(x + 1)" not in shown
    from_sympy = isotopy.topology(sympy.Eq(y, (x + a) ** 2), 1, parameters={a: 0.5})
    assert from_sympy.equation == "a = 0.5; y = (a + x)^2"


@pytest.mark.parametrize("red", ["red", "rgb(255, 0, 0), blue", (1, 0, 0), [(1, 0, 0, 1), "blue"]])
def test_colours_are_chosen(red) -> None:
    image = pixels(isotopy.topology("x = y", 1), color=red, background=(0, 0, 0))
    assert (image[0, 0] == 0).all() and (np.abs(image - [1, 0, 0]).max(axis=2) < 0.1).any()


@pytest.mark.parametrize("color", ["reddish", (255, 0, 0), (1, 0, 0, 0.5)])
def test_a_bad_colour_is_refused(cubic, color) -> None:
    with pytest.raises(isotopy.InputError, match="`color`"):
        cubic.picture(color=color)


@pytest.mark.parametrize(("option", "mark"), [("show_box", "box"), ("show_singular", "singular")])
def test_the_box_and_the_marks_can_be_hidden(cubic, option, mark) -> None:
    for is_shown in [True, False]:
        classes = [node.get("class", "") for node in svg(cubic, **{option: is_shown}).iter()]
        assert any(name.startswith(mark) for name in classes) == is_shown


def test_a_picture_is_smoothed_only_if_no_distance_was_given() -> None:
    # In this box the default tolerance is 0.005.
    results = [
        isotopy.mesh("x^2 + y^2 = 1", (-1.5, 1.5, -2, 2), tolerance=t) for t in (None, 0.005)
    ]
    smooth, given = (len(result.picture("svg").data) for result in results)
    assert len(results[0].edges) == len(results[1].edges) and smooth > given


def test_a_notebook_without_scripts_gets_a_still_picture(cubic) -> None:
    bundle = cubic._repr_mimebundle_()
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert f'src="data:image/png;base64,{bundle["image/png"]}"' in bundle["text/html"]
    assert cubic._repr_html_() in bundle["text/html"] and "<svg" in cubic._repr_svg_()
    plane = isotopy.topology("z = x", 1)
    assert plane._repr_svg_() is None and plane.picture(size=32)._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(isotopy.InputError, match="`format`"):
        plane.picture("obj")
    with pytest.raises(TypeError, match=r"picture.*colour"):
        plane.picture(colour="red")
