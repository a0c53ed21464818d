// Draws the gallery's pictures of the examples that have sliders, into the page's sources.

import { mkdir, writeFile } from "node:fs/promises";
import { DESKTOP, launch } from "./site.js";

const FOLDER = new URL("../page/gallery/sliders/", import.meta.url);
/** As the other pictures of the gallery. */
const SIDE = 240;

const site = await launch(), { page } = await site.open(DESKTOP);
const pictures = await page.evaluate(async side => {
  const [{ load }, { FAMILIES, stateOf }, { inputOf }] = await Promise.all(["./isotopy/index.js", "./scripts/families.js", "./scripts/state.js"].map(path => import(path)));
  const isotopy = await load();
  return Promise.all(FAMILIES.map(async family => {
    const { text, options } = inputOf(stateOf(family));
    const { bytes } = await isotopy.mesh(text, options).write("png", { size: [side, side], caption: "" });
    return [family.name, [...bytes]];
  }));
}, SIDE);
await site.close();
await mkdir(FOLDER, { recursive: true });
for (const [name, bytes] of pictures) await writeFile(new URL(`${name}.png`, FOLDER), Buffer.from(bytes));
