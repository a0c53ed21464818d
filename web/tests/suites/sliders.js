import assert from "node:assert/strict";
import { NECK, addressWith, settled, track, visit } from "../user.js";

/** @type {import("./opening.js").Suite} */
export const sliders = (test, { page }) => {
  const value = page.getByLabel("Exact value of a");

  test("a drag shows meshes as it goes, none as another's, and snaps to the node", async () => {
    await visit(page, NECK);
    // After every change of the page, notes what it claims, and for which value.
    await page.evaluate(() => {
      window.claims = [];
      window.watcher = new MutationObserver(() => window.claims.push({
        isCurrent: document.getElementById("verdict").textContent.startsWith("Proved"),
        proved: document.getElementById("proved-for").textContent.match(/a = (\S+),/)[1],
        chosen: document.querySelector(".value").value,
        betti: `${[...document.querySelectorAll("#betti b")].map(count => count.textContent)}`,
      }));
      window.watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
    const at = await track(page), shown = () => page.evaluate(() => new Set(window.claims.map(claim => claim.proved)).size);
    await page.mouse.move(...at(0.5));
    await page.mouse.down();
    for (let step = 0; step < 8 || await shown() < 4; step++) {
      assert.ok(step < 2000, "the drag shows no meshes");
      await page.mouse.move(...at(0.15 + (0.23 * step) % 0.7));
    }
    await page.mouse.move(...at(0.49));
    await page.mouse.up();
    assert.deepEqual([(await settled(page)).singular, await value.inputValue()], [["1 node"], "1/4"]);

    for (const { isCurrent, proved, chosen, betti } of await page.evaluate(() => (window.watcher.disconnect(), window.claims))) {
      assert.ok(!isCurrent || proved === chosen, `the picture for ${proved} passed for ${chosen}`);
      const [top, bottom = 1] = proved.split("/"), a = top / bottom;
      assert.equal(betti, a < 1 / 4 ? "2,0,2" : a > 1 / 4 ? "1,0,1" : "1,0,2", `a = ${proved}`);
    }
  });

  test("a typed value is exact, and may be irrational, bad or out of range", async () => {
    await value.fill("0.2499");
    assert.deepEqual((await settled(page)).betti, [2, 0, 2]);
    await value.fill("sqrt(2)^2/8");
    assert.deepEqual((await settled(page)).singular, ["1 node"]);
    await value.fill("1/");
    const { verdict, problem, underlined } = await settled(page);
    assert.ok(verdict.startsWith("Earlier") && problem.length && !underlined.length);
    await value.fill("-3");
    await value.press("Enter");
    assert.equal(await page.getByLabel("Least value of a").inputValue(), "-3");
  });

  test("the range can be changed, and a bad one is refused", async () => {
    await page.getByLabel("Greatest value of a").fill("-7");
    assert.equal(await page.getByLabel("Greatest value of a").getAttribute("aria-invalid"), "true");
    await page.getByLabel("Greatest value of a").fill("-7/3");
    await page.mouse.click(...(await track(page))(1));
    assert.equal(await value.inputValue(), "-7/3");
  });

  test("a chosen box holds still while a slider moves", async () => {
    const box = ({ proved }) => proved.split("in the box")[1];
    const before = await visit(page, { eq: "x^2 + y^2 = a", "p.a": "1" });
    await value.fill("1/100");
    assert.equal(box(await settled(page)), box(before));
    await addressWith(page, "box");
  });

  test("in any range the stops rise from end to end, and each can be reached", async () => {
    const ranges = [["0", "1"], ["-2", "2"], ["1/3", "2/3"], ["-1000", "5000"], ["0.333", "0.334"], ["1e-9", "2e-9"], ["-10", "10"], ["0.01", "0.99"]];
    const found = await page.evaluate(async ranges => {
      const { snap, stopsOf, valueOf } = await import("./scripts/fractions.js");
      return ranges.map(([low, high]) => {
        const stops = stopsOf(low, high);
        const isSound = stops.every((stop, k) => valueOf(stop.text) === stop.at && snap(stops, stop.at) === stop && (!k || stops[k - 1].at < stop.at));
        return isSound && stops.length > 30 && stops.length < 300 && stops[0].at === valueOf(low) && stops.at(-1).at === valueOf(high);
      });
    }, ranges);
    assert.deepEqual(ranges.filter((_, k) => !found[k]), []);
  });
};
