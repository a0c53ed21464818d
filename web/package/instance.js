// Carries requests to the WebAssembly module, and replies back. `crates/web/src/host.rs` is the other side.

/** @import { Limits } from "./index.js" */

import { IsotopyError } from "./error.js";

/**
 * @typedef {{ memory: WebAssembly.Memory, start(): void, reserve(length: number): number, call(jsonLength: number): void }} Exports
 * @typedef {{ arrays: Record<string, ArrayBuffer>, json: string, panic?: string, onProgress: Limits["onProgress"], isStopped?: true }} Call
 *   What the module has sent so far. `isStopped` says that `onProgress` threw.
 */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * JSON in which numbers are strings, and strings have no half of a surrogate pair.
 * @param {unknown} value
 */
export function toJson(value) {
  return JSON.stringify(value, (_, item) => {
    if (typeof item === "number" || typeof item === "bigint") return String(item);
    if (ArrayBuffer.isView(item)) return Array.from(/** @type {Float64Array} */ (item));
    return typeof item === "string" ? decoder.decode(encoder.encode(item)) : item;
  });
}

export class Instance {
  #module;
  /**
   * There are none after a call that did not return, which may have left the memory in any state.
   * @type {Exports | null}
   */
  #exports = null;
  /** @type {Call | null} */
  #call = null;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /** Starts the module without blocking. A call does that by itself where it has to. */
  async start() {
    this.#adopt(await WebAssembly.instantiate(this.#module, this.#imports()));
  }

  /**
   * @param {object} request
   * @param {Limits} limits
   * @param {Uint8Array} [attachment]
   * @returns {{ value: any, arrays: Record<string, ArrayBuffer> }}
   */
  ask(request, { timeLimit, onProgress }, attachment = new Uint8Array()) {
    if (this.#call) throw new TypeError("Isotopy cannot be called from its own onProgress");
    const json = encoder.encode(toJson({ ...request, timeLimit, hasProgress: Boolean(onProgress) }));
    /** @type {Call} */
    const call = { arrays: {}, json: "", onProgress };
    const exports = this.#exports ?? this.#adopt(new WebAssembly.Instance(this.#module, this.#imports()));
    this.#call = call;
    try {
      const length = json.length + attachment.length;
      const buffer = this.#bytes(exports.reserve(length), length);
      buffer.set(json);
      buffer.set(attachment, json.length);
      exports.call(json.length);
    } catch (thrown) {
      this.#exports = null;
      throw call.isStopped ? thrown : explain(thrown, call.panic);
    } finally {
      this.#call = null;
    }
    const { value, error } = JSON.parse(call.json);
    if (error) throw new IsotopyError(error);
    return { value, arrays: call.arrays };
  }

  /** @param {WebAssembly.Instance} instance */
  #adopt(instance) {
    this.#exports = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
    this.#exports.start();
    return this.#exports;
  }

  /** @type {(start: number, length: number) => Uint8Array<ArrayBuffer>} */
  #bytes = (start, length) => new Uint8Array(/** @type {Exports} */ (this.#exports).memory.buffer, start, length);

  #imports() {
    const call = () => /** @type {Call} */ (this.#call);
    /** @type {(start: number, length: number) => string} */
    const text = (start, length) => decoder.decode(this.#bytes(start, length));
    /** @type {Record<string, (...numbers: number[]) => unknown>} */
    const host = {
      now: () => performance.now(),
      progress: (stage, length, done, total) => {
        try {
          call().onProgress?.(text(stage, length), done, total);
        } catch (thrown) {
          call().isStopped = true;
          throw thrown;
        }
      },
      array: (name, nameLength, start, length) => (call().arrays[text(name, nameLength)] = this.#bytes(start, length).slice().buffer),
      reply: (start, length) => (call().json = text(start, length)),
      panicked: (start, length) => (call().panic = text(start, length)),
    };
    return { host };
  }
}

/**
 * Why the module stopped. Rust traps without a panic only when it has no more memory or stack.
 * @param {unknown} thrown
 * @param {string | undefined} panic
 */
function explain(thrown, panic) {
  const error = panic === undefined || panic.includes("capacity overflow")
    ? new IsotopyError({
      kind: "limit", reason: "memory", message: "the work needs more memory than it can have here",
      help: "try a larger distance, a smaller box or a simpler equation",
    })
    : new IsotopyError({ kind: "internal", reason: "bug", message: `this is a bug in Isotopy: ${panic}` });
  return Object.assign(error, { cause: thrown });
}
