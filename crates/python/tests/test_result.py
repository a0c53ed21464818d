import html
import pickle
from pathlib import Path

import numpy as np
import pytest
import trimesh

import isotopy


@pytest.fixture(scope="module")
def umbrella():
    return isotopy.mesh("x^2 = y^2 z", 1, eps=0.5)


def test_a_sphere_is_within_its_tolerance():
    sphere = isotopy.mesh("(x - 50)^2 + y^2 + z^2 = 1", tolerance=0.05)
    assert (sphere.betti, sphere.euler, sphere.regions) == ((1, 0, 1), 2, 2)
    assert sphere.guarantee == "hausdorff" and sphere.distance <= 0.05
    assert sphere.components[0].faces == ()
    assert len(sphere.triangles) == 2 * len(sphere.vertices) - 4
    centres = sphere.vertices[sphere.triangles].mean(axis=1) - [50, 0, 0]
    assert np.abs(np.linalg.norm(centres, axis=1) - 1).max() <= sphere.distance
    assert (sphere.edges.shape, sphere.points.shape) == ((0, 2), (0,))


def test_a_curve_has_edges_points_and_branches():
    curve = isotopy.topology("y^2 = x^2 (x - 1)", 2)
    (acnode,) = curve.singular_points
    assert (curve.dimension, curve.betti, curve.distance) == (2, (2, 0, 0), None)
    assert acnode.branches == 0 and list(curve.points) == [acnode.vertex]
    assert all(low <= 0 <= high for low, high in acnode.enclosure)
    assert curve.triangles.shape == (0, 3) and len(curve.edges) == len(curve.vertices) - 2
    assert isotopy.topology("x = y", 1, surface=True).dimension == 3


def test_singular_curves_are_labelled(umbrella):
    assert sorted(arc.half_sheets for arc in umbrella.singular_curves) == [0, 4]
    assert set(umbrella.singular_edges.flat) == set(umbrella.singular_vertices)
    assert np.abs(umbrella.vertices[umbrella.singular_vertices, :2]).max() <= 0.5
    assert umbrella.report["triangles"] == len(umbrella.triangles)


def test_an_empty_result_has_empty_arrays():
    nothing = isotopy.mesh("x^2 + y^2 + z^2 + 1", 1)
    assert nothing.empty and nothing.vertices.shape == (0, 3)
    assert "no real point" in repr(nothing)


def test_exact_formats_read_back(umbrella, tmp_path):
    for name in ["u.obj", "u.ply"]:
        assert umbrella.save(tmp_path / name) == []
    lines = [line.split() for line in (tmp_path / "u.obj").read_text().splitlines()]
    written = [[float(word) for word in line[1:]] for line in lines if line[:1] == ["v"]]
    assert np.array_equal(written, umbrella.vertices)
    assert any(line[:1] == ["vn"] for line in lines)


@pytest.mark.parametrize("name", ["u.stl", "u.glb"])
@pytest.mark.filterwarnings("ignore::isotopy.SlicerWarning")
def test_lossy_formats_warn(umbrella, tmp_path, name):
    with pytest.warns(isotopy.LossWarning, match="not certified"):
        assert umbrella.save(tmp_path / name)
    assert len(trimesh.load_mesh(tmp_path / name, process=False).faces) == len(umbrella.triangles)


def test_pictures(umbrella, tmp_path):
    umbrella.save(tmp_path / "u.PNG", size=(64, 48), camera=(10, 20))
    assert b"IHDR\0\0\0\x40\0\0\0\x30" in (tmp_path / "u.PNG").read_bytes()
    umbrella.save(tmp_path / "u.html")
    assert umbrella.polynomial in (tmp_path / "u.html").read_text()
    isotopy.topology("x y", 1).save(tmp_path / "c.svg")
    assert "<svg" in (tmp_path / "c.svg").read_text()


