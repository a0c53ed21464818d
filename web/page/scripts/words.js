// The module's report, in words for a student.

import { valueOf } from "./fractions.js";

/**
 * @import { Report } from "../isotopy/index.js"
 * @import { Input } from "./state.js"
 */

/** A longer decimal is harder to read than its fraction. */
const DECIMAL_DIGITS = 8;

/** What each proved name means, in the plane and, if that differs, in space. */
const MEANINGS = new Map([
  ["node", ["Two branches cross.", "A pinch, where two cones meet tip to tip."]],
  ["solitary point", ["A point of the shape with nothing else of it nearby."]],
  ["cusp", ["The curve stops and turns back, in a sharp tip.", "A pinch or a tip that is sharper than any cone."]],
  ["tacnode", ["Two branches touch without crossing at an angle."]],
  ["crossing", ["The branches all pass through one point, each in its own direction."]],
  ["double point", ["The equation vanishes to the second order."]],
  ["triple point", ["The equation vanishes to the third order."]],
  ["cuspidal edge", ["The surface folds back along a knife's edge."]],
  ["branch point", ["Three or more branches of the curve meet."]],
]);

/** @type {(name: string, dimension: number) => string} */
export const meaning = (name, dimension) =>
  MEANINGS.get(name.split(" of ")[0])?.at(dimension === 2 ? 0 : -1) ?? "The equation's gradient is zero there.";

/**
 * What happens along singular curves with these numbers of half-sheets.
 * @param {string} name
 * @param {number[]} halfSheets
 */
export function arcMeaning(name, halfSheets) {
  if (MEANINGS.has(name) && halfSheets.every(Boolean)) return meaning(name, 3);
  const crossing = halfSheets.some(count => count > 2) ? "Sheets of the surface meet along a curve. " : "";
  const bare = halfSheets.includes(0) ? "A bare curve, with no sheet beside it, is part of the shape. " : "";
  return crossing + bare || "The equation's gradient is zero all along a curve.";
}

/**
 * `point of multiplicity 4` gives `points of multiplicity 4`.
 * @type {(count: number, noun: string) => string}
 */
export const plural = (count, noun) => count === 1 ? noun : noun.replace(/( of .*)?$/, "s$1");
/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${plural(count, noun)}`;

/** @type {(text: string | number) => string} */
const signed = text => `${text}`.replace(/^-/, "−");

/**
 * A distance to two digits. It is rounded up, so what it says is still proved.
 * @param {number} distance
 */
export function atMost(distance) {
  const near = +distance.toPrecision(2);
  if (near >= distance) return `${near}`;
  const exponent = +distance.toExponential().split("e")[1];
  return `${+(near + 10 ** (exponent - 1)).toPrecision(2)}`;
}

/**
 * A whole number or a fraction as a decimal, if that is exactly the same number.
 * @param {string} exact
 */
export function plainNumber(exact) {
  const near = +valueOf(exact).toPrecision(DECIMAL_DIGITS);
  if (!Number.isFinite(near)) return exact;
  const [top, bottom = 1n] = exact.split("/").map(BigInt);
  const [digits, exponent] = near.toExponential(DECIMAL_DIGITS - 1).replace(".", "").split("e").map(BigInt);
  const shift = exponent - BigInt(DECIMAL_DIGITS - 1);
  const isSame = shift < 0 ? top * 10n ** -shift === digits * bottom : top === digits * 10n ** shift * bottom;
  return isSame ? `${near}` : exact;
}

/**
 * A point, to about a ten-thousandth of the box.
 * @param {number[]} at
 * @param {Report} report
 */
export function position(at, { box }) {
  const coordinates = at.map((c, axis) => {
    const places = 3 - Math.floor(Math.log10(valueOf(box[2 * axis + 1]) - valueOf(box[2 * axis])));
    return signed(places >= 0 && places <= 100 ? +c.toFixed(places) : +c.toPrecision(6));
  });
  return `(${coordinates.join(", ")})`;
}

/**
 * The values and the region that a picture is for: `with a = 1/4, in the box [−1, 1]³`.
 * @param {Input} input
 * @param {Report} report
 */
export function circumstances({ options }, { box, ball, dimension }) {
  const values = Object.entries(options.parameters ?? {}).map(([name, value]) => `${name} = ${signed(value)}`);
  /** @type {(numbers: string[]) => string} */
  const list = numbers => numbers.map(exact => signed(plainNumber(exact))).join(", ");
  const sides = Array.from({ length: dimension }, (_, axis) => `[${list(box.slice(2 * axis, 2 * axis + 2))}]`);
  const region = ball
    ? `${dimension === 2 ? "disc" : "ball"} of radius ${list([ball.radius])}${ball.centre.some(c => c !== "0") ? ` about (${list(ball.centre)})` : ""}`
    : `box ${new Set(sides).size === 1 ? sides[0] + "²³"[dimension - 2] : sides.join(" × ")}`;
  return `${values.length ? `with ${values.join(", ")}, ` : ""}in the ${region}`;
}

/**
 * The Betti numbers as sentences, and the size of a solid or a region.
 * @param {Report} report
 */
export function story({ betti: [pieces, loops, chambers], degree, dimension, empty, volume }) {
  if (empty && degree === 0) return "It does not depend on x, y or z. Every other letter is a parameter.";
  if (empty) return "No point here satisfies it. Try other values, or a larger box.";
  const sentences = [pieces === 1 ? "It is all in one piece." : `It is in ${pieces} separate pieces.`];
  if (dimension === 2) {
    sentences.push(loops ? `It goes round ${counted(loops, "hole")}.` : "It has no holes.");
  } else {
    sentences.push(loops ? `It has ${counted(loops, loops > 1 ? "independent loop" : "loop")} that cannot shrink within it,` : "It has no loop round a hole,");
    sentences.push(chambers ? `and seals off ${counted(chambers, "chamber")}.` : "and seals nothing off.");
  }
  if (volume) {
    // Each bound moves outward by more than the rounding can bring it back.
    const [low, high] = [volume[0] * (1 - 1e-3), volume[1] * (1 + 1e-3)].map(bound => +bound.toPrecision(4));
    sentences.push(`Its ${dimension === 2 ? "area" : "volume"} is between ${low} and ${high}.`);
  }
  return sentences.join(" ");
}
