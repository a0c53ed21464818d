// Keeps the address and the state the same.

import { element, toast } from "./dom.js";
import { FAMILIES, stateOf } from "./families.js";
import { readLink, writeLink } from "./link.js";
import { blank } from "./state.js";

/** @import { State } from "./state.js" */

/** Safari refuses more than 100 changes of the address in 30 seconds. */
const SAVE_MS = 350;

export class Address {
  /**
   * @param {State} state
   * @param {(state: State) => void} load
   */
  constructor(state, load) {
    this.state = state;
    this.load = load;
    this.timer = 0;
    /** The part after `#` that was last read or written. */
    this.hash = "";
    addEventListener("hashchange", () => this.follow());
    element("share").addEventListener("click", async () => {
      this.save();
      try {
        await navigator.clipboard.writeText(location.href);
        toast("The link is copied. It holds the equation, the sliders and the view.");
      } catch {
        toast("Copy the link from the address bar. It holds the equation, the sliders and the view.");
      }
    });
  }

  /** Loads the state that the address holds. */
  follow() {
    this.cancel();
    this.hash = location.hash;
    if (!location.hash) return this.load(stateOf(FAMILIES[0]));
    const link = readLink(location.hash);
    // An example in its place could pass for what the link was to show.
    if ("refusal" in link) {
      toast(link.refusal);
      return this.load(blank());
    }
    if (link.faults.length) toast(`Parts of this link are damaged, and were left out: ${link.faults.join(", ")}.`);
    this.load(link.state);
  }

  /**
   * Loads another state, so that Back returns to this one.
   * @param {State} next
   */
  visit(next) {
    this.save();
    history.pushState(null, "", writeLink(next));
    this.hash = location.hash;
    this.load(next);
  }

  saveSoon() {
    this.timer ||= setTimeout(() => this.save(), SAVE_MS);
  }

  save() {
    this.cancel();
    // Another link has just been entered, and its event is on the way.
    if (location.hash !== this.hash) return;
    history.replaceState(null, "", writeLink(this.state));
    this.hash = location.hash;
  }

  cancel() {
    clearTimeout(this.timer);
    this.timer = 0;
  }
}
