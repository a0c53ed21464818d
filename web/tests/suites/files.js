import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { settled, visit } from "../user.js";

/** A cone if a = 0, in a ball of radius 10^0.30103 = 2. */
const SURFER = "#jSurfer surface description\nscale_factor=0.30103\nsurface_equation=x^2+y^2-z^2-a\nsurface_parameter_a=0.0\n";

/** @type {import("./opening.js").Suite} */
export const files = (test, { page }) => {
  /**
   * Clicks a format in the dialog, and returns the file and what the page says of it.
   * @param {"mesh" | "picture" | "model"} kind
   * @param {string} format
   */
  async function download(kind, format) {
    const button = page.locator(`#${kind}-formats button`, { has: page.locator("b", { hasText: format }) });
    const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
    assert.ok(file.suggestedFilename().endsWith(`.${format.toLowerCase()}`));
    return { bytes: await readFile(await file.path()), said: await page.textContent("#download-result") };
  }

  test("a dropped SURFER file gives its equation, sliders and ball", async () => {
    const folder = await mkdtemp(join(tmpdir(), "isotopy-")), path = join(folder, "Cone.jsurf");
    await writeFile(path, SURFER);
    const session = await page.context().newCDPSession(page), data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 700, y: 300, data });
    await page.locator("#title", { hasText: "Cone" }).waitFor().finally(() => rm(folder, { recursive: true }));
    const { proved, singular } = await settled(page);
    assert.deepEqual([proved, singular], ["x^2+y^2-z^2-a with a = 0.0, in the ball of radius 2", ["1 node"]]);
  });

  test("Open takes a text file, and refuses one that is not text", async () => {
    /** @type {(buffer: Buffer) => Promise<void>} */
    const open = async buffer => {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open" }).click()]);
      await chooser.setFiles({ name: "cusp.txt", mimeType: "text/plain", buffer });
    };
    await open(Buffer.from([1, 2, 3, 0, 0, 255, 7]));
    await page.getByText("cusp.txt was not opened").waitFor();
    await open(Buffer.from("\ufeffq = x³\r\ny² = q\r\n", "utf16le"));
    await page.locator("#title", { hasText: "cusp" }).waitFor();
    assert.deepEqual((await settled(page)).singular, ["1 cusp"]);
  });

  test("a curve downloads as a drawing", async () => {
    await page.getByRole("button", { name: "Download" }).click();
    assert.match(`${(await download("picture", "SVG")).bytes}`, /singular point at \(0, 0\)/);
    assert.equal((await download("picture", "PNG")).bytes.toString("latin1", 1, 4), "PNG");
    await page.keyboard.press("Escape");
  });

  test("a surface downloads in every format, with what each loses", async () => {
    await visit(page, { eq: "x^2 + y^2 = a z^2", "p.a": "1/4", box: "1", tolerance: "0.05" });
    await page.getByRole("button", { name: "Download" }).click();
    const obj = await download("mesh", "OBJ");
    assert.match(obj.said, /It is proved to have the true shape, within 0\.05/);
    const vertices = [...`${obj.bytes}`.matchAll(/^v (\S+) (\S+) (\S+)$/gm)].map(found => found.slice(1).map(Number));
    assert.ok(vertices.length > 8 && vertices.every(([x, y, z]) => Math.abs(Math.hypot(x, y) - Math.abs(z) / 2) < 0.06));

    const stl = await download("mesh", "STL");
    assert.equal(stl.bytes.readUInt32LE(80), `${obj.bytes}`.match(/^f /gm).length);
    assert.match(stl.said, /not certified.*singular/);
    for (const [kind, format, start] of [["mesh", "PLY", "ply\n"], ["mesh", "GLB", "glTF"], ["mesh", "3MF", "PK"], ["picture", "HTML", "<!DOCTYPE"]]) {
      assert.equal((await download(kind, format)).bytes.toString("latin1", 0, start.length), start);
    }
  });

  test("a model to print has the length asked for, or an error", async () => {
    await page.getByLabel("Length, mm").fill("1");
    await page.getByRole("button", { name: "STL to print" }).click();
    await page.locator("#download-result .bad", { hasText: "wall" }).waitFor();
    await page.getByLabel("Length, mm").fill("12");
    const { bytes, said } = await download("model", "STL");
    // A record has 50 bytes, and the z of its first corner is at 20.
    const heights = Array.from({ length: bytes.readUInt32LE(80) }, (_, k) => bytes.readFloatLE(84 + 50 * k + 20));
    assert.ok(Math.abs(Math.max(...heights) - Math.min(...heights) - 12) < 0.3);
    assert.match(said, /A closed solid of .* in 1 piece/);
    await page.getByRole("button", { name: "Close", exact: true }).click();
  });
};
