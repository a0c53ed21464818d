import assert from "node:assert/strict";
import { DESKTOP } from "../site.js";
import { ENDLESS, follow, link, retype, settled, visit } from "../user.js";

const CIRCLE = { eq: "x^2 + y^2 = 1", box: "2" };

/** @type {import("./opening.js").Suite} */
export const limits = (test, { page, site }) => {
  test("a long run can be stopped, and is dropped for a new input", async () => {
    await visit(page, CIRCLE);
    await follow(page, link({ eq: ENDLESS, box: "1", seconds: "600" }));
    assert.match(await page.textContent("#verdict"), /^Earlier input/);
    await page.getByRole("button", { name: "Stop" }).click();
    assert.equal((await settled(page)).phase, "stopped");
    await page.getByRole("button", { name: "Go on" }).click();
    await page.getByRole("button", { name: "Stop" }).waitFor();
    await retype(page, "xy=0");
    assert.deepEqual((await settled(page)).singular, ["1 node"]);
  });

  test("the time limit ends a run with a message", async () => {
    const { phase, problem, verdict } = await visit(page, { eq: ENDLESS, box: "1", seconds: "0.2" });
    assert.equal(phase, "failed");
    assert.match(problem[0], /time/);
    assert.match(verdict, /^Earlier input/);
    assert.ok(await page.getByRole("button", { name: "Allow 20 s" }).isVisible());
  });

  test("a fine mesh that is too large leaves the coarse one, with its own distance", async () => {
    const { phase, problem, verdict, activity, betti } = await visit(page, { eq: "x^2 + y^2 + z^2 = 1", box: "2", tolerance: "1e-9", seconds: "600" });
    assert.deepEqual([phase, betti], ["failed", [1, 0, 1]]);
    assert.match(problem[0], /triangles/);
    assert.match(activity, /^Coarse mesh/);
    assert.ok(+verdict.match(/^Proved.* within (\S+)$/)[1] > 0.01);
    assert.equal((await visit(page, CIRCLE)).phase, "done");
  });

  test("if the module cannot be fetched, the page says so", async () => {
    const { page } = await site.open(DESKTOP, "#v=1");
    await page.route("**/*.wasm", route => route.abort());
    await page.reload();
    await retype(page, "x");
    assert.match((await settled(page)).problem[0], /could not be loaded/);
    await page.context().close();
  });
};
