// The public interface, which `index.d.ts` documents.

/** @import * as Api from "./index.js" */

import { Instance, toJson } from "./instance.js";

export { IsotopyError } from "./error.js";

/** @type {typeof Api.compile} */
export async function compile(source = new URL("./isotopy.wasm", import.meta.url)) {
  if (source instanceof WebAssembly.Module) return source;
  const found = await fetched(source);
  // Not every file host knows this type, and only with it can compiling start during the download.
  const isTyped = found instanceof Response && found.headers.get("Content-Type") === "application/wasm";
  return isTyped ? WebAssembly.compileStreaming(found) : WebAssembly.compile(await bytesOf(found));
}

/** @param {Api.Source} source */
async function fetched(source) {
  const found = typeof source === "string" || source instanceof URL ? await fetch(source) : source;
  if (found instanceof Response && !found.ok) throw new Error(`cannot load ${found.url}: the server answered ${found.status}`);
  return found;
}

/** @type {(found: Response | ArrayBuffer | ArrayBufferView) => Promise<Uint8Array<ArrayBuffer>>} */
const bytesOf = async found => viewOf(found instanceof Response ? await found.arrayBuffer() : found);

/** @param {ArrayBuffer | ArrayBufferView} bytes */
function viewOf(bytes) {
  if (typeof bytes?.byteLength !== "number") throw new TypeError("bytes must be an ArrayBuffer or a typed array");
  if (!ArrayBuffer.isView(bytes)) return new Uint8Array(bytes);
  return new Uint8Array(/** @type {ArrayBuffer} */ (bytes.buffer), bytes.byteOffset, bytes.byteLength);
}

/** @type {typeof Api.load} */
export async function load(source, { font = new URL("./font.ttf", import.meta.url) } = {}) {
  const instance = new Instance(await compile(source));
  await instance.start();
  /** @type {Promise<Uint8Array> | undefined} */
  let fontBytes;
  // A download that failed is tried again by the next picture.
  const loadFont = () => fontBytes ??= fetched(font).then(bytesOf).catch(error => {
    fontBytes = undefined;
    throw error;
  });
  /** @type {(call: string, text: string, options?: Api.ReadOptions) => any} */
  const value = (call, text, options = {}) => instance.ask(request(call, text, options), options).value;
  return {
    mesh: (text, options = {}) => result(instance, loadFont, request("mesh", text, options), options),
    model: (text, options = {}) => result(instance, loadFont, request("model", text, options), options),
    read: (text, options) => value("read", text, options),
    parameters: (text, options) => value("parameters", text, options),
    examples: () => value("examples", ""),
    decode(bytes) {
      const decoded = instance.ask({ call: "decode" }, {}, viewOf(bytes)).value;
      return { ...decoded, parameters: Object.fromEntries(decoded.parameters) };
    },
  };
}

/** Spread over options, this leaves out those that do not affect a result. */
const NO_LIMITS = { timeLimit: undefined, onProgress: undefined };

/**
 * A copy of all that a result depends on, which later changes to the options do not reach.
 * @param {string} call
 * @param {string} text
 * @param {Api.ReadOptions} options
 * @returns {object}
 */
function request(call, text, options) {
  if (typeof text !== "string") throw new TypeError("the equation must be a string");
  if (typeof options !== "object" || options === null) throw new TypeError("the options must be an object");
  const { parameters } = options;
  const pairs = typeof parameters === "object" && parameters !== null ? Object.entries(parameters) : parameters;
  return JSON.parse(toJson({ call, text, options: { ...options, ...NO_LIMITS, parameters: pairs } }));
}

/**
 * A `Mesh` or a `Model`. Its methods are not its own properties, so it can be posted to another thread.
 * @param {Instance} instance
 * @param {() => Promise<Uint8Array>} loadFont
 * @param {object} job
 * @param {Api.Limits} limits
 */
function result(instance, loadFont, job, limits) {
  const { value, arrays: { exactPositions, normals, ...indices } } = instance.ask(job, limits);
  /** @type {(format: string | null, options: Api.WriteOptions) => ReturnType<Instance["ask"]>} */
  const file = (format, options) => instance.ask({ ...job, file: { ...options, ...NO_LIMITS, format } }, options);
  /** @type {Pick<Api.Mesh, "write" | "drawing">} */
  const methods = {
    async write(format, options = {}) {
      // It is given each time, as the module may have been started afresh.
      if (/^(png|svg)$/i.test(format)) {
        const font = await loadFont();
        if (!instance.ask({ call: "font" }, {}, font).value) throw new Error("the file that was loaded as the font is not one");
      }
      const { value, arrays } = file(String(format), options);
      return { bytes: new Uint8Array(arrays.bytes), ...value };
    },
    drawing(options = {}) {
      const { value, arrays } = file(null, options);
      return { ...value, arrays: typed(arrays, Uint8Array) };
    },
  };
  const exact = new Float64Array(exactPositions);
  const geometry = { positions: new Float32Array(exact), exactPositions: exact, normals: new Float32Array(normals) };
  return Object.assign(Object.create(methods), value, geometry, typed(indices, Uint32Array));
}

/**
 * @template T
 * @param {Record<string, ArrayBuffer>} buffers
 * @param {new (buffer: ArrayBuffer) => T} Type
 */
function typed(buffers, Type) {
  return Object.fromEntries(Object.entries(buffers).map(([name, buffer]) => [name, new Type(buffer)]));
}
