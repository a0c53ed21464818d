// A slider for each free parameter, with fields for its exact value and its range.

import { element, make } from "./dom.js";
import { isRange, snap, stopsOf, valueOf } from "./fractions.js";
import { NEW_SLIDER } from "./state.js";

/**
 * @import { Stop } from "./fractions.js"
 * @import { Slider, State } from "./state.js"
 */

/** The least distance between two numbers under a track, as a share of its length. */
const LABEL_GAP = 0.12;
/** @type {Record<string, number | undefined>} */
const KEY_DIRECTIONS = { ArrowRight: 1, ArrowUp: 1, PageUp: 1, ArrowLeft: -1, ArrowDown: -1, PageDown: -1 };

/** @type {(stop: Stop) => number} Which tick is numbered first. Halves and quarters look more even than thirds. */
const rank = ({ denominator }) => Number.isInteger(Math.log2(denominator)) ? denominator / 1.5 : denominator;

export class Sliders {
  /**
   * @param {State} state
   * @param {() => void} moved Called when a value changes.
   * @param {() => void} rearranged Called when a range does, or the set of sliders.
   */
  constructor(state, moved, rearranged) {
    this.state = state;
    this.moved = moved;
    this.rearranged = rearranged;
    /**
     * Every slider since the last reset, so that a name that is deleted and typed again keeps its value.
     * @type {Map<string, Slider>}
     */
    this.known = new Map();
  }

  /** Shows the sliders of a new state, and forgets all others. */
  reset() {
    this.known = new Map(this.state.sliders);
    this.draw();
  }

  /** Drops all sliders, since an unrelated equation may use the same letters. */
  forget() {
    this.state.sliders = new Map();
    this.reset();
  }

  /**
   * Keeps a slider for just these names.
   * @param {string[]} names
   */
  keep(names) {
    if (JSON.stringify(names) === JSON.stringify([...this.state.sliders.keys()])) return;
    this.state.sliders = new Map(names.map(name => [name, this.known.get(name) ?? { ...NEW_SLIDER }]));
    this.state.sliders.forEach((slider, name) => this.known.set(name, slider));
    this.draw();
    this.rearranged();
  }

  draw() {
    const rows = [...this.state.sliders].map(([name, slider]) => new Row(name, slider, this).root);
    element("sliders").replaceChildren(...rows);
  }
}

class Row {
  /**
   * @param {string} name
   * @param {Slider} slider It is changed in place.
   * @param {Sliders} owner
   */
  constructor(name, slider, owner) {
    this.slider = slider;
    this.owner = owner;
    const template = /** @type {HTMLTemplateElement} */ (element("slider"));
    this.root = /** @type {HTMLElement} */ (template.content.children[0].cloneNode(true));
    /** @type {(selector: string, label: string) => HTMLInputElement} */
    const part = (selector, ariaLabel) => Object.assign(/** @type {HTMLInputElement} */ (this.root.querySelector(selector)), { ariaLabel });
    this.value = part(".value", `Exact value of ${name}`);
    this.low = part(".low", `Least value of ${name}`);
    this.high = part(".high", `Greatest value of ${name}`);
    this.track = part("[type=range]", name);
    this.root.ariaLabel = `Parameter ${name}`;
    this.root.querySelector("var")?.append(name);
    /** @type {Stop[]} */
    this.stops = [];

    this.track.addEventListener("input", () => this.choose(snap(this.stops, this.track.valueAsNumber)));
    this.track.addEventListener("keydown", event => this.press(event));
    this.value.addEventListener("input", () => {
      slider.value = this.value.value;
      this.place();
      owner.moved();
    });
    this.value.addEventListener("change", () => { this.widen(); owner.rearranged(); });
    for (const end of [this.low, this.high]) end.addEventListener("input", () => this.readRange());
    this.value.value = slider.value;
    this.widen();
  }

  /** @param {Stop} stop */
  choose({ text }) {
    const isNew = text !== this.slider.value;
    this.slider.value = this.value.value = text;
    this.place();
    if (isNew) this.owner.moved();
  }

  /**
   * An arrow goes to the next stop. With Shift, or for Page Up and Page Down, it goes to the next simple fraction.
   * @param {KeyboardEvent} event
   */
  press(event) {
    const direction = KEY_DIRECTIONS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const exact = valueOf(this.slider.value), from = Number.isNaN(exact) ? this.track.valueAsNumber : exact;
    const ahead = this.stops.filter(stop => (stop.at - from) * direction > 0).sort((p, q) => (p.at - q.at) * direction);
    const isLong = event.shiftKey || event.key.startsWith("Page");
    const next = isLong ? ahead.find(stop => stop.pull) ?? ahead.at(-1) : ahead[0];
    if (next) this.choose(next);
  }

  readRange() {
    const [low, high] = [this.low.value.trim(), this.high.value.trim()], isGood = isRange(low, high);
    for (const end of [this.low, this.high]) {
      end.ariaInvalid = `${!isGood}`;
      end.title = isGood ? "" : "A range is two decimals or fractions, the lesser first.";
    }
    if (!isGood) return;
    Object.assign(this.slider, { low, high });
    this.layOut();
    this.owner.rearranged();
  }

  /** Makes the range hold the value. */
  widen() {
    const { slider } = this, at = valueOf(slider.value);
    const low = at < valueOf(slider.low) ? `${Math.floor(at)}` : slider.low;
    const high = at > valueOf(slider.high) ? `${Math.ceil(at)}` : slider.high;
    if (isRange(low, high)) Object.assign(slider, { low, high });
    Object.assign(this.low, { value: slider.low, ariaInvalid: "false" });
    Object.assign(this.high, { value: slider.high, ariaInvalid: "false" });
    this.layOut();
  }

  /** Puts a tick at each simple fraction, and numbers the simplest as far as there is room. */
  layOut() {
    const [min, max] = [this.slider.low, this.slider.high].map(valueOf);
    Object.assign(this.track, { min, max });
    this.stops = stopsOf(this.slider.low, this.slider.high);
    const numbered = [0, 1];
    const ticks = this.stops.filter(stop => stop.pull).sort((p, q) => rank(p) - rank(q) || Math.abs(p.at) - Math.abs(q.at)).map(stop => {
      const share = (stop.at - min) / (max - min), hasRoom = numbered.every(other => Math.abs(other - share) >= LABEL_GAP);
      if (hasRoom) numbered.push(share);
      const tick = make("span", {}, ...hasRoom ? [stop.text] : []);
      tick.style.left = `${100 * share}%`;
      return tick;
    });
    this.root.querySelector(".ticks")?.replaceChildren(...ticks);
    this.place();
  }

  place() {
    const at = valueOf(this.slider.value), isPlaced = at >= +this.track.min && at <= +this.track.max;
    this.track.valueAsNumber = Number.isFinite(at) ? at : (+this.track.min + +this.track.max) / 2;
    this.track.classList.toggle("unplaced", !isPlaced);
    this.track.ariaValueText = this.slider.value;
  }
}
