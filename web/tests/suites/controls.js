import assert from "node:assert/strict";
import { NECK, addressWith, pixels, settled, visit } from "../user.js";

/** @type {import("./opening.js").Suite} */
export const controls = (test, { page }) => {
  test("the mouse turns the picture, and the camera stays as the mesh changes", async () => {
    await visit(page, NECK);
    await page.mouse.move(700, 300);
    await page.mouse.down();
    await page.mouse.move(760, 340);
    await page.mouse.up();
    const turned = (await addressWith(page, "view")).get("view");
    await page.getByLabel("Exact value of a").fill("1/3");
    await settled(page);
    assert.equal((await addressWith(page, "p.a", "1/4")).get("view"), turned);
  });

  test("the cutting plane opens the surface, and colours change it", async () => {
    await page.getByRole("button", { name: "Reset view" }).click();
    assert.ok((await pixels(page)).amber < 500);
    await page.getByLabel("Cut", { exact: true }).check();
    await page.getByLabel("Direction of the cutting plane").selectOption("z");
    assert.ok((await pixels(page)).amber > 2000);
    await page.getByText("Colours", { exact: true }).click();
    await page.getByLabel("Front").fill("#00c000");
    const { green, blue } = await pixels(page);
    assert.ok(green > 2000 && blue < 500);
    const address = await addressWith(page, "colours");
    assert.deepEqual([address.get("colours"), address.get("cut")], ["00c000", "z,0,1"]);
  });

  test("the picture comes back after the browser has taken the graphics card", async () => {
    const card = await page.evaluateHandle(() => document.getElementById("view").getContext("webgl2").getExtension("WEBGL_lose_context"));
    await card.evaluate(card => card.loseContext());
    await visit(page, { eq: "y = x", box: "1" });
    await page.getByText("taken back the graphics card").waitFor();
    await card.evaluate(card => card.restoreContext());
    await page.waitForFunction(() => !document.getElementById("notice").textContent);
    assert.ok((await pixels(page)).blue > 500);
  });

  test("the bounds of the box are stated exactly", async () => {
    const { proved } = await visit(page, { eq: "y = x", box: "-1/3, 5/4, -1e-20, 1.000000001" });
    assert.equal(proved, "y = x in the box [−1/3, 1.25] × [−1e-20, 1000000001/1000000000]");
  });

  test("the box and the ball cut the shape", async () => {
    // The corners of the square hold four arcs of the circle, and the disc holds none.
    assert.deepEqual((await visit(page, { eq: "x^2 + y^2 = 3/2", box: "1" })).betti, [4, 0]);
    await page.getByText("Box or ball", { exact: true }).click();
    await page.getByRole("radio", { name: "Ball" }).check();
    assert.deepEqual((await settled(page)).betti, [0, 0]);
    await page.getByRole("button", { name: "Larger" }).click();
    const { betti, proved } = await settled(page);
    assert.deepEqual(betti, [1, 1]);
    assert.match(proved, /in the disc of radius 1\.4$/);
    await page.getByLabel("Size of the box or ball").fill("-1");
    assert.equal((await settled(page)).phase, "failed");
    assert.equal(await page.getAttribute("#size", "aria-invalid"), "true");
  });

  test("a plane curve pans and zooms, and a click flies to its node", async () => {
    await visit(page, { eq: "(y - 1)^2 = x^2 (x + 1)", box: "2" });
    const home = await pixels(page);
    await page.mouse.move(700, 300);
    await page.mouse.down();
    await page.mouse.move(660, 300);
    await page.mouse.up();
    assert.ok(Math.abs((await pixels(page)).x - (home.x - 40)) < 2);
    const panned = (await addressWith(page, "view")).get("view");
    await page.mouse.wheel(0, -200);
    const zoomed = (await addressWith(page, "view", panned)).get("view");
    assert.ok(+zoomed.split(",")[2] < +panned.split(",")[2]);
    await page.getByRole("button", { name: "node: (0, 1)" }).click();
    await page.waitForFunction(() => location.hash.endsWith(",0,0.5,0"));
  });
};
