// The Betti numbers and the singular points of the picture.

import { element, make } from "./dom.js";
import { arcMeaning, counted, meaning, plural, position, story } from "./words.js";

/**
 * @import { Picture } from "./runs.js"
 * @typedef {{ name: string, label: string, place: Vector, halfSheets?: number }} Spot
 */

/** More places of one kind than this wait behind a button. */
const MOST_LISTED = 4;

/** @type {(picture: Picture) => Spot[]} */
function spotsOf({ report, scene }) {
  const points = report.singular_points.map(({ name, at }) => ({ name, label: position(at, report) }));
  const arcs = report.singular_curves.map(({ name, ends, half_sheets: halfSheets }) => {
    return { name, halfSheets, label: ends?.map(end => position(end, report)).join(" to ") ?? "a closed loop" };
  });
  return [...points, ...arcs].map((spot, k) => ({ ...spot, place: scene.landmarks[k] }));
}

/** @type {(spots: Spot[]) => Spot[][]} */
const byName = spots => [...new Set(spots.map(spot => spot.name))].map(name => spots.filter(spot => spot.name === name));

/**
 * One line or curve may be cut into several arcs, so those are not counted as lines.
 * @type {(kind: Spot[]) => string}
 */
const heading = ([{ name, halfSheets }, ...others]) => halfSheets === undefined
  ? counted(1 + others.length, name)
  : `${counted(1 + others.length, "arc")} of ${name}`;

/**
 * All the facts in one line, for a screen reader.
 * @param {Picture} picture
 */
export function summary(picture) {
  return `${story(picture.report)} ${byName(spotsOf(picture)).map(heading).join(", ") || "No singular points"}.`;
}

/**
 * @param {Picture} picture
 * @param {(place: Vector | null) => void} visit
 */
export function showFacts(picture, visit) {
  const { report } = picture, nouns = report.dimension === 2 ? ["piece", "hole"] : ["piece", "loop", "chamber"];
  element("facts").hidden = false;
  element("betti").replaceChildren(...nouns.map((noun, k) => {
    const count = report.betti[k], symbol = make("i", { title: `Betti number ${k}` }, `b${"₀₁₂"[k]}`);
    return make("li", {}, symbol, make("b", {}, `${count}`), make("span", {}, plural(count, noun)));
  }));
  element("story").textContent = story(report);

  const groups = byName(spotsOf(picture)).map(kind => {
    const { name, halfSheets } = kind[0];
    const text = halfSheets === undefined ? meaning(name, report.dimension) : arcMeaning(name, kind.map(spot => spot.halfSheets ?? 0));
    return make("div", { className: "marked" }, make("h3", {}, heading(kind)), make("p", {}, text), places(kind, visit));
  });
  const branches = report.branch_points?.length;
  if (branches) groups.push(make("div", {}, make("h3", {}, counted(branches, "branch point")), make("p", {}, meaning("branch point", 3))));
  if (!groups.length) {
    // A set may have corners where its relations meet, and those are not singular.
    const isOneEquation = !report.relations || (report.polynomial !== null && report.relations.length === (report.ball ? 2 : 1));
    const text = report.empty ? "" : !isOneEquation ? "An edge or a corner, if it has one, does not count." : "It is smooth: no pinch, crossing or sharp tip.";
    groups.push(make("div", {}, make("h3", {}, "None"), make("p", {}, text)));
  }
  element("singular").replaceChildren(...groups);
}

/**
 * Buttons that fly to each place, and back.
 * @param {Spot[]} spots
 * @param {(place: Vector | null) => void} visit
 */
function places(spots, visit) {
  /** @type {(spot: Spot) => HTMLElement} */
  const item = ({ name, label, place }) => {
    const button = make("button", { title: "Look closer", ariaLabel: `Look closer at the ${name}: ${label}` }, label);
    button.addEventListener("click", () => {
      const isBack = button.hasAttribute("aria-current");
      visit(isBack ? null : place);
      if (!isBack) button.ariaCurrent = "true";
    });
    return make("li", {}, button);
  };
  const first = spots.length > MOST_LISTED ? MOST_LISTED - 1 : MOST_LISTED, rest = spots.slice(first);
  const list = make("ul", {}, ...spots.slice(0, first).map(item));
  if (rest.length) {
    const more = make("li", {}, make("button", {}, `${rest.length} more`));
    more.addEventListener("click", () => {
      const items = rest.map(item);
      more.replaceWith(...items);
      items[0].querySelector("button")?.focus();
    });
    list.append(more);
  }
  return list;
}
