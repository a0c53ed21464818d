// The user's colours, laid over those of a scene. They follow the rules of `palette.rs`, so that a downloaded
// picture looks as the page does, and a change of colour needs no new mesh.

import { element, make } from "./dom.js";

/** @import { State } from "./state.js" */

/** A colour hides the crimson singular marks if it is nearer to them than this, in steps of sRGB. */
const TOO_NEAR = 100;
/** What then stands in for crimson, on a light background and on a dark one. */
const BESIDE_RED = ["#1c1c28", "#ffe066"];

/** @type {(hex: string) => number[]} */
const channels = hex => [1, 3, 5].map(k => parseInt(hex.slice(k, k + 2), 16));
/** @type {(hex: string) => Vector} The renderer takes the transfer curve to be a square. */
const light = hex => channels(hex).map(c => (c / 255) ** 2);
/** @type {(colour: Vector) => string} */
export const hexOf = colour => "#" + colour.map(c => Math.round(255 * Math.sqrt(c)).toString(16).padStart(2, "0")).join("");
/** @type {(colour: Vector) => Vector} Half way to white. */
const paler = colour => colour.map(c => ((Math.sqrt(c) + 1) / 2) ** 2);

/**
 * @param {Scene} scene
 * @param {State} state
 * @param {boolean} isDark
 * @returns {Scene}
 */
export function recoloured(scene, { colours, back }, isDark) {
  /** @type {(number: number | null) => Vector | null} */
  const chosen = number => number !== null && colours[number] ? light(colours[number]) : null;
  /** @type {<Own extends Ink>(ink: Own, number: number) => Own} */
  const inked = (ink, number) => ({ ...ink, onLight: chosen(number) ?? ink.onLight, onDark: chosen(number) ?? ink.onDark });
  const sheets = scene.sheets.map(sheet => {
    const front = chosen(sheet.number) ?? sheet.front;
    return { ...sheet, front, back: sheet.isBoundary ? front : back ? light(back) : colours.some(Boolean) ? paler(front) : sheet.back };
  });
  const crimson = channels(hexOf(scene.colours.singular));
  const hasRed = [...colours, back].some(hex => hex && Math.hypot(...channels(hex).map((c, i) => c - crimson[i])) < TOO_NEAR);
  const singular = hasRed ? light(BESIDE_RED[+isDark]) : scene.colours.singular;
  const strokes = scene.strokes.map(stroke => inked(stroke, stroke.number));
  return { ...scene, sheets, strokes, curve: inked(scene.curve, 0), colours: { ...scene.colours, singular, region: chosen(0) ?? scene.colours.region } };
}

/**
 * The colour of each piece of a scene, by its number. A number that no piece has takes the first colour.
 * @param {Scene} scene
 * @param {boolean} isDark
 */
export function coloursOf({ sheets, strokes, curve }, isDark) {
  const shade = isDark ? "onDark" : "onLight", found = [curve[shade]];
  for (const stroke of strokes) found[stroke.number] = stroke[shade];
  for (const { number, front } of sheets) if (number !== null) found[number] = front;
  return Array.from(found, colour => hexOf(colour ?? found[0]));
}

/**
 * Shows a colour well for each piece, and one for the backs of sheets.
 * @param {Scene} scene As it is drawn.
 * @param {State} state
 * @param {boolean} isDark
 * @param {() => void} changed
 */
export function showColours(scene, state, isDark, changed) {
  const fronts = coloursOf(scene, isDark), thin = scene.sheets.find(sheet => !sheet.isBoundary);
  /** @type {{ name: string, value: string, choose: (hex: string) => void }[]} */
  const wells = fronts.map((value, k) => ({ name: fronts.length > 1 ? `Part ${k + 1}` : thin ? "Front" : "Colour", value, choose: hex => { state.colours[k] = hex; } }));
  if (thin) wells.push({ name: "Back", value: hexOf(thin.back), choose: hex => { state.back = hex; } });
  // The wells are kept if they can be, since a new one would close an open picker.
  const holder = element("colours");
  if (holder.textContent !== wells.map(well => well.name).join("")) {
    holder.replaceChildren(...wells.map(({ name, choose }) => {
      const input = make("input", { type: "color", oninput: () => { choose(input.value); changed(); } });
      return make("label", { className: "check" }, input, name);
    }));
  }
  holder.querySelectorAll("input").forEach((input, k) => { input.value = wells[k].value; });
}
