import assert from "node:assert/strict";
import { follow, pixels, settled, visit } from "../user.js";

/** A link of version 1 with every key. People keep links, so never edit it: it must always open as below. */
const STORED = "#v=1&eq=u2+%2B+v2+-+w2+%3D+k&title=A+cone&vars=u,v,w&tolerance=0.02&p.k=0&r.k=-1/2,3&ball=3/2,0,0,1&surface=1&short=1"
  + "&axes=0&marks=0&triangles=1&plain=1&hollow=1&seconds=90&length=60&wall=3&colours=00c000&back=ffffff&cut=x,0.5,-1&view=40,10,1.5,0,0,0.1";
const MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script>";

/** @type {import("./opening.js").Suite} */
export const links = (test, { page }) => {
  test("a stored link of version 1 opens, and is copied as it was", async () => {
    await follow(page, STORED);
    const { proved, verdict, singular } = await settled(page);
    assert.equal(proved, "u2 + v2 - w2 = k with k = 0, in the ball of radius 1.5 about (0, 0, 1)");
    assert.deepEqual([verdict, singular], ["Proved: the true shape, within 0.02", ["1 node"]]);
    const fields = await page.evaluate(() => ({
      values: ["#seconds", "#length", "#wall", "#cut-axis", "#cut-at", ".low", ".high"].map(selector => document.querySelector(selector).value),
      checked: [...document.querySelectorAll("[type=checkbox]:checked")].map(box => box.id).sort(),
    }));
    assert.deepEqual(fields.values, ["90", "60", "3", "x", "0.5", "-1/2", "3"]);
    assert.deepEqual(fields.checked, ["cut", "hollow", "plain", "shortPowers", "surface", "wireframe"]);
    assert.ok((await pixels(page)).green > 500);
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByText("The link is copied").waitFor();
    assert.equal(new URL(await page.evaluate(() => navigator.clipboard.readText())).hash, STORED);
  });

  test("markup in a link stays text", async () => {
    const count = () => page.locator("img, script").count(), before = await count();
    const eq = `x^2 + y^2 = a # ${MARKUP}`;
    assert.equal((await visit(page, { eq, title: MARKUP, "p.__proto__": "1" })).phase, "done");
    assert.deepEqual([await page.textContent("#title"), await page.textContent("#proved-text")], [MARKUP, eq]);
    for (const pairs of [{ eq: MARKUP }, { eq, "p.a": MARKUP }, { eq, box: MARKUP }, { eq, vars: MARKUP }, { eq, tolerance: MARKUP }]) {
      assert.equal((await visit(page, { ...pairs, [`r.${MARKUP}`]: "0,1" })).phase, "failed");
      assert.equal(await count(), before);
    }
  });

  test("damaged parts of a link are named and left out", async () => {
    const bad = { "r.a": "0,1e999", axes: "yes", seconds: "1e9", colours: "url(x)", back: "red", cut: "w,0,1", view: "0,0,0,NaN,0,0" };
    assert.equal((await visit(page, { eq: "y = a x", "p.a": "2", constructor: "1", ...bad })).phase, "done");
    assert.equal(await page.textContent("#toast"), `Parts of this link are damaged, and were left out: ${Object.keys(bad).join(", ")}.`);
  });

  test("a link with a later version, or with none, is refused", async () => {
    for (const [hash, message] of [["#v=2&eq=x", /newer version/], ["#%E0%A4%A&&=", /damaged/]]) {
      await follow(page, hash);
      assert.match((await settled(page)).verdict, /^Earlier input/);
      assert.match(await page.textContent("#toast"), message);
    }
  });
};