def test_a_failed_save_leaves_nothing(umbrella, tmp_path):
    with pytest.raises(isotopy.InputError, match="obj"):
        umbrella.save(tmp_path / "u.svg")
    with pytest.raises(FileNotFoundError, match=r"u\.obj"):
        umbrella.save(tmp_path / "missing" / "u.obj")
    (tmp_path / "folder.obj").mkdir()
    with pytest.raises(OSError, match=r"folder\.obj"):
        umbrella.save(tmp_path / "folder.obj")
    assert [path.name for path in tmp_path.iterdir()] == ["folder.obj"]


def test_a_notebook_gets_the_viewer_in_a_frame(umbrella):
    frame = umbrella._repr_html_()
    assert frame.startswith("<iframe") and frame.count("<") == 2
    assert "<canvas" in html.unescape(frame)


def test_a_pickled_result_saves_the_same_bytes(umbrella, tmp_path):
    copy = pickle.loads(pickle.dumps(umbrella))
    assert copy.report == umbrella.report and np.array_equal(copy.vertices, umbrella.vertices)
    copy.vertices[:] = 0
    umbrella.save(tmp_path / "a.ply")
    copy.save(tmp_path / "b.ply")
    assert (tmp_path / "a.ply").read_bytes() == (tmp_path / "b.ply").read_bytes()


def test_errors_are_typed_and_pickle():
    with pytest.raises(isotopy.EquationError) as equation:
        isotopy.mesh("a = 1\nx + foo(y)")
    with pytest.raises(isotopy.LimitError, match="triangles") as limit:
        isotopy.mesh("x^2 + y^2 + z^2 = 1", 2, eps=1e-12)
    for error in [limit.value, equation.value]:
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy)) == (type(error), str(error))
    assert (copy.line, copy.column) == (2, 5) and isinstance(copy, ValueError)


@pytest.mark.parametrize(("eps", "reason"), [(1e-12, "too_many_triangles"), (1e-20, "resolution")])
def test_a_limit_has_a_reason_that_pickles(eps, reason):
    with pytest.raises(isotopy.LimitError) as limit:
        isotopy.mesh("x^2 + y^2 + z^2 = 1", 2, eps=eps)
    copy = pickle.loads(pickle.dumps(limit.value))
    assert (limit.value.reason, copy.reason, copy.args) == (reason, reason, (str(limit.value),))


def test_a_node_of_an_analytic_function_is_undecided():
    with pytest.raises(isotopy.LimitError, match="singular") as limit:
        isotopy.mesh("sin x = sin y", 2)
    assert limit.value.reason == "undecided"


def test_a_limit_made_from_a_message_alone_has_no_reason():
    assert pickle.loads(pickle.dumps(isotopy.LimitError("too slow"))).reason is None


def test_singularities_have_names() -> None:
    assert [point.name for point in isotopy.topology("x y", 1).singular_points] == ["node"]
    assert [point.name for point in isotopy.topology("y^2 = x^3", 1).singular_points] == ["cusp"]
    assert [arc.name for arc in isotopy.topology("x z", 1).singular_curves] == ["double line"]


def test_pickles_of_the_first_release_open(tmp_path) -> None:
    old = pickle.loads((Path(__file__).parent / "data/first_release.pickle").read_bytes())
    umbrella, cubic, error = old["umbrella"], old["nodal_cubic"], old["error"]
    assert (umbrella.betti, cubic.betti, error.column) == ((1, 0, 0), (1, 1, 0), 3)
    assert umbrella.equation == "-y^2*z + x^2 = 0" and umbrella.save(tmp_path / "a.obj") == []
    assert umbrella.normals.shape == umbrella.vertices.shape
    assert cubic.singular_points[0].name == "singular point"
    assert len(cubic.polylines) == 3 and "<svg" in cubic._repr_svg_()
    assert pickle.loads(b"cisotopy._result\nSingularPoint\n.") is isotopy.SingularPoint
