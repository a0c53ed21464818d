"""Whitney's umbrella with its bare handle, as PyVista data. `umbrella.plot()` shows it."""

import math

import pyvista

import isotopy

result = isotopy.mesh("x^2 = y^2 z", box=1, tolerance=0.02)

canopy = pyvista.PolyData.from_regular_faces(result.vertices, result.triangles)
handle = pyvista.PolyData(result.vertices, lines=pyvista.CellArray.from_regular_cells(result.edges))
umbrella = pyvista.MultiBlock([canopy, handle])

length = handle.compute_cell_sizes()["Length"].sum()
print(f"canopy of area {canopy.area:.2f}, handle of length {length:.2f}")
assert canopy.n_cells == len(result.triangles)
assert math.isclose(length, 1, rel_tol=0.05)
