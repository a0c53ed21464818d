"""A plane curve with a solitary point, drawn by Matplotlib."""

import matplotlib.pyplot as plt

import isotopy

curve = isotopy.mesh("y^2 = x^2 (x - 1)", box=2)

for line in curve.polylines:
    plt.plot(*line.T, color="C0")
plt.plot(*curve.vertices[curve.points, :2].T, "o", color="C0")
plt.gca().set_aspect("equal")
plt.savefig("curve.png")

assert len(curve.polylines) == len(curve.points) == 1
