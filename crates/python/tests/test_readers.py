"""Files as other programs read them."""

import math
from pathlib import Path

import lib3mf
import meshio
import numpy as np
import pytest
import pyvista
import trimesh

import isotopy

pytestmark = pytest.mark.filterwarnings("ignore::isotopy.LossWarning")

# Each equation, with the Euler characteristic of its triangles. Splitting a vertex would raise it.
SURFACES = {
    "cone": ("x^2 + y^2 = z^2", 1),
    "three planes": ("x y z", 1),
    "umbrella with its handle": ("x^2 = y^2 z", 1),
    "sphere and point": ("(x^2 + y^2 + z^2)(x^2 + y^2 + z^2 - 1)", 2),
    "half ball": ("x^2 + y^2 + z^2 <= 1 and z >= 0", 2),
}
CURVES = ["y^2 = x^2 (x + 1)", "y^2 = x^2 (x - 1)", "x^2 + y^2 <= 1 and y > 0", "x = y and y = z"]


def by_trimesh(path: Path) -> tuple[np.ndarray, np.ndarray]:
    (mesh,) = (
        part
        for part in trimesh.load_scene(path, process=False).geometry.values()
        if isinstance(part, trimesh.Trimesh)
    )
    return mesh.vertices, mesh.faces


def by_meshio(path: Path) -> tuple[np.ndarray, np.ndarray]:
    mesh = meshio.read(path)
    return mesh.points, mesh.cells_dict["triangle"]


def vtk_parts(path: Path) -> list[pyvista.PolyData]:
    data = pyvista.read(path)
    return list(data.recursive_iterator()) if isinstance(data, pyvista.MultiBlock) else [data]


def by_vtk(path: Path) -> tuple[np.ndarray, np.ndarray]:
    (mesh,) = (part for part in vtk_parts(path) if len(part.faces))
    return mesh.points, mesh.faces.reshape(-1, 4)[:, 1:]


@pytest.fixture(scope="module", params=SURFACES)
def surface(request: pytest.FixtureRequest) -> tuple[isotopy.Result, int]:
    equation, euler = SURFACES[request.param]
    return isotopy.topology(equation, 2), euler


@pytest.mark.filterwarnings("ignore:(?s).*GroupIds")
@pytest.mark.parametrize(
    ("read", "extension"),
    [(read, e) for read in [by_trimesh, by_meshio, by_vtk] for e in ["obj", "ply"]]
    + [(by_trimesh, "glb"), (by_vtk, "glb")],
)
def test_a_plain_surface_is_read_welded(surface, read, extension, tmp_path) -> None:
    result, euler = surface
    result.save(path := tmp_path / f"a.{extension}", plain=True, title="√2 ≤ é")
    vertices, triangles = read(path)
    sides = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    assert len(np.unique(triangles)) - len(sides) + len(triangles) == euler
    corners = vertices[triangles]
    if (read, extension) == (by_vtk, "glb"):  # It applies the matrix that stands the z axis up.
        corners = corners[..., [0, 2, 1]] * [1, -1, 1]
    assert np.allclose(corners, result.vertices[result.triangles], atol=1e-6)


@pytest.mark.filterwarnings("ignore:(?s).*GroupIds")
def test_a_handle_is_kept_or_reported(tmp_path) -> None:
    umbrella = isotopy.topology("x^2 = y^2 z", 1)
    for extension in ["obj", "ply", "glb"]:
        losses = umbrella.save(path := tmp_path / f"a.{extension}", plain=True)
        lines = sum(part.n_lines for part in vtk_parts(path))
        assert lines == (0 if extension == "ply" else len(umbrella.edges))
        assert any("bare edge" in loss for loss in losses) == (extension == "ply")
        assert "the singular set is not marked" in losses


