// Reports and files are the command's, byte for byte. ISOTOPY_COMMAND is its path.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

import { load, type Format, type MeshOptions, type ModelOptions, type WriteOptions } from "isotopy";

const isotopy = await load();
const command = process.env.ISOTOPY_COMMAND ?? assert.fail("ISOTOPY_COMMAND is not set");

interface Case {
  text: string;
  options?: MeshOptions & ModelOptions;
  formats?: Format[];
  look?: WriteOptions;
  isModel?: true;
}

function example(name: string, options: MeshOptions = {}): Case {
  const { equation, box } = isotopy.examples().find(own => own.name === name) ?? assert.fail(name);
  return { text: equation, options: options.ball ? options : { box, ...options } };
}

const CASES: Record<string, Case> = {
  "a curve in a chosen box, as pictures": { text: "y^2 = x^2 (x + 1)", formats: ["obj", "glb", "svg", "png", "html"] },
  "cusps under eps": example("astroid", { eps: 0.02 }),
  "a plane region": { text: "x^2 + y^2 < 4 and y >= abs(x) - 1", formats: ["obj", "svg"] },
  "a smooth surface in each format": {
    ...example("torus", { tolerance: 0.03 }),
    formats: ["obj", "ply", "stl", "glb", "3mf", "png", "html"],
    look: { title: "Tórus", size: [320, 200], camera: [10.5, -20], colours: ["teal"], background: "#102030", showBox: false },
  },
  "a smooth surface under eps": example("tangle-cube", { eps: 0.8 }),
  "nodes over a number field": example("kummer-quartic"),
  "nodes in a ball": example("cayley-cubic", { ball: 4.5, tolerance: 0.05 }),
  "many nodes, topology only": example("barth-sextic", { topologyOnly: true }),
  "a bare handle": example("whitney-umbrella"),
  "a triple point under eps": example("steiner-roman", { eps: 0.5 }),
  "cuspidal edges": example("swallowtail", { tolerance: 0.1 }),
  "sharp tips": example("heart", { tolerance: 0.01 }),
  "a solid with creases": { text: "x^2 + z^2 <= 1 and y^2 + z^2 <= 1", formats: ["obj", "ply", "3mf"] },
  "a space curve": { text: "x^2 + y^2 + z^2 = 4 and (x - 1)^2 + y^2 = 1", options: { box: 3 } },
  "roots, in a chosen ball": { text: "z = sqrt(x^2 + y^2) - 1", options: { ball: "auto", tolerance: 0.05 } },
  "parameters, off centre": {
    text: "u^2 + v^2 - w^2 = a + b w^3",
    options: { variables: ["u", "v", "w"], parameters: { a: 0.1, b: "sqrt(2) a" }, box: [-1, "4/3", -1, 1, -2, 1.5], tolerance: 0.01 },
  },
  "a pasted call": { text: "ContourPlot3D[x y z == 1/8, {x, -1, 1}, {y, -1, 1}, {z, -1, 1}]", options: { tolerance: 0.02 } },
  "a gyroid": { text: "sin x cos y + sin y cos z + sin z cos x = 0", options: { box: "pi", tolerance: 0.05 } },
  "exponentials and logarithms": { text: "y = e^(-x^2) sin(5x) + ln(x + 3)", options: { box: 2 }, formats: ["obj", "svg"] },
  "a model to print": {
    text: "x^2 + y^2 = z^2", options: { box: 1, length: 20, wall: 3, accuracy: 0.2 }, formats: ["stl", "3mf"], isModel: true,
  },
};

/** The command's arguments for the same case. */
function words({ text, options = {}, look = {}, isModel }: Case): string[] {
  const { parameters = {}, variables, topologyOnly, ...same } = options;
  const { colours, showBox, ...sameLook } = look;
  const flags = Object.entries({ ...same, ...sameLook, vars: variables, colours }).filter(([, value]) => value !== undefined);
  return [
    isModel ? "print" : topologyOnly ? "topology" : "mesh",
    text,
    ...flags.map(([name, value]) => `--${name}=${value}`),
    ...Object.entries(parameters).map(([name, value]) => `--set=${name}=${value}`),
    ...(showBox === false ? ["--no-box"] : []),
  ];
}

for (const [name, own] of Object.entries(CASES)) {
  test(name, async () => {
    const folder = await mkdtemp(join(tmpdir(), "isotopy-"));
    try {
      const formats = own.formats ?? ["ply"];
      const outputs = formats.map(format => `--output=a.${format}`);
      const { stdout } = await promisify(execFile)(command, [...words(own), "--json", ...outputs], { cwd: folder });
      const { files, ...report } = JSON.parse(stdout);

      const result = own.isModel ? isotopy.model(own.text, own.options) : isotopy.mesh(own.text, own.options);
      assert.deepEqual(result.report, report);
      for (const [k, format] of formats.entries()) {
        const { bytes, certified, losses } = await result.write(format, own.look);
        assert.ok((await readFile(join(folder, `a.${format}`))).equals(bytes), `the ${format} files differ`);
        assert.deepEqual([certified, losses], [files[k].certified, files[k].losses]);
      }
    } finally {
      await rm(folder, { recursive: true });
    }
  });
}
