// The examples that have sliders. Each has a picture in `gallery/sliders/`, which `npm run pictures` in `web/tests` draws.

import { blank } from "./state.js";

/**
 * @import { State } from "./state.js"
 * @typedef {{ name: string, title: string, about: string, text: string, box?: string, ball?: string,
 *   sliders: Record<string, [value: string, low: string, high: string]> }} Family
 */

/**
 * The page opens with the first.
 * @type {Family[]}
 */
export const FAMILIES = [
  {
    name: "neck", title: "A neck that pinches", about: "One drop becomes two, through a node at a = 1/4",
    text: "x^2 + z^2 + (y^2 - 1/2)^2 = a", box: "-0.8, 0.8, -1.2, 1.2, -0.8, 0.8", sliders: { a: ["1/4", "0", "1/2"] },
  },
  {
    name: "cube", title: "Twelve necks at once", about: "Six nodes at a = 1/4, and twelve at a = 1/2",
    text: "x^4+y^4+z^4 + a = x^2+y^2+z^2", box: "1.2", sliders: { a: ["1/2", "0", "1"] },
  },
  {
    name: "cone", title: "Hyperboloids", about: "One sheet or two, with a cone between them",
    text: "x^2 + y^2 - z^2 = a", ball: "2", sliders: { a: ["1/4", "-1", "1"] },
  },
  {
    name: "cayley", title: "Cayley's cubic and its kin", about: "Four nodes at a = 1",
    text: "x^2 + y^2 + z^2 + 2xyz = a", ball: "3", sliders: { a: ["1", "0", "2"] },
  },
  {
    name: "kummer", title: "Kummer's quartics", about: "Sixteen real nodes for every a between 1 and 3",
    text: "(3 - a) (x^2 + y^2 + z^2 - a)^2 = (3a - 1) ((1 - z)^2 - 2x^2) ((1 + z)^2 - 2y^2)", ball: "2.5", sliders: { a: ["3/2", "0", "3"] },
  },
  {
    name: "tori", title: "Tori", about: "The hole closes when r reaches R",
    text: "(x^2 + y^2 + z^2 + R^2 - r^2)^2 = 4 R^2 (x^2 + y^2)", box: "-2.5, 2.5, -2.5, 2.5, -1.5, 1.5", sliders: { R: ["3/2", "0", "3/2"], r: ["2/3", "0", "1"] },
  },
  {
    name: "gyroid", title: "The gyroid", about: "A maze of sines, which breaks into drops past a = √2",
    text: "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = a", box: "4", sliders: { a: ["0", "-1.45", "1.45"] },
  },
  {
    name: "viviani", title: "Viviani's curve", about: "A sphere meets a cylinder, in a figure of eight at a = 1/2",
    text: "x^2 + y^2 + z^2 = 1 and (x - a)^2 + y^2 = 1/4", box: "1.1", sliders: { a: ["1/2", "0", "1"] },
  },
  {
    name: "bead", title: "A drilled ball", about: "A solid, with its volume. Try the cutting plane",
    text: "x^2 + y^2 + z^2 <= 1 and x^2 + y^2 >= a^2 and y^2 + z^2 >= a^2", box: "1.1", sliders: { a: ["1/2", "0", "1"] },
  },
  {
    name: "elliptic", title: "Elliptic curves", about: "A node at a = −3, b = 2, and a cusp at a = b = 0",
    text: "y^2 = x^3 + a x + b", box: "4", sliders: { a: ["-3", "-4", "2"], b: ["2", "-3", "3"] },
  },
  {
    name: "cassini", title: "Cassini's ovals", about: "Two ovals join in a lemniscate at a = 1",
    text: "((x-1)^2 + y^2) ((x+1)^2 + y^2) = a", box: "1.8", sliders: { a: ["1", "0", "2"] },
  },
  {
    name: "lakes", title: "A region of the plane", about: "Islands join up as the level rises",
    text: "(x^2 - 1)^2 + (y^2 - 1)^2 <= a", box: "1.8", sliders: { a: ["1", "0", "3"] },
  },
];

/**
 * @param {Omit<Family, "name" | "about">} example
 * @returns {State}
 */
export function stateOf({ title, text, box, ball, sliders }) {
  const entries = Object.entries(sliders).map(([name, [value, low, high]]) => /** @type {const} */ ([name, { value, low, high }]));
  return { ...blank(), title, text, axes: !ball, shape: ball ? "ball" : "box", size: ball ?? box ?? "", sliders: new Map(entries) };
}