@pytest.mark.parametrize("equation", CURVES)
def test_a_plain_curve_is_read(equation, tmp_path) -> None:
    curve = isotopy.topology(equation, 2)
    for extension in ["obj", "ply", "glb"]:
        losses = curve.save(tmp_path / f"a.{extension}", plain=True)
        assert not any("left out" in loss for loss in losses)
    obj, ply, glb = (tmp_path / f"a.{extension}" for extension in ["obj", "ply", "glb"])
    for path in [obj, ply]:
        assert np.array_equal(meshio.read(path).points, curve.vertices)
        assert np.array_equal(trimesh.load(path, process=False).vertices, curve.vertices)
    assert np.array_equal(meshio.read(ply).cells_dict["line"], curve.edges)
    assert np.array_equal(pyvista.read(obj).lines.reshape(-1, 3)[:, 1:], curve.edges)
    assert np.array_equal(pyvista.read(ply).faces.reshape(-1, 3)[:, 1:], curve.edges)
    assert sum(part.n_lines for part in vtk_parts(glb)) == len(curve.edges)
    assert sum(part.n_verts for part in vtk_parts(glb)) == len(curve.points)
    assert len(trimesh.load_scene(glb).geometry) == 1 + bool(len(curve.points))


def by_lib3mf(path: Path) -> tuple[lib3mf.Model, dict[str, str]]:
    """The model and its metadata, from a file that has no fault."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert reader.GetWarningCount() == 0 and model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    group = model.GetMetaDataGroup()
    entries = map(group.GetMetaData, range(group.GetMetaDataCount()))
    return model, {entry.GetName(): entry.GetValue() for entry in entries}


@pytest.mark.parametrize("equation", ["x^2 + y^2 + z^2 <= 1", "1 = x^2 + y^2 + z^2"])
def test_a_solid_is_a_3mf_model_that_faces_outward(equation, tmp_path) -> None:
    ball = isotopy.mesh(equation, 2, tolerance=0.02)
    ball.save(tmp_path / "a.3mf", title='</a> & "é" 𝑥\n\0\uffff')  # noqa: RUF001
    model, metadata = by_lib3mf(tmp_path / "a.3mf")
    assert metadata["Title"] == '</a> & "é" 𝑥\n\\u{0}\\u{ffff}'  # noqa: RUF001
    assert metadata["Description"] == (ball.condition or f"{ball.polynomial} = 0")
    mesh = model.GetMeshObjectByID(1)
    assert mesh.GetType() == lib3mf.ObjectType.Model and mesh.IsManifoldAndOriented()
    vertices = np.array([vertex.Coordinates for vertex in mesh.GetVertices()])
    assert np.array_equal(vertices, ball.vertices.astype(np.float32))
    triangles = np.array([triangle.Indices for triangle in mesh.GetTriangleIndices()])
    volume = np.linalg.det(vertices[triangles]).sum() / 6
    assert volume == pytest.approx(4 * math.pi / 3, abs=4 * math.pi * 0.02)


def test_long_text_is_cut_to_what_lib3mf_takes(tmp_path) -> None:
    isotopy.topology("z <= 0", 1).save(tmp_path / "a.3mf", title="<" * 100_000)
    assert by_lib3mf(tmp_path / "a.3mf")[1]["Title"].endswith("<<<…")


def test_what_is_no_solid_warns_but_loses_nothing(tmp_path) -> None:
    square = isotopy.topology("z = 0", 1)
    for name in ["a.stl", "a.3mf"]:
        with pytest.warns(isotopy.SlicerWarning, match="open.*inequality.*isotopy.printable"):
            assert all("rounding" in loss for loss in square.save(tmp_path / name))
    mesh = by_lib3mf(tmp_path / "a.3mf")[0].GetMeshObjectByID(1)
    assert mesh.GetType() == lib3mf.ObjectType.Surface
    with pytest.warns(isotopy.SlicerWarning, match="no triangles"):
        isotopy.topology("z^2 + 1", 1).save(tmp_path / "empty.3mf")
    assert by_lib3mf(tmp_path / "empty.3mf")[0].GetObjects().Count() == 0
