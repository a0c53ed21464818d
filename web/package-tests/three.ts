// three.js takes the arrays as they are.

import assert from "node:assert/strict";
import { test } from "node:test";

import { load, type Geometry } from "isotopy";
import * as THREE from "three";

const isotopy = await load();

function geometryOf({ positions, normals }: Geometry, indices: Uint32Array): THREE.BufferGeometry {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setIndex(new THREE.BufferAttribute(indices, 1));
}

/** What a ray towards the origin hits. It sees only the fronts of triangles. */
function hits(object: THREE.Object3D, from: THREE.Vector3): THREE.Intersection[] {
  const caster = new THREE.Raycaster(from, from.clone().negate().normalize());
  return caster.intersectObject(object);
}

test("a ray meets the outside of a ball at its radius, along the normal", () => {
  const ball = isotopy.mesh("x^2 + y^2 + z^2 <= 1", { box: 2, tolerance: 0.01 });
  const from = new THREE.Vector3(2, 3, 6);
  const [hit, ...others] = hits(new THREE.Mesh(geometryOf(ball, ball.indices)), from);
  assert.equal(others.length, 0);
  assert.ok(Math.abs(hit.distance - 6) < 0.011);
  const at = (name: string) => new THREE.Vector3().fromBufferAttribute(geometryOf(ball, ball.indices).getAttribute(name), hit.face!.a);
  assert.ok(at("normal").distanceTo(at("position").normalize()) < 1e-5);
});

test("each face of a cube has its own normal, and its twelve creases are lines", () => {
  const cube = isotopy.mesh("max(abs(x), abs(y), abs(z)) <= 1", { box: 2 });
  const vector = (array: Float32Array, v: number) => new THREE.Vector3().fromArray(array, 3 * v);
  for (let t = 0; t < cube.indices.length; t += 3) {
    const corners = [...cube.indices.subarray(t, t + 3)];
    const normal = new THREE.Triangle(...corners.map(v => vector(cube.positions, v))).getNormal(new THREE.Vector3());
    for (const [k, v] of corners.entries()) {
      assert.ok(vector(cube.normals, v).distanceTo(normal) < 1e-3);
      assert.deepEqual(vector(cube.positions, v), vector(cube.positions, cube.triangles[t + k]));
    }
  }
  const creases = new THREE.LineSegments(geometryOf(cube, cube.creases).toNonIndexed()).computeLineDistances();
  assert.ok(Math.abs(creases.geometry.getAttribute("lineDistance").array.at(-1)! - 24) < 1e-3);
});

test("the handle of an umbrella is the lower half of its singular line", () => {
  const umbrella = isotopy.mesh("x^2 = y^2 z", { box: 1, tolerance: 0.02 });
  const extent = (indices: Uint32Array) => {
    const geometry = geometryOf(umbrella, indices).toNonIndexed();
    geometry.computeBoundingBox();
    return [geometry.boundingBox!.min.z, geometry.boundingBox!.max.z].map(z => Math.round(100 * z) / 100 + 0);
  };
  assert.deepEqual(extent(umbrella.edges), [-1, 0]);
  assert.deepEqual(extent(umbrella.singularEdges), [-1, 1]);
});

test("a model has its length, and rests on the plate", () => {
  const ring = isotopy.model("x^2 + y^2 = 1", { length: 20, wall: 4, accuracy: 0.2 });
  const { min, max } = new THREE.Box3().setFromObject(new THREE.Mesh(geometryOf(ring, ring.indices)));
  assert.ok(Math.abs(max.x - min.x - 20) <= 0.4 && Math.abs(max.z - 4) <= 0.4 && min.z === 0);
  assert.deepEqual(ring.report.print.betti, [1, 1, 0]);
});
