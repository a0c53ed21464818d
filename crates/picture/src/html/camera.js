// A camera that orbits a target with the z axis up, and the gestures that move it.

/**
 * @typedef {{ azimuth: number, elevation: number, target: Vector, span: number }} Pose
 *   `span` is the length, at the target, of half the shorter side of the picture.
 */

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(x: number, lo: number, hi: number) => number} */
const clamp = (x, lo, hi) => Math.min(Math.max(x, lo), hi);

/** @type {Record<string, Vec2 | undefined>} */
const KEY_STEPS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };
/** @type {Record<string, number | undefined>} */
const KEY_ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };

class Camera {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} changed
   */
  constructor(canvas, changed) {
    this.canvas = canvas;
    this.changed = changed;
    this.flat = false;
    this.azimuth = 0;
    this.elevation = 0;
    this.target = [0, 0, 0];
    this.span = 1;
    /** @type {Pose} */
    this.home = this.pose;
    /** @type {(() => void) | null} */
    this.flight = null;
  }

  /**
   * Makes `home` the pose that shows a scene whole. The camera does not move.
   * @param {Scene} scene
   */
  aim(scene) {
    this.flat = scene.isFlat;
    const [azimuth, elevation] = scene.view.map(angle => angle * Math.PI / 180);
    // The box is seen whole from any side, with room for its numbers.
    const span = this.flat ? 1.22 : 1.15 * scene.share * Math.hypot(...scene.half);
    this.home = { azimuth, elevation, target: scene.centre, span };
  }

  /** @returns {Pose} */
  get pose() {
    const { azimuth, elevation, target, span } = this;
    return { azimuth, elevation, target, span };
  }

  /** @param {Partial<Pose>} pose */
  jump(pose) {
    Object.assign(this, pose);
    this.moved();
  }

  /** Right, up, and towards the eye. */
  get axes() {
    if (this.flat) return [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    const [sa, ca, se, ce] = [this.azimuth, this.elevation].flatMap(angle => [Math.sin(angle), Math.cos(angle)]);
    return [[-sa, ca, 0], [-se * ca, -se * sa, ce], [ce * ca, ce * sa, se]];
  }

  get size() { return [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1]; }
  get pixelsPerUnit() { return Math.min(...this.size) / 2 / this.span; }
  /** At first, the eye is as far from a cube as in a PNG. */
  get range() { return 3.75 * this.span; }
  get eye() { return this.target.map((c, i) => c + this.range * this.axes[2][i]); }

  get uniforms() {
    const { axes, target, range } = this;
    const lens = this.size.map(side => 2 * this.pixelsPerUnit / side);
    return { turn: axes, target, range, lens, depth: [range / 8, range + 2 + Math.hypot(...target)] };
  }

  /**
   * The position of a point in the canvas. It is not a number if the point is behind the eye.
   * @param {Vector} p
   * @returns {Vec2}
   */
  project(p) {
    const [x, y, z] = this.axes.map(axis => dot(axis, p) - dot(axis, this.target));
    const gain = this.pixelsPerUnit * this.range / (this.range - z), [width, height] = this.size;
    return z < this.range ? [width / 2 + gain * x, height / 2 - gain * y] : [NaN, NaN];
  }

  moved() {
    this.flight = null;
    this.changed();
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  rotate(dx, dy) {
    if (this.flat) return this.pan(dx, dy);
    this.azimuth -= dx / 150;
    this.elevation = clamp(this.elevation + dy / 150, -Math.PI / 2, Math.PI / 2);
    this.moved();
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    const [right, up] = this.axes;
    this.target = this.target.map((c, i) => c + (dy * up[i] - dx * right[i]) / this.pixelsPerUnit);
    this.moved();
  }

  /**
   * @param {number} factor
   * @param {Vec2} offset What is this far from the middle of the canvas stays in place.
   */
  zoom(factor, [x, y] = [0, 0]) {
    this.pan(-x, -y);
    this.span = clamp(this.span / factor, 2e-5, 50);
    this.pan(x, y);
  }

  /** @param {Partial<Pose>} goal */
  fly(goal) {
    const from = this.pose, to = { ...from, ...goal }, start = performance.now();
    const turn = to.azimuth - from.azimuth, time = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 700;
    const flight = this.flight = () => {
      if (this.flight !== flight) return;
      const t = Math.min((performance.now() - start) / time, 1), s = t * t * (3 - 2 * t);
      this.target = from.target.map((c, i) => c + s * (to.target[i] - c));
      this.span = from.span * (to.span / from.span) ** s;
      this.azimuth = from.azimuth + s * Math.atan2(Math.sin(turn), Math.cos(turn));
      this.elevation = from.elevation + s * (to.elevation - from.elevation);
      this.changed();
      if (t < 1) requestAnimationFrame(flight);
    };
    flight();
  }

  /**
   * @param {boolean} shy Leaves the wheel to the page around this one, until this one has the focus.
   * @param {() => void} reset
   */
  listen(shy, reset) {
    const canvas = this.canvas;
    /** @type {Map<number, Vec2>} */
    const pointers = new Map();
    /** @type {(event: MouseEvent) => Vec2} */
    const offset = event => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      return [event.clientX - left - width / 2, event.clientY - top - height / 2];
    };
    canvas.addEventListener("pointerdown", event => {
      pointers.set(event.pointerId, offset(event));
      canvas.focus({ preventScroll: true });
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", event => {
      const before = pointers.get(event.pointerId), now = offset(event);
      if (!before) return;
      const [dx, dy] = [now[0] - before[0], now[1] - before[1]];
      const other = [...pointers.values()].find(p => p !== before);
      pointers.set(event.pointerId, now);
      if (other) {
        /** @type {(p: Vec2) => number} */
        const apart = p => Math.hypot(p[0] - other[0], p[1] - other[1]) + 1;
        this.pan(dx / 2, dy / 2);
        this.zoom(apart(now) / apart(before), [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
      } else if (event.shiftKey || event.buttons & 6) {
        this.pan(dx, dy);
      } else {
        this.rotate(dx, dy);
      }
    });
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
      canvas.addEventListener(type, event => pointers.delete(event.pointerId));
    }
    canvas.addEventListener("contextmenu", event => event.preventDefault());
    canvas.addEventListener("dblclick", reset);
    canvas.addEventListener("wheel", event => {
      if (shy && !event.ctrlKey && !document.hasFocus()) return;
      event.preventDefault();
      // A touchpad reports a pinch as a small turn of the wheel with Ctrl held.
      const amount = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
      this.zoom(Math.exp(-clamp(amount, -300, 300) / 600), offset(event));
    }, { passive: false });
  }

  /**
   * Does what a key asks, if it is one of the camera's.
   * @param {KeyboardEvent} event
   * @param {() => void} reset
   */
  press(event, reset) {
    const step = KEY_STEPS[event.key], factor = KEY_ZOOMS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) event.shiftKey ? this.pan(...step) : this.rotate(...step);
    else if (factor) this.zoom(factor);
    else if (event.key === "0") reset();
    else return;
    event.preventDefault();
  }
}
