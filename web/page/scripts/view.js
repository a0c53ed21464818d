// Shows each picture on the viewer's stage, and works the camera, the toggles and the cutting plane.

import { Stage, actual } from "../viewer.js";
import { hexOf, recoloured, showColours } from "./colours.js";
import { control, element } from "./dom.js";

/**
 * @import { Picture } from "./runs.js"
 * @import { State } from "./state.js"
 */

const TOGGLES = /** @type {const} */ (["axes", "marks", "wireframe"]);
const CUT_AXES = ["x", "y", "z"];
/** With no axes to make room for, the camera takes in only this share of the box's diagonal. */
const BARE_BOX = 0.85, BARE_BALL = 0.6;

export class View {
  /**
   * @param {State} state
   * @param {() => void} changed
   */
  constructor(state, changed) {
    this.state = state;
    this.changed = changed;
    /** @type {Picture | null} */
    this.picture = null;
    /** Whether the next picture is the first of a new state, whose pose the camera has yet to take. */
    this.isWaiting = true;
    const options = () => ({ box: state.axes, singular: state.marks, wireframe: state.wireframe, cut: state.cut });
    const stage = this.stage = new Stage(element("stage"), options, text => { element("notice").textContent = text; });
    const { camera } = stage;
    element("notice").replaceChildren();

    camera.changed = () => {
      stage.redraw();
      if (this.isWaiting) return;
      state.pose = JSON.stringify(camera.pose) === JSON.stringify(camera.home) ? null : camera.pose;
      changed();
    };
    const reset = () => this.visit(null);
    camera.listen(false, reset);
    stage.canvas.addEventListener("keydown", event => camera.press(event, reset));
    stage.dark.addEventListener("change", () => this.restyle());
    element("reset").addEventListener("click", reset);
    element("tools").addEventListener("input", () => this.readTools(state.cut?.side ?? 1));
    element("cut-flip").addEventListener("click", () => this.readTools(-(state.cut?.side ?? 1)));
    element("usual-colours").addEventListener("click", () => {
      Object.assign(state, { colours: [], back: "" });
      this.restyle();
      changed();
    });
  }

  /** Shows the settings of a new state. */
  reset() {
    const { cut } = this.state;
    this.isWaiting = true;
    for (const id of TOGGLES) control(id).checked = this.state[id];
    control("cut").checked = cut !== null;
    control("cut-axis").value = CUT_AXES[cut?.axis ?? -1] ?? "view";
    control("cut-at").valueAsNumber = cut?.at ?? 0;
    this.restyle();
  }

  /** @param {number} side */
  readTools(side) {
    const { state } = this, axis = CUT_AXES.indexOf(control("cut-axis").value);
    for (const id of TOGGLES) state[id] = control(id).checked;
    state.cut = control("cut").checked ? { axis: axis < 0 ? null : axis, at: control("cut-at").valueAsNumber, side } : null;
    const wasFramed = this.isFramed, { camera } = this.stage;
    this.aim();
    if (wasFramed && !this.isFramed) camera.jump({ span: camera.home.span });
    this.restyle();
    this.changed();
  }

  /** Whether the camera has neither zoomed nor panned. */
  get isFramed() {
    const { span, target, home } = this.stage.camera;
    return span === home.span && `${target}` === `${home.target}`;
  }

  /** Chooses the view that Reset returns to. */
  aim() {
    if (!this.picture) return;
    const { scene, report, input } = this.picture;
    // A shape with sliders may grow to fill its box, so the camera does not close in on it.
    const { centre, share } = Object.keys(input.options.parameters ?? {}).length ? { centre: [0, 0, 0], share: 1 } : scene;
    const closest = this.state.axes ? 1 : report.ball ? BARE_BALL : BARE_BOX;
    this.stage.camera.aim({ ...scene, centre, share: Math.min(share, closest) });
  }

  /** @param {Picture} picture */
  show(picture) {
    const { stage, state, picture: before } = this, { camera } = stage, { scene, arrays, input } = picture;
    this.picture = picture;
    document.body.classList.toggle("plane", scene.isFlat);
    const wasFramed = this.isFramed;
    stage.show(scene, name => arrays[name]);
    this.aim();
    this.restyle();

    const { target, span } = camera.home;
    const isNewBox = `${before?.scene.bounds}` !== `${scene.bounds}`, isNewText = before?.input.text !== input.text;
    if (before?.edition !== picture.edition) this.forgetPlace();
    if (this.isWaiting) camera.jump(state.pose ?? camera.home);
    else if (isNewBox || (isNewText && wasFramed)) camera.jump({ target, span });
    this.isWaiting = false;
  }

  restyle() {
    const { stage, state, picture } = this, { cut } = state;
    element("cutter").hidden = !cut;
    if (!picture) return;
    const scene = recoloured(picture.scene, state, stage.dark.matches);
    stage.restyle(scene);
    showColours(scene, state, stage.dark.matches, () => { this.restyle(); this.changed(); });
    element("singular").style.setProperty("--mark", hexOf(scene.colours.singular));
    const axis = scene.isFlat ? null : cut?.axis ?? null;
    const level = cut && axis !== null ? `${CUT_AXES[axis]} = ${+actual(scene, axis, cut.at * scene.half[axis]).toPrecision(3)}` : null;
    element("cut-value").textContent = control("cut-at").ariaValueText = level;
  }

  forgetPlace() {
    this.stage.ringed = null;
    element("singular").querySelector("[aria-current]")?.removeAttribute("aria-current");
  }

  /**
   * Flies to a place, or with none to the first view.
   * @param {Vector | null} place
   */
  visit(place) {
    this.forgetPlace();
    this.stage.visit(place);
  }
}
