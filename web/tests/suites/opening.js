import assert from "node:assert/strict";
import { pixels, settled } from "../user.js";

/**
 * @typedef {(test: (name: string, run: () => Promise<void>) => void, shared: {
 *   page: import("playwright-core").Page, requests: string[], site: Awaited<ReturnType<typeof import("../site.js").launch>>,
 * }) => void} Suite
 */

/** @type {Suite} */
export const opening = (test, { page, requests }) => {
  test("the page opens on a neck that is pinched to a node", async () => {
    const { betti, singular, verdict, proved } = await settled(page);
    // Two spheres that share a point.
    assert.deepEqual([betti, singular], [[1, 0, 2], ["1 node"]]);
    // A thousandth of the diagonal is 0.003298…, which must be rounded up.
    assert.equal(verdict, "Proved: the true shape, within 0.0033");
    assert.equal(proved, "x^2 + z^2 + (y^2 - 1/2)^2 = a with a = 1/4, in the box [−0.8, 0.8] × [−1.2, 1.2] × [−0.8, 0.8]");
    const { blue, red } = await pixels(page);
    assert.ok(blue > 5000 && red > 20, "the surface and its node are drawn");
  });

  test("the gallery loads when it is opened, and Back leaves an example", async () => {
    assert.deepEqual(requests.filter(path => path.startsWith("gallery")), []);
    await page.getByRole("button", { name: "Gallery" }).click();
    await page.waitForFunction(() => document.querySelector("#families img")?.naturalWidth);
    await page.getByRole("button", { name: "Ding dong" }).click();
    const { betti, proved } = await settled(page);
    assert.deepEqual(betti, [1, 0, 1]);
    assert.match(proved, /in the ball of radius 2$/);
    await page.goBack();
    await page.getByRole("slider", { name: "a", exact: true }).waitFor();
    assert.deepEqual((await settled(page)).betti, [1, 0, 2]);
  });

  test("every example has a picture, and a slider for just its parameters", async () => {
    const wrong = await page.evaluate(async () => {
      const [{ load }, { FAMILIES }] = await Promise.all([import("./isotopy/index.js"), import("./scripts/families.js")]);
      const isotopy = await load();
      const pictures = await Promise.all([...document.querySelectorAll("#gallery img")].map(image => fetch(image.src)));
      const unmatched = FAMILIES.filter(({ text, sliders }) => `${isotopy.parameters(text)}` !== `${Object.keys(sliders)}`);
      return [...pictures.filter(response => !response.ok).map(response => response.url), ...unmatched.map(family => family.name)];
    });
    assert.deepEqual(wrong, []);
  });
};
