// Loading, reading, errors and limits.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { test } from "node:test";
import { Worker } from "node:worker_threads";

import { IsotopyError, compile, load, type Mesh } from "isotopy";

const isotopy = await load();
const path = createRequire(import.meta.url).resolve("isotopy/isotopy.wasm");
const CIRCLE = "x^2 + y^2 = 1";
const SPHERE = "x^2 + y^2 + z^2 = 1";

function errorOf(work: () => unknown): IsotopyError {
  try {
    work();
  } catch (error) {
    assert.ok(error instanceof IsotopyError, String(error));
    return error;
  }
  assert.fail("nothing was thrown");
}

test("the module loads from a path, from bytes, and from a host that does not know its type", async () => {
  const bytes = new Uint8Array(await readFile(path));
  for (const source of [path, bytes, new Response(bytes)]) {
    assert.equal((await load(source)).read(CIRCLE).dimension, 2);
  }
  await assert.rejects(load(new Response("", { status: 404 })), /404/);
});

test("only PNG and SVG need the font", async () => {
  const circle = (await load(undefined, { font: new Response("<p>Not found") })).mesh(CIRCLE);
  assert.equal((await circle.write("html")).type, "text/html");
  await assert.rejects(circle.write("svg"), /font/);
});

test("a worker takes the compiled module, and posts its mesh back", async () => {
  const script = `
    const { parentPort, workerData } = require("node:worker_threads");
    import("isotopy").then(({ load }) => load(workerData)).then(isotopy => {
      const mesh = isotopy.mesh("${CIRCLE}");
      parentPort.postMessage(mesh, [mesh.positions.buffer, mesh.edges.buffer]);
    });`;
  const [mesh] = (await once(new Worker(script, { eval: true, workerData: await compile() }), "message")) as [Mesh];
  assert.deepEqual(mesh.report.betti, [1, 1, 0]);
  assert.equal(mesh.edges.length / 2, mesh.positions.length / 3);
});

test("a neck pinches to a node at an exact value, and opens again", () => {
  const text = "x^2 + y^2 - z^2 = 3a - b";
  assert.deepEqual(isotopy.parameters(text), ["a", "b"]);
  assert.deepEqual(isotopy.parameters(text, { parameters: { a: 1 } }), ["b"]);
  // In floating point, 3 · 0.1 is not 0.3.
  const [two, cone, one] = [0.09, 0.1, "1/9"].map(a => isotopy.mesh(text, { parameters: { a, b: 0.3 }, box: 1, topologyOnly: true }));
  assert.deepEqual([two, cone, one].map(mesh => mesh.report.betti), [[2, 0, 0], [1, 0, 0], [1, 1, 0]]);
  assert.deepEqual([two, cone, one].map(mesh => mesh.singularPoints.length), [0, 1, 0]);
  assert.ok(Math.hypot(...cone.exactPositions.subarray(3 * cone.singularPoints[0]).subarray(0, 3)) < 1e-8);
});

test("a relative tolerance is a share of the diagonal", () => {
  const circle = isotopy.mesh(CIRCLE, { box: [-3, 3, -4, 4], relativeTolerance: 1 / 128 });
  assert.deepEqual(circle.exactPositions, isotopy.mesh(CIRCLE, { box: "-3,3,-4,4", tolerance: 10 / 128 }).exactPositions);
});

test("a fault is located in UTF-16 units, and only if it is in the text", () => {
  const text = "𝑥² + y² = radius";
  const { reason, span, help } = errorOf(() => isotopy.read(text));
  assert.deepEqual([reason, text.slice(span?.start, span?.end)], ["unknown-name", "radius"]);
  assert.match(help ?? "", /value/);
  assert.equal(errorOf(() => isotopy.read("x + \ud835")).span?.start, 4);

  const inValue = errorOf(() => isotopy.read(text, { parameters: { radius: "1 +* 2" } }));
  assert.deepEqual([inValue.reason, inValue.span], ["parameter", null]);
});

test("so is a warning", () => {
  const [{ span }] = isotopy.read("x² = 1.41421356 y").warnings;
  assert.deepEqual(span, { start: 5, end: 15 });
  assert.deepEqual(isotopy.read("x² + y² = a y", { parameters: { a: "1.41421356" } }).warnings.map(own => own.span), [null]);
});

