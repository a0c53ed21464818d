// Connects the page's controls to the camera and the renderer.

/** @type {(id: string) => HTMLInputElement} */
const control = id => /** @type {HTMLInputElement} */ (element(id));
/** @type {(id: string) => HTMLCanvasElement} */
const layer = id => /** @type {HTMLCanvasElement} */ (element(id));
/** @type {(button: HTMLElement) => Vector} */
const placeOf = button => JSON.parse(button.dataset.at ?? "");

/** @type {Scene} */
const scene = JSON.parse(element("scene").textContent);
const canvas = layer("view"), flat = document.body.classList.contains("curve"), dark = matchMedia("(prefers-color-scheme: dark)");
const camera = new Camera(scene, flat, canvas, redraw);
/** @type {Renderer | null} */
let renderer = null;
/**
 * The place in the panel's lists that was last flown to.
 * @type {HTMLElement | null}
 */
let chosen = null;
let pending = false, cutSide = 1;

function redraw() {
  if (!pending) requestAnimationFrame(draw);
  pending = true;
}

function cuttingPlane() {
  const facesEye = control("cut-axis").value === "view", axis = +control("cut-axis").value, at = control("cut-at").valueAsNumber;
  element("cutter").hidden = !control("cut").checked;
  control("cut-value").value = facesEye ? "" : `${"xyz"[axis]} = ${+actual(scene, axis, at * scene.half[axis]).toPrecision(4)}`;
  if (!control("cut").checked) return NO_CUT;
  const normal = facesEye ? camera.axes[2] : [0, 1, 2].map(i => +(i === axis));
  const level = facesEye ? dot(normal, camera.target) + at * camera.span : at * scene.half[axis];
  // Just past the level, so that a sheet lying in the plane stays whole.
  return [...normal.map(c => c * cutSide), -level * cutSide - 1e-6];
}

/**
 * Clears one of the two canvases that lie under and over the mesh.
 * @param {"grid" | "labels"} id
 * @param {number} density
 * @param {string} colour The style sheet's name for the colour of its lines.
 */
function pen(id, density, colour) {
  const context = /** @type {Pen} */ (layer(id).getContext("2d")), style = getComputedStyle(document.body);
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, camera.size[0], camera.size[1]);
  const [fillStyle, strokeStyle] = ["--label", colour].map(name => style.getPropertyValue(name));
  return Object.assign(context, { font: `${EM}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle", fillStyle, strokeStyle });
}

/** @param {string} text */
function notify(text) {
  Object.assign(element("notice"), { textContent: text, hidden: !text });
}

/** @param {unknown} error */
function fail(error) {
  renderer = null;
  notify(`The mesh cannot be shown: ${error instanceof Error ? error.message : error}`);
}

function draw() {
  pending = false;
  const density = Math.min(devicePixelRatio || 1, 2), pixels = camera.size.map(side => Math.round(side * density));
  for (const each of ["grid", "view", "labels"].map(layer)) {
    if (each.width !== pixels[0] || each.height !== pixels[1]) [each.width, each.height] = pixels;
  }
  const [wireframe, box, singular] = ["wireframe", "box", "singular"].map(id => control(id).checked);
  const view = { ...camera.uniforms, pixels, cut: cuttingPlane() };
  try {
    renderer?.draw(view, { density, flat, dark: scene.isDark ?? dark.matches, wireframe, box, singular });
  } catch (error) {
    fail(error);
  }
  const grid = pen("grid", density, flat ? "--rule" : "--ruler"), labels = pen("labels", density, "--accent");
  if (box) flat ? drawGrid(scene, camera, grid, labels) : drawRulers(scene, camera, grid);
  if (chosen) {
    labels.lineWidth = 2;
    labels.beginPath();
    labels.arc(...camera.project(placeOf(chosen)), 15, 0, 2 * Math.PI);
    labels.stroke();
  }
}

/** @param {HTMLElement | null} button */
function choose(button) {
  chosen?.removeAttribute("aria-current");
  chosen = button;
  chosen?.setAttribute("aria-current", "true");
  camera.fly(button ? { target: placeOf(button), span: Math.min(camera.span, 0.3 * scene.share) } : camera.home);
}

function start() {
  try {
    const gl = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true, stencil: true });
    if (!gl) throw new Error("this browser has no WebGL 2");
    renderer = new Renderer(gl, scene);
    notify(renderer.isEmpty ? `The ${scene.isSet ? "set" : "zero set"} is empty in this box.` : "");
  } catch (error) {
    fail(error);
  }
  draw();
}

camera.listen(document.body.classList.contains("compact"), () => choose(null));
element("tools").addEventListener("input", redraw);
element("reset").addEventListener("click", () => choose(null));
element("details").addEventListener("click", () => document.body.classList.toggle("closed"));
element("cut-flip").addEventListener("click", () => { cutSide = -cutSide; redraw(); });
element("panel").querySelectorAll("button").forEach(button => button.addEventListener("click", () => choose(button)));
canvas.addEventListener("webglcontextlost", event => { event.preventDefault(); renderer = null; });
canvas.addEventListener("webglcontextrestored", start);
dark.addEventListener("change", redraw);
new ResizeObserver(redraw).observe(canvas);
start();
