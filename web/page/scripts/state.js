// All that the user has chosen. The address holds it, and the rest of the page is made from it.

/**
 * @typedef {{ value: string, low: string, high: string }} Slider Each is exact text, such as `1/3`.
 * @typedef {ReturnType<typeof blank>} State
 */

/** The longest time limit that can be asked for, in seconds. */
export const MOST_SECONDS = 600;
/** The longest text that a file or a link may bring. The field is slow to lay out more. */
export const MOST_TEXT = 200_000;

/** @type {Slider} */
export const NEW_SLIDER = { value: "1", low: "-2", high: "2" };

export function blank() {
  return {
    text: "",
    title: "",
    /** @type {Map<string, Slider>} */
    sliders: new Map(),
    /** @type {"box" | "ball"} */
    shape: /** @type {"box" | "ball"} */ ("box"),
    /** The numbers of the box or the ball. With none, it is chosen. */
    size: "",
    surface: false,
    variables: "",
    shortPowers: false,
    /** With none, the page chooses one. */
    tolerance: "",
    seconds: 20,

    /** @type {string[]} `#rrggbb` for each piece in turn, or nothing for its usual colour. */
    colours: [],
    back: "",
    axes: true,
    marks: true,
    wireframe: false,
    cut: /** @type {Cut | null} */ (null),
    /** With none, the camera shows the whole box. */
    pose: /** @type {Pose | null} */ (null),

    plain: false,
    length: 80,
    wall: 2,
    hollow: false,
  };
}

/**
 * What decides the set and its mesh. It is a copy, so it still describes a picture after the state has moved on.
 * @typedef {ReturnType<typeof inputOf>} Input
 * @param {State} state
 */
export function inputOf({ text, sliders, shape, size, surface, variables, shortPowers, tolerance }) {
  /** @type {import("../isotopy/index.js").SetOptions} */
  const options = { parameters: Object.fromEntries([...sliders].map(([name, { value }]) => [name, value])), surface, shortPowers };
  if (shape === "ball") options.ball = size.trim() || "auto";
  else if (size.trim()) options.box = size;
  if (variables.trim()) options.variables = variables.trim().split(/[\s,]+/);
  return { text, options, tolerance: tolerance.trim() };
}
