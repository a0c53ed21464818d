// Three stacked canvases that show one scene at a time: the grid, the mesh and the labels.

/**
 * @typedef {{ axis: number | null, at: number, side: number }} Cut
 *   A plane across an axis, or with none a plane that faces the eye. `at` is from -1 to 1, and `side` is 1 or -1.
 * @typedef {{ wireframe: boolean, box: boolean, singular: boolean, cut: Cut | null }} Options
 */

const LOST = "the browser has taken back the graphics card";

class Stage {
  /**
   * @param {HTMLElement} holder It has the canvases `#grid`, `#view` and `#labels`, and the colours
   *   `--label`, `--rule`, `--ruler` and `--accent`.
   * @param {() => Options} options It is asked before each frame.
   * @param {(text: string) => void} notify Shows why there is no picture, or with no text that there is one.
   */
  constructor(holder, options, notify) {
    this.holder = holder;
    this.options = options;
    this.notify = notify;
    this.layers = ["#grid", "#view", "#labels"].map(id => /** @type {HTMLCanvasElement} */ (holder.querySelector(id)));
    this.canvas = this.layers[1];
    this.camera = new Camera(this.canvas, () => this.redraw());
    this.dark = matchMedia("(prefers-color-scheme: dark)");
    /** @type {{ scene: Scene, bytesOf: Arrays } | null} */
    this.shown = null;
    /** @type {Renderer | null} */
    this.renderer = null;
    /**
     * The place that has a ring around it.
     * @type {Vector | null}
     */
    this.ringed = null;
    this.isPending = false;

    this.canvas.addEventListener("webglcontextlost", event => { event.preventDefault(); this.fail(LOST); });
    this.canvas.addEventListener("webglcontextrestored", () => this.shown && this.show(this.shown.scene, this.shown.bytesOf));
    this.dark.addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  /**
   * Replaces the scene. The camera stays where it is, unless this is the first.
   * @param {Scene} scene
   * @param {Arrays} bytesOf
   */
  show(scene, bytesOf) {
    this.camera.aim(scene);
    if (!this.shown) this.camera.jump(this.camera.home);
    this.shown = { scene, bytesOf };
    try {
      const gl = this.canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true, stencil: true });
      if (!gl) throw new Error("this browser has no WebGL 2");
      if (gl.isContextLost()) throw new Error(LOST);
      this.renderer?.release();
      this.renderer = new Renderer(gl, scene, bytesOf, this.renderer?.programs);
      this.notify(this.renderer.isEmpty ? `The ${scene.isSet ? "set" : "zero set"} is empty in this box.` : "");
    } catch (error) {
      this.fail(error);
    }
    this.redraw();
  }

  /**
   * Draws the same mesh in the colours of another scene.
   * @param {Scene} scene
   */
  restyle(scene) {
    if (this.shown) this.shown.scene = scene;
    if (this.renderer) this.renderer.scene = scene;
    this.redraw();
  }

  /**
   * Flies to a place and rings it, or with none flies home.
   * @param {Vector | null} place
   */
  visit(place) {
    const { camera, shown } = this;
    this.ringed = place;
    camera.fly(place && shown ? { target: place, span: Math.min(camera.span, 0.3 * shown.scene.share) } : camera.home);
  }

  redraw() {
    if (!this.isPending) requestAnimationFrame(() => this.draw());
    this.isPending = true;
  }

  /** @param {unknown} error */
  fail(error) {
    this.renderer = null;
    // This clears it, so that an earlier mesh cannot pass for this one.
    this.canvas.width = 0;
    this.notify(`The mesh cannot be shown: ${error instanceof Error ? error.message : error}`);
  }

  /**
   * @param {Scene} scene
   * @param {Cut} cut
   */
  plane(scene, { axis, at, side }) {
    const { axes, target, span } = this.camera;
    const normal = axis === null ? axes[2] : [0, 1, 2].map(i => +(i === axis));
    const level = axis === null ? dot(normal, target) + at * span : at * scene.half[axis];
    // Just past the level, so that a sheet lying in the plane stays whole.
    return [...normal.map(c => c * side), -level * side - 1e-6];
  }

  /**
   * Clears one of the two canvases that lie under and over the mesh.
   * @param {HTMLCanvasElement} layer
   * @param {number} density
   * @param {string} colour The style sheet's name for the colour of its lines.
   */
  pen(layer, density, colour) {
    const context = /** @type {Pen} */ (layer.getContext("2d")), style = getComputedStyle(this.holder);
    context.setTransform(density, 0, 0, density, 0, 0);
    context.clearRect(0, 0, this.camera.size[0], this.camera.size[1]);
    const [fillStyle, strokeStyle] = ["--label", colour].map(name => style.getPropertyValue(name));
    return Object.assign(context, { font: `${EM}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle", fillStyle, strokeStyle });
  }

  draw() {
    this.isPending = false;
    if (!this.shown) return;
    const { camera, layers, shown: { scene } } = this;
    const density = Math.min(devicePixelRatio || 1, 2), pixels = camera.size.map(side => Math.round(side * density));
    for (const each of layers) {
      if (each.width !== pixels[0] || each.height !== pixels[1]) [each.width, each.height] = pixels;
    }
    const { cut, ...show } = this.options();
    const view = { ...camera.uniforms, pixels, cut: cut && !scene.isFlat ? this.plane(scene, cut) : NO_CUT };
    try {
      this.renderer?.draw(view, { ...show, density, dark: scene.isDark ?? this.dark.matches });
    } catch (error) {
      this.fail(error);
    }
    const grid = this.pen(layers[0], density, scene.isFlat ? "--rule" : "--ruler"), labels = this.pen(layers[2], density, "--accent");
    if (show.box) scene.isFlat ? drawGrid(scene, camera, grid, labels) : drawRulers(scene, camera, grid);
    if (this.ringed) {
      labels.lineWidth = 2;
      labels.beginPath();
      labels.arc(...camera.project(this.ringed), 15, 0, 2 * Math.PI);
      labels.stroke();
    }
  }
}
