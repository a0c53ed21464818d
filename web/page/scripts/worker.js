// Runs the module, one job at a time, away from the page. `workers.js` is the other end.

import { load } from "../isotopy/index.js";

/**
 * @import { Format, Isotopy, Limits, MeshOptions, ModelOptions, ReadOptions, Remark, Result, WriteOptions, Written } from "../isotopy/index.js"
 * @typedef {ReturnType<typeof jobsOf>} Jobs
 * @typedef {Remark & { kind: string, reason: string }} Fault An error, as data that can be posted.
 */

/** The page needs no more news of a run than this. */
const PROGRESS_MS = 200;

/** @param {Isotopy} isotopy */
function jobsOf(isotopy) {
  let reported = performance.now();
  /** @type {Limits} */
  const watched = {
    onProgress(stage) {
      if (performance.now() - reported < PROGRESS_MS) return;
      reported = performance.now();
      postMessage({ stage });
    },
  };
  /** @type {(result: Result, format: Format, options: WriteOptions) => Promise<Written & { warnings: Remark[] }>} */
  const file = async (result, format, options) => ({ ...await result.write(format, { ...options, ...watched }), warnings: result.warnings });
  return {
    examples: () => isotopy.examples(),
    /** @param {{ bytes: ArrayBuffer }} job */
    decode: ({ bytes }) => isotopy.decode(bytes),
    /** @param {{ text: string, options: ReadOptions }} job */
    parameters: ({ text, options }) => isotopy.parameters(text, options),
    /** @param {{ text: string, options: MeshOptions }} job */
    draw({ text, options }) {
      const mesh = isotopy.mesh(text, { ...options, ...watched }), { settings, arrays } = mesh.drawing();
      return { report: mesh.report, warnings: mesh.warnings, scene: /** @type {Scene} */ (JSON.parse(settings)), arrays };
    },
    /** @param {{ text: string, options: MeshOptions, format: Format, style: WriteOptions }} job */
    async write({ text, options, format, style }) {
      const mesh = isotopy.mesh(text, { ...options, ...watched });
      return { ...await file(mesh, format, style), report: mesh.report };
    },
    /** @param {{ text: string, options: ModelOptions, format: Format, style: WriteOptions }} job */
    async print({ text, options, format, style }) {
      const model = isotopy.model(text, { ...options, ...watched });
      return { ...await file(model, format, style), report: model.report };
    },
  };
}

/** @type {Promise<Isotopy>} */
let loading;

/** @param {MessageEvent<WebAssembly.Module | { name: keyof Jobs, job: never }>} event */
self.onmessage = async ({ data }) => {
  if (!("job" in data)) {
    loading = load(data);
    return;
  }
  try {
    const result = await jobsOf(await loading)[data.name](data.job);
    const arrays = "arrays" in result ? Object.values(result.arrays) : "bytes" in result ? [result.bytes] : [];
    postMessage({ result }, { transfer: arrays.map(array => array.buffer) });
  } catch (error) {
    const { message = `${error}`, help = null, span = null, kind = "internal", reason = "bug" } = /** @type {Partial<Fault>} */ (error);
    postMessage({ fault: { message, help, span, kind, reason } });
  }
};
