// Turns each change of the input into a coarse mesh and then a fine one, and drops work that is out of date.

import { coarseDistance, fineDistance } from "./distances.js";
import { inputOf } from "./state.js";

/**
 * @import { MeshOptions } from "../isotopy/index.js"
 * @import { Input, State } from "./state.js"
 * @import { Fault, Jobs } from "./worker.js"
 * @import { Workers } from "./workers.js"
 *
 * @typedef {ReturnType<Jobs["draw"]> & { input: Input, distance: MeshOptions, edition: number, isFine: boolean }} Picture
 * @typedef {"loading" | "working" | "refining" | "done" | "failed" | "stopped" | "blank"} Phase
 *   While `refining`, the picture is the coarse mesh of the present input.
 * @typedef {{ named: (names: string[]) => void, drawn: (picture: Picture) => void, changed: () => void }} Listener
 */

/** More would take over a few hundred megabytes, which a phone does not have. */
export const MOST_TRIANGLES = 2_000_000;
/** A slider that has been still this long has come to rest. */
const REST_MS = 200;
/** The wait for the next key, or the next move of a slider, before work that it would drop. */
const PAUSE_MS = 100;
/** A run that lasts this long gets a button to stop it. With every quick run, the button would only flicker. */
const SLOW_MS = 700;

/** @type {(signal: AbortSignal) => Promise<void>} */
const pause = signal => new Promise(resolve => setTimeout(resolve, PAUSE_MS)).then(() => signal.throwIfAborted());

export class Runs {
  /**
   * @param {State} state
   * @param {Workers} workers
   * @param {Listener} listener
   */
  constructor(state, workers, listener) {
    this.state = state;
    this.workers = workers;
    this.listener = listener;
    /** Counts the changes of the input. A picture is of the present input only if it has this number. */
    this.edition = 0;
    /** @type {Picture | null} */
    this.picture = null;
    /** @type {Phase} */
    this.phase = "loading";
    /** @type {Fault | null} */
    this.fault = null;
    /** What the module is doing, in a run that is long enough to say. */
    this.stage = "";
    this.isSlow = false;
    this.slowTimer = 0;
    this.controller = new AbortController();
    /** Whether the state's sliders are those of its text. */
    this.hasNames = false;
    /** Whether the last change was a slider's. */
    this.hasSlid = false;
    this.isMakingCoarse = false;
    this.restTimer = 0;
  }

  get isStale() {
    return this.picture !== null && this.picture.edition !== this.edition;
  }

  /**
   * Starts again after any change but a slider's.
   * @param {{ isTyping?: boolean }} how
   */
  edit({ isTyping = false } = {}) {
    this.edition++;
    this.hasNames = this.hasSlid = false;
    this.start(isTyping);
  }

  /**
   * Starts again after a slider's move. If every move dropped the work, a steady drag would show nothing. So a
   * coarse mesh may finish while the slider keeps moving; it is shown with its own values, as an earlier input.
   */
  slide() {
    this.edition++;
    this.hasSlid = true;
    clearTimeout(this.restTimer);
    if (this.isMakingCoarse) this.restTimer = setTimeout(() => this.start(false), REST_MS);
    else this.start(false);
  }

  stop() {
    this.drop();
    this.enter("stopped");
  }

  drop() {
    clearTimeout(this.restTimer);
    this.controller.abort();
    this.controller = new AbortController();
    this.isMakingCoarse = false;
  }

  /**
   * @param {Phase} phase
   * @param {Fault | null} fault
   */
  enter(phase, fault = null) {
    Object.assign(this, { phase, fault, stage: "", isSlow: false });
    clearTimeout(this.slowTimer);
    if (phase === "working" || phase === "refining") this.slowTimer = setTimeout(() => { this.isSlow = true; this.listener.changed(); }, SLOW_MS);
    this.listener.changed();
  }

  /** @param {boolean} isTyping */
  async start(isTyping) {
    this.drop();
    if (!this.state.text.trim()) {
      this.listener.named([]);
      return this.enter("blank");
    }
    const { signal } = this.controller, { edition } = this;
    this.enter("working");
    try {
      await this.work(isTyping, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.isMakingCoarse = false;
      if (error instanceof Error) reportError(error);
      if (edition === this.edition) this.enter("failed", /** @type {Fault} */ (error));
    }
    // The slider has moved on since this run began.
    if (!signal.aborted && edition !== this.edition) this.start(false);
  }

  /**
   * @param {boolean} isTyping
   * @param {AbortSignal} signal
   */
  async work(isTyping, signal) {
    const { state, edition } = this, { seconds } = state;
    if (!this.hasNames) {
      const { text, options: { variables, shortPowers = false } } = inputOf(state);
      const options = { ...variables && { variables }, shortPowers, timeLimit: seconds };
      this.listener.named(await this.workers.run("parameters", { text, options }, { seconds, signal }));
      this.hasNames = true;
    }
    if (isTyping) await pause(signal);

    const input = inputOf(state);
    /** @type {(stage: string) => void} */
    const onStage = stage => { this.stage = stage; this.listener.changed(); };
    /** @type {(distance: MeshOptions, isFine: boolean) => Promise<Picture>} */
    const draw = async (distance, isFine) => {
      const options = { ...input.options, ...distance, timeLimit: seconds, maxTriangles: MOST_TRIANGLES };
      const drawn = await this.workers.run("draw", { text: input.text, options }, { seconds, signal, onStage });
      this.picture = { ...drawn, input, distance, edition, isFine };
      this.listener.drawn(this.picture);
      this.listener.changed();
      return this.picture;
    };

    this.isMakingCoarse = true;
    const { report } = await draw(coarseDistance(input, this.picture), false);
    this.isMakingCoarse = false;
    if (edition !== this.edition) return;
    this.enter("refining");
    await pause(signal);
    await draw(fineDistance(input, report), true);
    this.enter("done");
  }
}
