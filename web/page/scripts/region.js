// The controls for the box or the ball.

import { differOnlyInValues } from "./distances.js";
import { control, element } from "./dom.js";
import { valueOf } from "./fractions.js";
import { inputOf } from "./state.js";
import { plainNumber } from "./words.js";

/**
 * @import { Report } from "../isotopy/index.js"
 * @import { Picture } from "./runs.js"
 * @import { State } from "./state.js"
 */

const HINTS = {
  box: "2 means from −2 to 2 on each axis. Or give the least and greatest x, then y, then z: 0, 1, −2, 2, −3, 3.",
  ball: "The radius, and then the centre if it is not the origin: 2, or 2, 1, 0, 0.",
};
/** Two clicks double the size. */
const GROWTH = Math.SQRT2;

/**
 * The shortest text for the region of a report.
 * @param {Report} report
 */
function sizeOf({ box, ball }) {
  if (ball) return [ball.radius, ...ball.centre.some(c => c !== "0") ? ball.centre : []].map(plainNumber).join(", ");
  const isCube = box.every((bound, k) => bound === (k % 2 ? box[1] : `-${box[1]}`));
  return (isCube ? [box[1]] : box).map(plainNumber).join(", ");
}

export class Region {
  /**
   * @param {State} state
   * @param {() => Picture | null} picture
   * @param {(isTyping: boolean) => void} changed
   */
  constructor(state, picture, changed) {
    this.state = state;
    this.picture = picture;
    /**
     * Where the size came from, which says how long it lasts. One that the user gave stays. One that came with an
     * example, a file or a link goes with that equation. One that was held for a slider goes at the next edit.
     * @type {"user" | "example" | "held"}
     */
    this.source = "example";
    this.choices = /** @type {HTMLInputElement[]} */ ([...document.getElementsByName("shape")]);

    /** @type {(change: Partial<State>, isTyping?: boolean) => void} */
    const set = (change, isTyping = false) => {
      Object.assign(state, change);
      this.source = "user";
      this.show();
      changed(isTyping);
    };
    for (const choice of this.choices) {
      // One number is a size for either shape.
      choice.addEventListener("change", () => set({ shape: choice.value === "ball" ? "ball" : "box", size: state.size.includes(",") ? "" : state.size }));
    }
    control("size").addEventListener("input", () => set({ size: control("size").value }, true));
    control("surface").addEventListener("change", () => set({ surface: control("surface").checked }));
    element("smaller").addEventListener("click", () => set({ size: this.scaled(1 / GROWTH) }));
    element("larger").addEventListener("click", () => set({ size: this.scaled(GROWTH) }));
  }

  /** Shows the region of a new state. */
  reset() {
    this.source = "example";
    this.show();
  }

  show() {
    const { shape, size, surface } = this.state;
    for (const choice of this.choices) choice.checked = choice.value === shape;
    if (control("size").value !== size) control("size").value = size;
    control("surface").checked = surface;
    element("size-hint").textContent = `${HINTS[shape]} Leave it empty to have one chosen.`;
  }

  /** Fixes a region that was chosen automatically, so that the box does not move when a slider does. */
  hold() {
    const picture = this.picture(), { state } = this;
    if (state.size.trim() || !picture || picture.report.empty || !differOnlyInValues(inputOf(state), picture.input)) return;
    // A pasted call has its own ranges, which may follow the parameters.
    if (state.shape === "box" && !picture.report.box_chosen) return;
    state.size = sizeOf(picture.report);
    this.source = "held";
    this.show();
  }

  /**
   * Lets go of a size that belonged to the earlier equation.
   * @param {boolean} isFresh Whether that was replaced, and not just edited.
   */
  release(isFresh) {
    if (this.source === "held") this.state.size = "";
    if (this.source !== "user" && isFresh) Object.assign(this.state, { shape: "box", size: "", surface: false });
    this.show();
  }

  /**
   * The size, scaled about its centre and rounded.
   * @param {number} factor
   */
  scaled(factor) {
    const report = this.picture()?.report, size = this.state.size.trim() || (report ? sizeOf(report) : "1");
    const parts = size.split(","), numbers = parts.map(valueOf);
    if (!numbers.every(Number.isFinite)) return size;
    if (this.state.shape === "ball" || parts.length === 1) return [+(numbers[0] * factor).toPrecision(2), ...parts.slice(1)].join(",");
    return numbers.map((bound, k) => {
      const half = (bound - numbers[k ^ 1]) / 2, unit = 10 ** (Math.floor(Math.log10(Math.abs(half * factor))) - 1);
      return +(Math.round((bound + (factor - 1) * half) / unit) * unit).toPrecision(12);
    }).join(", ");
  }
}
