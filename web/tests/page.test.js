// Runs every suite in one browser. The desktop suites share one page, since starting it costs more than most tests.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { DESKTOP, launch } from "./site.js";
import { controls } from "./suites/controls.js";
import { devices } from "./suites/devices.js";
import { files } from "./suites/files.js";
import { limits } from "./suites/limits.js";
import { links } from "./suites/links.js";
import { opening } from "./suites/opening.js";
import { sliders } from "./suites/sliders.js";
import { typing } from "./suites/typing.js";

const site = await launch(), desktop = await site.open({ ...DESKTOP, permissions: ["clipboard-read", "clipboard-write"] });
after(site.close);

for (const suite of [opening, typing, sliders, limits, controls, links, files, devices]) {
  suite((name, run) => test(name, async () => {
    await run();
    assert.deepEqual(desktop.faults.splice(0), []);
  }), { ...desktop, site });
}
