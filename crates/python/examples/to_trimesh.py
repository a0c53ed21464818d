"""The volume of a solid torus, by trimesh."""

import math

import trimesh

import isotopy

torus = isotopy.mesh("(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2)", box=4, tolerance=0.02)

# Without `process=False`, trimesh merges close vertices, and that can change the topology.
solid = trimesh.Trimesh(torus.vertices, torus.triangles, process=False)

print(f"volume {solid.volume:.2f}, Euler characteristic {solid.euler_number}")
assert solid.is_watertight and solid.euler_number == torus.euler == 0
assert math.isclose(solid.volume, 4 * math.pi**2, rel_tol=0.05)
