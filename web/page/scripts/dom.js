// Finds and makes elements. All text goes in as text nodes: the page never parses markup.

/** @type {(id: string) => HTMLElement} */
export const element = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => HTMLInputElement} */
export const control = id => /** @type {HTMLInputElement} */ (element(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * A box with a message and further lines. As in the module's messages, backticks enclose code.
 * @param {"good" | "doubt" | "bad" | "plain"} tone
 * @param {(string | null)[]} lines
 */
export function remark(tone, ...lines) {
  const paragraphs = lines.join("\n").replace(/^help: /gm, "").split("\n").filter(Boolean).map(line => {
    const sentence = line[0].toUpperCase() + line.slice(1) + (/[.…?!:]$/.test(line) ? "" : ".");
    return make("p", {}, ...sentence.split("`").map((part, k) => k % 2 ? make("code", {}, part) : part));
  });
  return make("div", { className: `remark ${tone}` }, ...paragraphs);
}

/** Long enough to read two lines. */
const TOAST_MS = 8000;
let toastTimer = 0;

/**
 * Shows a passing message.
 * @param {string} text
 */
export function toast(text) {
  element("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element("toast").replaceChildren(), TOAST_MS);
}

/**
 * A dialog that closes on its button, or on a click beside it.
 * @param {string} id
 */
export function dialog(id) {
  const found = /** @type {HTMLDialogElement} */ (element(id));
  found.querySelector(".close")?.addEventListener("click", () => found.close());
  found.addEventListener("mousedown", event => event.target === found && found.close());
  return found;
}