test("a pasted call gives its box", () => {
  const { box, dimension } = isotopy.read("ContourPlot3D[x y == 1, {x, -1, 1/2}, {y, 0, 1}, {z, 0, 2}]");
  assert.deepEqual([box, dimension], [["-1", "1/2", "0", "1", "0", "2"], 3]);
});

test("a SURFER file is taken whole or in parts", () => {
  const file = "surface_parameter_a=0.25\nsurface_parameter_b=1\nscale_factor=0\nsurface_equation=x^2+y^2-a\n";
  const { text, ...parts } = isotopy.decode(Buffer.from(file, "utf16le"));
  assert.deepEqual(parts, { equation: "x^2+y^2-a", parameters: { a: "0.25" }, ball: "1", surface: true });
  const { report } = isotopy.mesh(text, { ball: "auto", topologyOnly: true });
  assert.deepEqual([report.dimension, report.ball?.radius, report.betti], [3, "1", [1, 1, 0]]);
  assert.equal(isotopy.decode(new TextEncoder().encode(CIRCLE).buffer).equation, CIRCLE);
});

test("every example can be read", () => {
  const dimensions = isotopy.examples().map(({ equation }) => isotopy.read(equation).dimension);
  assert.deepEqual(new Set(dimensions), new Set([2, 3]));
});

test("bad options are refused by name", async () => {
  const refusals: [object, string, RegExp][] = [
    [{ tolerence: 0.1 }, "option", /tolerence/],
    [{ wall: 2 }, "option", /wall/],
    [{ tolerance: 0.1, eps: 0.1 }, "option", /only one/],
    [{ surface: "yes" }, "option", /surface/],
    [{ timeLimit: -1 }, "option", /timeLimit/],
    [{ tolerance: NaN }, "distance", /positive/],
    [{ box: [1, 0] }, "bounds", /reversed/],
    [{ box: [0, 1, 0, 1] }, "bounds", /plane/],
    [{ ball: 0 }, "ball", /positive/],
    [{ ball: [1, 0, 0] }, "ball", /3 coordinates/],
  ];
  for (const [options, reason, message] of refusals) {
    const error = errorOf(() => isotopy.mesh(SPHERE, options));
    assert.deepEqual([error.kind, error.reason], ["input", reason]);
    assert.match(error.message, message);
  }
  await assert.rejects(isotopy.mesh(CIRCLE).write("stl"), { reason: "format" });
  assert.equal(errorOf(() => isotopy.model("x^2 + y^2 = 0")).reason, "unprintable");
  // @ts-expect-error The types refuse it too.
  assert.throws(() => isotopy.mesh(5), TypeError);
});

test("a limit ends the run, and the module lives on", () => {
  const fine = { box: 2, eps: 0.004, maxTriangles: Infinity };
  assert.equal(errorOf(() => isotopy.mesh(SPHERE, { ...fine, timeLimit: 0.01 })).reason, "time-limit");
  assert.equal(errorOf(() => isotopy.mesh(SPHERE, { ...fine, maxTriangles: 1000 })).reason, "too-many-triangles");
  assert.equal(errorOf(() => isotopy.mesh("sin x = sin y", { box: 2 })).reason, "undecided");
  assert.equal(errorOf(() => isotopy.decode(new Uint8Array(2 ** 30))).reason, "memory");

  const stop = new Error("enough");
  assert.throws(() => isotopy.mesh(SPHERE, { ...fine, onProgress() { throw stop; } }), error => error === stop);
  assert.throws(() => isotopy.mesh(SPHERE, { ...fine, onProgress: () => isotopy.read(CIRCLE) }), /its own onProgress/);
  assert.deepEqual(isotopy.mesh(SPHERE, { topologyOnly: true }).report.betti, [1, 0, 1]);
});

test("an earlier result is still written as it was made", async () => {
  const options = { parameters: { r: 1 }, box: 3 };
  const first = isotopy.mesh("x^2 + y^2 = r", options);
  const { bytes } = await first.write("obj");
  options.parameters.r = 2;
  assert.notDeepEqual((await isotopy.mesh("x^2 + y^2 = r", options).write("obj")).bytes, bytes);
  assert.deepEqual((await first.write("obj")).bytes, bytes);
});
