"""Normals and polylines."""

import itertools
import math

import numpy as np
import pytest

import isotopy


def test_normals_follow_the_gradient() -> None:
    shape = isotopy.topology("(x^2 + y^2 + z^2)(x^2 + y^2 + z^2 - 1)", 2)
    corners = shape.vertices[shape.triangles]
    radial = corners / np.linalg.norm(corners, axis=2, keepdims=True)
    assert np.allclose(shape.normals[shape.triangles], radial, atol=1e-5)
    assert np.allclose(shape.corner_normals, radial, atol=1e-5)
    assert shape.normals[shape.points].tolist() == [[0, 0, 0]]


def test_each_face_of_a_cube_keeps_its_own_normal() -> None:
    cube = isotopy.topology("max(abs(x), abs(y), abs(z)) <= 1", 2)
    centres = cube.vertices[cube.triangles].mean(axis=1)
    outward = np.eye(3)[np.abs(centres).argmax(axis=1)] * np.sign(centres)
    assert np.allclose(cube.corner_normals, outward[:, np.newaxis], atol=1e-5)


def test_a_mesh_with_no_triangles_has_no_normals() -> None:
    for result in [isotopy.topology("x = y", 1), isotopy.topology("z^2 + 1", 1)]:
        assert result.normals.shape == result.vertices.shape and not result.normals.any()
        assert result.corner_normals.shape == (0, 3, 3)


def test_polylines_end_at_a_node_and_hold_each_edge_once() -> None:
    cubic = isotopy.topology("y^2 = x^2 (x + 1)", 2)
    at_node = [int((np.abs(line[[0, -1]]).max(axis=1) < 1e-8).sum()) for line in cubic.polylines]
    assert sorted(at_node) == [1, 1, 2]
    drawn = [pair for line in cubic.polylines for pair in itertools.pairwise(line)]
    expected = cubic.vertices[cubic.edges][..., :2]
    assert sorted(sorted(map(tuple, pair)) for pair in drawn) == sorted(
        sorted(map(tuple, pair)) for pair in expected
    )


def test_the_loops_of_a_region_have_it_on_their_left() -> None:
    ring = isotopy.mesh("1 <= x^2 + y^2 <= 4", 3, tolerance=0.001)
    assert all((line[0] == line[-1]).all() for line in ring.polylines)
    areas = [np.linalg.det(np.stack([p[:-1], p[1:]], axis=1)).sum() / 2 for p in ring.polylines]
    assert sorted(areas) == pytest.approx([-math.pi, 4 * math.pi], abs=0.02)


def test_bare_edges_in_space_are_polylines_too() -> None:
    (handle,) = isotopy.topology("x^2 = y^2 z", 1).polylines
    assert sorted(handle[[0, -1], 2]) == pytest.approx([-1, 0], abs=1e-8)
    assert isotopy.topology("x^2 + y^2", 1).polylines == []
