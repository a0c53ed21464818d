// The entry for Node, whose `fetch` does not read files.

/** @import * as Api from "./index.js" */

// @ts-expect-error The package is checked with the types of a browser alone.
import { readFile } from "node:fs/promises";

import * as portable from "./index.js";

export { IsotopyError } from "./index.js";

/** @type {typeof Api.compile} */
export async function compile(source = new URL("./isotopy.wasm", import.meta.url)) {
  return portable.compile(source instanceof WebAssembly.Module ? source : await read(source));
}

/** @type {typeof Api.load} */
export async function load(source, { font = new URL("./font.ttf", import.meta.url) } = {}) {
  return portable.load(await compile(source), { font: await read(font) });
}

/**
 * The bytes of a file. Any other source stays as it is.
 * @param {Api.Source} source
 * @returns {Promise<Api.Source>}
 */
async function read(source) {
  // One letter before a colon is a drive.
  const place = typeof source === "string" && /^[a-z]{2,}:/i.test(source) ? new URL(source) : source;
  const isFile = typeof place === "string" || (place instanceof URL && place.protocol === "file:");
  return isFile ? readFile(place) : place;
}
