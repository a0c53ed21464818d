// The page that holds one mesh: reads it from the markup, and connects the controls to the stage.

/** @type {(id: string) => HTMLElement} */
const element = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => HTMLInputElement} */
const control = id => /** @type {HTMLInputElement} */ (element(id));

/** @type {Arrays} */
function bytesOf(name) {
  const text = element("data-" + name).textContent;
  const { fromBase64 } = /** @type {{ fromBase64?: (text: string) => Uint8Array }} */ (Uint8Array);
  if (fromBase64) return fromBase64(text);
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @type {Scene} */
const scene = JSON.parse(element("scene").textContent);
const stage = new Stage(element("stage"), options, text => Object.assign(element("notice"), { textContent: text, hidden: !text }));
/**
 * The place in the panel's lists that was last flown to.
 * @type {HTMLElement | null}
 */
let chosen = null;
let cutSide = 1, hasTabbed = false;

/** @returns {Options} */
function options() {
  const [wireframe, box, singular, isCut] = ["wireframe", "box", "singular", "cut"].map(id => control(id).checked);
  const axis = control("cut-axis").value === "view" ? null : +control("cut-axis").value, at = control("cut-at").valueAsNumber;
  element("cutter").hidden = !isCut;
  control("cut-value").value = axis === null ? "" : `${"xyz"[axis]} = ${+actual(scene, axis, at * scene.half[axis]).toPrecision(4)}`;
  return { wireframe, box, singular, cut: isCut ? { axis, at, side: cutSide } : null };
}

/** @param {HTMLElement | null} button */
function choose(button) {
  chosen?.removeAttribute("aria-current");
  chosen = button;
  chosen?.setAttribute("aria-current", "true");
  stage.visit(button && JSON.parse(button.dataset.at ?? ""));
}

// Keys move the camera wherever the focus is, so they still do after a click on a control. But
// someone who has tabbed to a slider, a menu or the panel needs the arrows to work it.
document.addEventListener("pointerdown", () => { hasTabbed = false; });
document.addEventListener("keydown", event => {
  hasTabbed ||= event.key === "Tab";
  if (event.key.startsWith("Arrow") && hasTabbed && document.activeElement?.closest("#cut-at, #cut-axis, #panel")) return;
  stage.camera.press(event, () => choose(null));
});
stage.camera.listen(document.body.classList.contains("compact"), () => choose(null));
element("tools").addEventListener("input", () => stage.redraw());
element("reset").addEventListener("click", () => choose(null));
element("details").addEventListener("click", () => document.body.classList.toggle("closed"));
element("cut-flip").addEventListener("click", () => { cutSide = -cutSide; stage.redraw(); });
element("panel").querySelectorAll("button").forEach(button => button.addEventListener("click", () => choose(button)));
stage.show(scene, bytesOf);
stage.draw();
