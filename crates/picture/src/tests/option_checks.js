// Judges the first state of a page with options, its numbers, and its keys after a click on a control.
(async () => {
  /** @type {(id: string) => HTMLInputElement & HTMLCanvasElement} */
  const $ = id => /** @type {never} */ (document.getElementById(id));
  /** @type {(passed: boolean, what: string) => void} */
  const check = (passed, what) => { if (!passed) throw new Error(what); };

  /**
   * The text of the last frame, with its bounds.
   * @type {{ text: string, x: number, y: number, width: number }[]}
   */
  let texts = [];
  const pen = /** @type {CanvasRenderingContext2D} */ ($("grid").getContext("2d")), clear = pen.clearRect;
  pen.clearRect = (...area) => { texts = []; clear.apply(pen, area); };
  pen.fillText = (text, x, y) => { texts.push({ text, x, y, width: pen.measureText(text).width }); };

  /** Counts the green and the crimson pixels. */
  async function look(wait = 300) {
    await new Promise(done => setTimeout(done, wait));
    const { width, height } = $("view"), copy = Object.assign(document.createElement("canvas"), { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d", { willReadFrequently: true }));
    context.drawImage($("view"), 0, 0);
    const data = context.getImageData(0, 0, width, height).data, seen = { green: 0, red: 0, hash: 0 };
    for (let k = 0; k < data.length; k += 4) {
      seen.green += +(data[k + 1] > data[k] + 60 && data[k + 1] > data[k + 2] + 60);
      seen.red += +(data[k + 3] > 100 && data[k] > data[k + 1] + 60);
      seen.hash = (31 * seen.hash + data[k + 1]) | 0;
    }
    return seen;
  }
  /**
   * Does what a mouse does, which moves the focus too.
   * @param {string} id
   */
  function click(id) {
    $(id).dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
    $(id).focus();
    $(id).click();
    return look(1500);
  }
  /**
   * Returns whether the key was left to the control that has the focus.
   * @type {(key: string) => boolean}
   */
  const press = key => !!document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));

  try {
    const home = await look();
    check($("notice").hidden, $("notice").textContent);
    check($("equation").textContent === "as typed" && $("expanded").textContent === "expanded", "the caption is shown");
    check(getComputedStyle($("stage")).backgroundImage.includes("rgb(0, 0, 128)"), "the background is navy");
    check(home.green > 500 && home.red === 0 && !texts.length && !$("box").checked, "the first state is as asked");
    check((await click("singular")).red > 40, "the singular set can be shown");

    await click("box");
    check(["x", "y", "z", "-1", "0", "1"].every(text => texts.some(label => label.text === text)), "the axes are numbered");
    for (const key of ["ArrowLeft", "ArrowDown", "ArrowLeft", "ArrowUp", "ArrowUp"]) {
      for (let turns = 0; turns < 3; turns++) {
        [0, 1, 2].forEach(() => press(key));
        await look();
        const isApart = texts.every((a, k) => texts.slice(0, k).every(b => Math.abs(a.x - b.x) > (a.width + b.width) / 2 || Math.abs(a.y - b.y) > 12));
        check(texts.length > 6 && isApart, "the numbers are apart");
      }
    }

    for (const id of ["wireframe", "reset", "cut", "cut-at", "cut-axis", "cut-flip", "details"]) {
      let before = await click(id);
      check(document.activeElement === $(id), `${id} has the focus`);
      for (const key of ["ArrowLeft", "+"]) {
        const isLeft = press(key), after = await look();
        check(!isLeft && after.hash !== before.hash, `${key} works after a click on ${id}`);
        before = after;
      }
    }
    press("Tab");
    $("cut-at").focus();
    check(press("ArrowLeft"), "a slider that was tabbed to keeps its arrows");
    document.body.dataset.verdict = "passed: options";
  } catch (error) {
    document.body.dataset.verdict = `failed: ${error}`;
  }
})();
