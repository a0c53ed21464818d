// The state as the part of an address after `#`. `docs/web.md` describes the format.
//
// Links are stored data. A key of version 1 keeps its meaning and its default for ever; a change to either
// needs a new version, and a reader for this one.

import { isRange } from "./fractions.js";
import { MOST_SECONDS, MOST_TEXT, NEW_SLIDER, blank } from "./state.js";

/** @import { State } from "./state.js" */

const VERSION = "1";
const TEXTS = /** @type {const} */ ({ eq: "text", title: "title", vars: "variables", tolerance: "tolerance" });
const FLAGS = /** @type {const} */ ({
  surface: "surface", short: "shortPowers", axes: "axes", marks: "marks", triangles: "wireframe", plain: "plain", hollow: "hollow",
});
const NUMBERS = /** @type {const} */ ({ seconds: "seconds", length: "length", wall: "wall" });
const AXES = ["x", "y", "z"];
const DEGREE = Math.PI / 180;
const COLOUR = /^[0-9a-f]{6}$/i;
/** The camera's own limits on its span, and about as far as it can be from the box. */
const LEAST_SPAN = 2e-5, MOST_SPAN = 50, FARTHEST = 1e3;

/** @param {State} state */
export function writeLink(state) {
  const usual = blank(), pairs = new URLSearchParams({ v: VERSION });
  for (const [key, field] of Object.entries(TEXTS)) if (state[field]) pairs.set(key, state[field]);
  for (const [name, { value, low, high }] of state.sliders) {
    pairs.set(`p.${name}`, value);
    pairs.set(`r.${name}`, `${low},${high}`);
  }
  if (state.size || state.shape === "ball") pairs.set(state.shape, state.size);
  for (const [key, field] of [...Object.entries(FLAGS), ...Object.entries(NUMBERS)]) {
    if (state[field] !== usual[field]) pairs.set(key, `${+state[field]}`);
  }
  if (state.colours.some(Boolean)) pairs.set("colours", Array.from(state.colours, colour => colour?.slice(1)).join());
  if (state.back) pairs.set("back", state.back.slice(1));
  if (state.cut) pairs.set("cut", [state.cut.axis === null ? "view" : AXES[state.cut.axis], state.cut.at, state.cut.side].join());
  if (state.pose) {
    const { azimuth, elevation, span, target } = state.pose;
    // The target needs more digits the closer the camera is.
    const places = Math.max(3, 3 - Math.floor(Math.log10(span)));
    const angles = [azimuth, elevation].map(angle => +(angle / DEGREE % 360).toFixed(1));
    pairs.set("view", [...angles, +span.toPrecision(4), ...target.map(c => +c.toFixed(places))].join());
  }
  // These two are safe in an address, and fractions and lists are easier to read with them.
  return "#" + pairs.toString().replaceAll("%2C", ",").replaceAll("%2F", "/");
}

/**
 * Reads any text. A value that does not fit its key is left out, and the key is named in `faults`.
 * @param {string} hash
 * @returns {{ state: State, faults: string[] } | { refusal: string }}
 */
export function readLink(hash) {
  const pairs = new URLSearchParams(hash.replace(/^#/, "")), version = pairs.get("v") ?? "";
  if (version !== VERSION) {
    return { refusal: +version > +VERSION ? "This link is from a newer version of the page." : "This link is damaged: it has no version." };
  }
  if ([...pairs.values()].join("").length > 2 * MOST_TEXT) return { refusal: "This link is too long." };
  const state = blank();
  // The values come first, since a range belongs to one.
  for (const [key, value] of pairs) if (key.startsWith("p.")) state.sliders.set(key.slice(2), { ...NEW_SLIDER, value });
  const faults = [...pairs].filter(([key, value]) => !readPair(state, key, value)).map(([key]) => key);
  return { state, faults };
}

/**
 * @param {State} state
 * @param {string} key
 * @param {string} value
 * @returns {boolean} Whether the value fits. An unknown key fits, so that version 1 can gain keys.
 */
function readPair(state, key, value) {
  /** @type {<Table extends object>(table: Table) => Table[keyof Table] | undefined} */
  const fieldIn = table => Object.entries(table).find(([own]) => own === key)?.[1];
  const text = fieldIn(TEXTS), flag = fieldIn(FLAGS), number = fieldIn(NUMBERS);
  const parts = value.split(","), numbers = parts.map(part => part.trim() ? Number(part) : NaN);
  if (text) {
    state[text] = value;
  } else if (flag) {
    if (value !== "0" && value !== "1") return false;
    state[flag] = value === "1";
  } else if (number) {
    const [x] = numbers, fits = number === "seconds" ? x > 0 && x <= MOST_SECONDS : x >= 0 && x < Infinity;
    if (parts.length > 1 || !fits) return false;
    state[number] = x;
  } else if (key.startsWith("r.")) {
    const slider = state.sliders.get(key.slice(2)), [low, high] = parts;
    if (!slider || parts.length !== 2 || !isRange(low, high)) return false;
    Object.assign(slider, { low, high });
  } else if (key === "box" || key === "ball") {
    state.shape = key;
    state.size = value;
  } else if (key === "colours") {
    if (!parts.every(part => !part || COLOUR.test(part))) return false;
    state.colours = parts.map(part => part && `#${part}`);
  } else if (key === "back") {
    if (!COLOUR.test(value)) return false;
    state.back = `#${value}`;
  } else if (key === "cut") {
    const axis = AXES.indexOf(parts[0]), [, at, side] = numbers;
    if (!((axis >= 0 || parts[0] === "view") && Math.abs(at) <= 1 && Math.abs(side) === 1)) return false;
    state.cut = { axis: axis < 0 ? null : axis, at, side };
  } else if (key === "view") {
    const [azimuth, elevation, span, ...target] = numbers;
    const isNear = numbers.length === 6 && numbers.every(x => Math.abs(x) <= FARTHEST);
    if (!(isNear && Math.abs(elevation) <= 90 && span >= LEAST_SPAN && span <= MOST_SPAN)) return false;
    state.pose = { azimuth: azimuth * DEGREE, elevation: elevation * DEGREE, span, target };
  }
  return true;
}
