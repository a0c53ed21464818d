// Judges the pixels of the region and of the solid in `sets.rs`.
(async () => {
  /** @type {(id: string) => HTMLInputElement & HTMLCanvasElement} */
  const $ = id => /** @type {never} */ (document.getElementById(id));
  const view = $("view");
  /** @type {string[]} `browser.rs` gathers them. */
  const errors = Reflect.get(window, "errors");
  /** @type {(passed: boolean, what: string) => void} */
  const check = (passed, what) => { if (!passed) throw new Error(what); };

  // Counts the pixels of each colour, and the most runs of blue in a row.
  async function look() {
    await new Promise(done => setTimeout(done, 300));
    const { width, height } = view, copy = Object.assign(document.createElement("canvas"), { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d", { willReadFrequently: true }));
    context.drawImage(view, 0, 0);
    const data = context.getImageData(0, 0, width, height).data;
    const seen = { blue: 0, amber: 0, green: 0, red: 0, grey: 0, pale: 0, runs: 0 };
    for (let y = 0; y < height; y++) {
      let runs = 0, wasBlue = false;
      for (let x = 0; x < width; x++) {
        const [r, g, b, alpha] = data.subarray(4 * (y * width + x), 4 * (y * width + x + 1));
        const isBlue = alpha > 200 && b > r + 50 && b > g + 15;
        runs += +(isBlue && !wasBlue);
        wasBlue = isBlue;
        seen.blue += +isBlue;
        seen.pale += +(Math.abs(alpha - 82) < 3 && b > r + 50);
        if (alpha < 255) continue;
        seen.amber += +(r > g + 15 && g > b + 35);
        seen.green += +(g > r + 40 && g > b + 10);
        seen.red += +(r > g + 60 && b > g);
        seen.grey += +(r > 120 && Math.abs(b - r) < 25 && Math.abs(g - r) < 25);
      }
      seen.runs = Math.max(seen.runs, runs);
    }
    return seen;
  }
  /** @type {(id: string) => ReturnType<typeof look>} */
  const click = id => ($(id).click(), look());
  /** @type {(id: string, value: string) => ReturnType<typeof look>} */
  const set = (id, value) => ($(id).value = value, $(id).dispatchEvent(new Event("input", { bubbles: true })), look());
  const kind = document.body.classList.contains("curve") ? "region" : "solid";

  try {
    const home = await click("box");
    check($("notice").hidden, $("notice").textContent);
    check(home.red === 0, "nothing is singular");
    if (kind === "region") {
      // The box is 4 units wide, and fills 1/1.22 of the shorter side.
      const unit = Math.min(view.width, view.height) / 1.22 / 4;
      check(Math.abs(home.pale / unit ** 2 - 7) < 0.3, "the region is filled, without its hole");
      check(Math.abs(home.runs - 4 * unit / 14) < 2, "the strict boundary is dashed");
      check(home.blue < 3 * 8 * unit, "the caps are not drawn");
      check(home.amber > unit, "the segment has its own colour");
    } else {
      check(home.blue > 2000 && home.amber > 2000 && home.green > 500, "each piece has its colour");
      check(home.grey < 200, "there is no section without a cut");
      check((await click("cut")).grey > 8000, "the cut is closed");
      const lower = await set("cut-axis", "2");
      check(lower.grey > 4000 && lower.blue < 200, "the lower half is closed");
      const upper = await click("cut-flip");
      check(upper.grey < 200 && upper.blue > 0.9 * home.blue, "the upper half hides its section");
      await click("wireframe");
    }
    check(view.getContext("webgl2")?.getError() === 0 && !errors.length, `errors: ${errors}`);
    document.body.dataset.verdict = `passed: ${kind}`;
  } catch (error) {
    document.body.dataset.verdict = `failed: ${error instanceof Error ? error.message : error}`;
  }
})();
