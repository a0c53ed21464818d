import assert from "node:assert/strict";
import { NECK, pixels, retype, settled, visit } from "../user.js";

/** @type {import("./opening.js").Suite} */
export const typing = (test, { page }) => {
  test("an error is underlined, and the last shape stays as an earlier input", async () => {
    await visit(page, NECK);
    await page.click("#equation");
    await page.keyboard.press("End");
    await page.keyboard.type(" + 𝑥 + ?");
    const wrong = await settled(page);
    assert.deepEqual(wrong.underlined, ["?"]);
    assert.equal(await page.getAttribute("#equation", "aria-invalid"), "true");
    assert.ok(wrong.problem.length > 0);
    assert.match(wrong.verdict, /^Earlier input, proved within 0\.\d+$/);
    assert.ok(wrong.proved.startsWith(`${NECK.eq} with a = 1/4`));
    assert.ok((await pixels(page)).blue > 1000);

    await page.keyboard.press("Backspace");
    await page.keyboard.type("0");
    const mended = await settled(page);
    assert.deepEqual([mended.underlined, mended.problem], [[], []]);
    assert.match(mended.verdict, /^Proved/);
  });

  test("a new equation leaves the example's box and sliders behind", async () => {
    await retype(page, "x^2+y^2=100");
    const { betti, singular, story } = await settled(page);
    assert.deepEqual([betti, singular, story], [[1, 1], ["None"], "It is all in one piece. It goes round 1 hole."]);
    assert.equal(await page.locator(".slider").count(), 0);
    assert.ok(await page.getByLabel("Cut", { exact: true }).isHidden());
  });

  test("a rounded number is underlined, and still meshed", async () => {
    const { phase, underlined } = await visit(page, { eq: "y = 1.7320508 x" });
    assert.deepEqual([phase, underlined], ["done", ["1.7320508"]]);
    assert.match(await page.textContent("#warnings"), /sqrt\(3\)/);
  });

  test("a sine is meshed, and a cusp that cannot be decided gets a message with help", async () => {
    // The wave is above 1/2 from −11π/6 to −7π/6, and from π/6 to 5π/6.
    assert.deepEqual((await visit(page, { eq: "y = sin(x)", box: "-6, 6, 1/2, 2" })).betti, [2, 0]);
    const { phase, problem, verdict } = await visit(page, { eq: "sin(x)^2 = y^3", box: "2" });
    assert.deepEqual([phase, problem.length], ["failed", 2]);
    assert.match(problem[0], /singular/);
    assert.doesNotMatch(problem[1], /help:/i);
    assert.match(verdict, /^Earlier input/);
  });

  test("a region has bounds on its area, and an empty set says so", async () => {
    const [, low, high] = (await visit(page, { eq: "x^2 + y^2 <= 1" })).story.match(/area is between (\S+) and (\S+)\./);
    assert.ok(+low <= Math.PI && Math.PI <= +high && high - low < 0.05, `${low} to ${high}`);
    assert.deepEqual((await visit(page, { eq: "x^2 + y^2 + z^2 = -1", box: "1" })).betti, [0, 0, 0]);
    assert.match(await page.textContent("#notice"), /empty/);
  });
};
