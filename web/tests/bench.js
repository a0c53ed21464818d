// Reports the time from a slider's move to each mesh of a quartic, and the size of the download.

import { readFileSync } from "node:fs";
import { availableParallelism, loadavg } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DESKTOP, SITE, launch } from "./site.js";
import { NECK, settled, visit } from "./user.js";

const TARGETS = { coarse: 150, fine: 1000, megabytes: 2.5 };
/** Each is a press of Page Up or Page Down, so every value is a simple fraction, and some are singular. */
const MOVES = ["PageUp", "PageDown", "PageDown", "PageUp", "PageUp", "PageUp", "PageDown", "PageDown", "PageDown", "PageUp"];
const QUARTICS = {
  "the opening neck": NECK,
  torus: { eq: "(x^2 + y^2 + z^2 + 4 - a^2)^2 = 16 (x^2 + y^2)", "p.a": "1/2", "r.a": "0,1", box: "3" },
  "cube with 12 nodes": { eq: "x^4+y^4+z^4 + a = x^2+y^2+z^2", "p.a": "1/2", "r.a": "0,1", box: "1.2" },
  "Kummer, 16 nodes": { eq: "(3 - a)(x^2 + y^2 + z^2 - a)^2 = (3a - 1)((1 - z)^2 - 2x^2)((1 + z)^2 - 2y^2)", "p.a": "2", "r.a": "1,3", box: "3" },
  "Cassini's curve": { eq: "((x-1)^2 + y^2) ((x+1)^2 + y^2) = a", "p.a": "1", "r.a": "0,2", box: "1.8" },
};

/** In the page: times the next key, until each mesh has been handed to the renderer. */
function watch() {
  window.timed = new Promise(resolve => addEventListener("keydown", ({ timeStamp }) => {
    const times = {};
    new MutationObserver((_, observer) => {
      const { phase } = document.body.dataset;
      times[phase] ??= performance.now() - timeStamp;
      if (phase !== "done" && phase !== "failed") return;
      observer.disconnect();
      resolve({ coarse: times.refining ?? NaN, fine: times.done ?? NaN });
    }).observe(document.body, { attributeFilter: ["data-phase"] });
  }, { once: true, capture: true }));
}

console.log(`${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}; software rendering; ${MOVES.length} moves each`);
const site = await launch(), { page, requests } = await site.open(DESKTOP);
await settled(page);
const files = new Set(requests.map(path => path || "index.html"));
const bytes = [...files].reduce((sum, file) => sum + gzipSync(readFileSync(join(SITE, file))).length, 0);

const rows = {};
for (const [name, pairs] of Object.entries(QUARTICS)) {
  await visit(page, pairs);
  await page.focus(".track input");
  const times = [];
  for (const key of MOVES) {
    // Reading a pixel waits until the last mesh is drawn, which would otherwise take a core from this move.
    await page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => resolve(document.getElementById("view").toDataURL().length))));
    await page.evaluate(watch);
    await page.keyboard.press(key);
    times.push(await page.evaluate(() => window.timed));
  }
  rows[name] = Object.fromEntries(["coarse", "fine"].flatMap(mesh => {
    const sorted = times.map(time => Math.round(time[mesh])).sort((a, b) => a - b);
    return [[`${mesh}, median ms`, sorted[sorted.length >> 1]], [`${mesh}, worst`, Math.max(...sorted)]];
  }));
}
await site.close();
console.table(rows);
console.log(`targets: coarse ${TARGETS.coarse} ms, fine ${TARGETS.fine} ms`);
console.log(`download: ${(bytes / 1e6).toFixed(2)} MB gzipped in ${files.size} files; target ${TARGETS.megabytes} MB`);
