import assert from "node:assert/strict";
import { PHONE } from "../site.js";
import { NECK, addressWith, pixels, settled, track, visit } from "../user.js";

/** @type {import("./opening.js").Suite} */
export const devices = (test, { page, site }) => {
  /** @type {(selector: string) => Promise<void>} */
  const tabTo = async selector => {
    for (let presses = 0; !await page.evaluate(selector => document.activeElement.matches(selector), selector); presses++) {
      assert.ok(presses < 80, `Tab does not reach ${selector}`);
      await page.keyboard.press("Tab");
    }
  };

  test("the keyboard alone moves a slider, turns the picture and opens the gallery", async () => {
    await visit(page, { ...NECK, "p.a": "0.24" });
    await page.focus("#equation");
    await tabTo(".track input");
    await page.keyboard.press("PageUp");
    assert.deepEqual((await settled(page)).singular, ["1 node"]);
    assert.equal(await page.getAttribute(".track input", "aria-valuetext"), "1/4");
    assert.match(await page.textContent("#announcement"), /a = 1\/4.*one piece.*2 chambers.*1 node/);
    await page.keyboard.press("ArrowRight");
    assert.deepEqual((await settled(page)).betti, [1, 0, 1]);
    assert.equal((await addressWith(page, "p.a", "0.24")).get("view"), null);

    await tabTo("#view");
    await page.keyboard.press("ArrowLeft");
    await addressWith(page, "view");
    await tabTo("#cut");
    await page.keyboard.press("Space");
    await addressWith(page, "cut");
    await tabTo("#open-gallery");
    await page.keyboard.press("Enter");
    await tabTo("#families li:nth-child(2) button");
    await page.keyboard.press("Enter");
    assert.match((await settled(page)).proved, /^x\^4\+y\^4/);
    assert.ok(await page.evaluate(() => document.activeElement.matches("#open-gallery")));
  });

  test("every control has a name for a screen reader", async () => {
    await page.evaluate(() => document.querySelectorAll("details").forEach(details => { details.open = true; }));
    const { nodes } = await (await page.context().newCDPSession(page)).send("Accessibility.getFullAXTree");
    const controls = nodes.filter(node => !node.ignored && node.properties.some(({ name, value }) => name === "focusable" && value.value));
    assert.ok(controls.length > 25);
    assert.deepEqual(controls.filter(node => !node.name?.value).map(node => node.role.value), []);
  });

  test("on a phone in dark mode, fingers work the slider and the picture", async () => {
    const { page, faults } = await site.open({ ...PHONE, colorScheme: "dark" });
    await settled(page);
    const layout = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      bottoms: ["#equation", "#view", "#proof", ".track", "#betti"].map(selector => document.querySelector(selector).getBoundingClientRect().bottom),
      paper: getComputedStyle(document.body).backgroundColor.match(/\d+/g).map(Number),
    }));
    assert.equal(layout.width, PHONE.viewport.width);
    assert.ok(layout.bottoms.every(bottom => bottom <= PHONE.viewport.height), "the first screen has all that matters");
    assert.ok(layout.paper.every(channel => channel < 64));

    const session = await page.context().newCDPSession(page);
    /** @param {[number, number][][]} moments The place of each finger at each moment. */
    const swipe = async (...moments) => {
      for (const [k, fingers] of moments.entries()) {
        await session.send("Input.dispatchTouchEvent", { type: k ? "touchMove" : "touchStart", touchPoints: fingers.map(([x, y], id) => ({ x, y, id })) });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const at = await track(page);
    await swipe([at(0.5)], [at(0.4)], [at(0.3)], [at(0.25)]);
    await page.waitForFunction(() => document.querySelector(".value").value === "1/8");
    assert.deepEqual((await settled(page)).betti, [2, 0, 2]);

    const far = await pixels(page);
    await swipe([[165, 280], [225, 280]], [[150, 280], [240, 280]], [[135, 280], [255, 280]]);
    assert.ok((await pixels(page)).blue > 2 * far.blue);
    await swipe([[150, 280]], [[190, 280]], [[230, 280]]);
    // The azimuth starts at 32°.
    await page.waitForFunction(() => parseFloat(new URLSearchParams(location.hash).get("view")) < 10);
    assert.deepEqual(faults, []);
    await page.context().close();
  });
};
