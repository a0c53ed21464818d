"""Models to print, as a slicer and other programs take them. PrusaSlicer must be on the PATH."""

import math
import pickle
import re
import subprocess
from pathlib import Path

import manifold3d
import numpy as np
import pytest
import trimesh
from test_readers import by_lib3mf

import isotopy

SMALL = {"length": 24, "wall": 3, "accuracy": 0.3}

# Each condition and its box, any other sizes, and the pieces, handles and cavities of its model.
MODELS = {
    "double line and bare handle": ("x^2 = y^2 z", 1, {}, (1, 0, 0)),
    "solids that meet at a node": ("x^2 + y^2 <= z^2", 1, {}, (1, 0, 0)),
    "plane curve": ("(x^2 + y^2)^2 = x^2 - y^2", 2, {}, (1, 2, 0)),
    "hollow sphere": ("x^2 + y^2 + z^2 = 1", 2, {"hollow": True}, (1, 0, 1)),
    "solid with no wall": ("x^2 + z^2 <= 1 and y^2 + z^2 <= 1", 2, {"wall": 0}, (1, 0, 0)),
}


@pytest.fixture(scope="module")
def ring() -> isotopy.Model:
    return isotopy.printable("x^2 + y^2 = 1", **SMALL)


def prusa_slicer(path: Path, *arguments: str) -> str:
    command = ["prusa-slicer", "--datadir", str(path.parent / "prusa"), *arguments, str(path)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def by_prusa_slicer(path: Path) -> dict[str, str]:
    """Its facts about a file. Each kind of repair that it made is one more."""
    return dict(re.findall(r"(\w+) = +(\S+)", prusa_slicer(path, "--info")))


def by_manifold(path: Path) -> manifold3d.Manifold:
    """Corners are welded only where they are equal. What is no manifold raises an error."""
    corners = trimesh.load_mesh(path, process=False).triangles.reshape(-1, 3)
    vertices, rows = np.unique(corners, axis=0, return_inverse=True)
    mesh = manifold3d.Mesh(vertices.astype(np.float32), rows.reshape(-1, 3).astype(np.uint32))
    return manifold3d.Manifold(mesh)


@pytest.mark.filterwarnings("ignore:the model has a sealed cavity")
@pytest.mark.parametrize("name", MODELS)
def test_a_model_needs_no_repair(name, tmp_path) -> None:
    condition, box, sizes, betti = MODELS[name]
    model = isotopy.printable(condition, box, **SMALL | sizes)
    assert model.betti == betti
    for path in [tmp_path / "a.stl", tmp_path / "a.3mf"]:
        assert model.save(path) == []
        facts = by_prusa_slicer(path)
        extents = {f"{what}_{axis}" for what in ["size", "min", "max"] for axis in "xyz"}
        assert facts.keys() - extents == {
            "number_of_facets",
            "manifold",
            "number_of_parts",
            "volume",
        }
        assert (facts["manifold"], int(facts["number_of_facets"])) == ("yes", len(model.triangles))
        assert float(facts["volume"]) == pytest.approx(model.volume, rel=1e-3)

    solid = by_manifold(tmp_path / "a.stl")
    assert solid.volume() == pytest.approx(model.volume, rel=1e-6)
    assert 1 - solid.genus() == betti[0] - betti[1] + betti[2]
    archive, metadata = by_lib3mf(tmp_path / "a.3mf")
    assert archive.GetMeshObjectByID(1).IsManifoldAndOriented()
    assert metadata["Description"] == (model.set.condition or f"{model.set.polynomial} = 0")


@pytest.mark.filterwarnings("ignore::isotopy.LossWarning", "ignore::isotopy.SlicerWarning")
def test_the_same_programs_refuse_a_sheet_that_is_not_thickened(tmp_path) -> None:
    isotopy.mesh("z = x y", 1, tolerance=0.05).save(tmp_path / "a.stl")
    assert by_prusa_slicer(tmp_path / "a.stl")["manifold"] == "no"
    with pytest.raises(manifold3d.ManifoldError):
        by_manifold(tmp_path / "a.stl")


def test_a_model_is_sliced_to_its_height(ring, tmp_path) -> None:
    ring.save(tmp_path / "a.3mf")
    prusa_slicer(tmp_path / "a.3mf", "--export-gcode", "--output", str(tmp_path / "a.gcode"))
    heights = re.findall(r"^;Z:(\S+)", (tmp_path / "a.gcode").read_text(), re.MULTILINE)
    assert float(heights[-1]) == pytest.approx(3, abs=0.6)


def test_a_ring_has_the_size_and_the_volume_of_its_torus(ring) -> None:
    assert ring.size == pytest.approx((24, 24, 3), abs=0.6)
    assert ring.scale == pytest.approx(10.5, abs=0.05)
    x, y, z = (ring.vertices - ring.offset).T
    assert np.hypot(np.hypot(x, y) - ring.scale, z) == pytest.approx(1.5, abs=0.3)
    assert 1.2**2 < ring.volume / (2 * math.pi**2 * ring.scale) < 1.8**2
    assert ring.report["print"]["betti"] == ring.report["betti"] == [1, 1, 0]


@pytest.mark.parametrize("extension", ["obj", "ply", "glb"])
def test_other_formats_hold_the_welded_solid(extension, ring, tmp_path) -> None:
    assert ring.save(tmp_path / f"a.{extension}") == []
    mesh = trimesh.load_mesh(tmp_path / f"a.{extension}", process=False)
    assert mesh.is_watertight and mesh.volume == pytest.approx(ring.volume, rel=1e-6)


def test_a_model_pickles_and_shows_itself(ring) -> None:
    again = pickle.loads(pickle.dumps(ring))
    assert again.report == ring.report and np.array_equal(again.triangles, ring.triangles)
    assert again.picture(size=64).data == ring.picture(size=64).data
    assert again._repr_png_().startswith(b"\x89PNG") and "cubic mm" in repr(again)


def test_loose_pieces_warn_and_bad_sizes_are_refused() -> None:
    with pytest.warns(isotopy.SlicerWarning, match="2 loose pieces"):
        assert isotopy.printable("(x^2 - 1)^2 + y^2 = 0", 2, **SMALL).pieces == 2
    for sizes, cause in [
        ({"wall": 80}, "thinner"),
        ({"wall": 0}, "no thickness"),
        ({"length": -1}, "length"),
        ({"accuracy": "fine"}, "`accuracy`"),
    ]:
        with pytest.raises(isotopy.InputError, match=cause):
            isotopy.printable("x^2 + y^2 = 1", **sizes)
    with pytest.raises(isotopy.LimitError) as caught:
        isotopy.printable("z = 0", 1, wall=0.02)
    assert caught.value.reason == "too_many_triangles"
