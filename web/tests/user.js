// What a user does and sees. Every wait is for a state of the page, and none is for a time.

/** @import { Page } from "playwright-core" */

/** @type {(pairs: Record<string, string>) => string} */
export const link = pairs => `#${new URLSearchParams({ v: "1", ...pairs })}`;

/** The opening example. Its two drops are apart for a < 1/4, meet in a node at 1/4, and are one above it. */
export const NECK = { eq: "x^2 + z^2 + (y^2 - 1/2)^2 = a", "p.a": "1/4", "r.a": "0,1/2", box: "1.2" };
/** A surface of degree 36 with thousands of thin necks. No test waits for a run on it to end. */
export const ENDLESS = "T(t) = 32t^6 - 48t^4 + 18t^2 - 1; T(T(x)) + T(T(y)) + T(T(z)) = 0.001 x y z";

/**
 * Waits until the page has nothing left to do, and returns what it says.
 * @param {Page} page
 */
export async function settled(page) {
  await page.waitForFunction(() => !["loading", "working", "refining"].includes(document.body.dataset.phase));
  return page.evaluate(() => {
    const text = id => document.getElementById(id).textContent;
    const all = selector => [...document.querySelectorAll(selector)].map(each => each.textContent);
    return {
      phase: document.body.dataset.phase,
      betti: all("#betti b").map(Number),
      singular: all("#singular h3"),
      story: text("story"),
      verdict: text("verdict"),
      activity: text("activity"),
      proved: `${text("proved-text")} ${text("proved-for")}`,
      problem: all("#problem p, #slider-problem p"),
      underlined: all("#underlines mark"),
    };
  });
}

/**
 * Follows a link without loading the page again.
 * @param {Page} page
 * @param {string} hash
 */
export const follow = (page, hash) => page.evaluate(hash => new Promise(resolve => {
  history.replaceState(null, "", "#leaving");
  addEventListener("hashchange", () => resolve(), { once: true });
  location.hash = hash;
}), hash);

/** @type {(page: Page, pairs: Record<string, string>) => ReturnType<typeof settled>} */
export const visit = (page, pairs) => follow(page, link(pairs)).then(() => settled(page));

/**
 * Types over the whole equation.
 * @param {Page} page
 * @param {string} text
 */
export async function retype(page, text) {
  await page.click("#equation");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(text);
}

/**
 * Waits for the address to have a key, and returns all its pairs.
 * @param {Page} page
 * @param {string} key
 * @param {string | null} not A value that it must have left.
 */
export async function addressWith(page, key, not = null) {
  await page.waitForFunction(([key, not]) => ![null, not].includes(new URLSearchParams(location.hash.slice(1)).get(key)), [key, not]);
  return new URLSearchParams(new URL(page.url()).hash.slice(1));
}

/**
 * The point at a share of the way along the first slider's track.
 * @param {Page} page
 * @returns {Promise<(share: number) => [number, number]>}
 */
export async function track(page) {
  const { x, y, width, height } = await page.locator(".ticks").first().boundingBox();
  return share => [x + share * width, y + height / 2];
}

/**
 * Counts the picture's pixels by colour, and finds the centre of the blue ones.
 * @param {Page} page
 */
export const pixels = page => page.evaluate(async () => {
  await new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const view = document.getElementById("view"), { width, height } = view;
  const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  pen.drawImage(view, 0, 0);
  const { data } = pen.getImageData(0, 0, width, height), seen = { blue: 0, amber: 0, green: 0, red: 0, x: 0 };
  for (let k = 0; k < width * height; k++) {
    const r = data[4 * k], g = data[4 * k + 1], b = data[4 * k + 2];
    if (data[4 * k + 3] < 30) continue;
    if (b > r + 50) seen.blue++, seen.x += k % width;
    seen.amber += r > g + 15 && g > b + 35;
    seen.green += g > r + 60 && g > b + 60;
    seen.red += r > g + 60 && b > g;
  }
  return { ...seen, x: seen.x / seen.blue };
});
