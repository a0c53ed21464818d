// The field for the equation, with what is wrong or doubtful underlined and explained.

import { element, make, remark } from "./dom.js";

/**
 * @import { Remark, Span } from "../isotopy/index.js"
 * @import { Runs } from "./runs.js"
 */

const field = /** @type {HTMLTextAreaElement} */ (element("equation"));

/** The fields that a fault can be about, by its reason, where it has no place in the equation. */
const CULPRITS = new Map([["bounds", "size"], ["ball", "size"], ["distance", "tolerance"]]);
/** What to try, where the module does not say. */
const ADVICE = new Map([
  ["time-limit", "allow more time, or try a smaller box or a lower degree"],
  ["memory", "try a smaller box, or a greater distance"],
]);

/** @param {(text: string, isFresh: boolean) => void} typed `isFresh` says that nothing of the earlier text is left. */
export function listenToField(typed) {
  let isFresh = false;
  field.addEventListener("beforeinput", () => { isFresh = field.selectionEnd - field.selectionStart === field.value.length; });
  field.addEventListener("input", () => typed(field.value, isFresh));
}

/**
 * @param {string} text
 * @returns {string} The text as the field holds it, with its line ends made uniform.
 */
export function setField(text) {
  field.value = text;
  return field.value;
}

/**
 * Copies the text into the layer under the field, with marks.
 * @param {{ span: Span, tone: string }[]} marks
 */
function underline(marks) {
  // The space has room for a mark after the end, and keeps a last empty line from collapsing.
  const text = field.value + " ", parts = [];
  let done = 0;
  for (const { span: { start, end }, tone } of marks.sort((a, b) => a.span.start - b.span.start)) {
    if (start < done) continue;
    const past = Math.max(end, start + 1);
    parts.push(text.slice(done, start), make("mark", { className: tone }, text.slice(start, past)));
    done = past;
  }
  element("underlines").replaceChildren(...parts, text.slice(done));
}

/**
 * Replaces the contents only if they differ, so that a screen reader does not say them again.
 * @param {string} id
 * @param {HTMLElement[]} remarks
 */
function say(id, remarks) {
  if (element(id).textContent !== remarks.map(each => each.textContent).join("")) element(id).replaceChildren(...remarks);
}

/** @param {Runs} runs */
export function showRemarks({ fault, picture, phase, isStale, hasSlid }) {
  /** @type {Remark[]} */
  const warnings = picture?.input.text === field.value ? picture.warnings : [];
  const marks = [...fault ? [{ ...fault, tone: "bad" }] : [], ...warnings.map(warning => ({ ...warning, tone: "doubt" }))];
  underline(marks.flatMap(({ span, tone }) => span ? [{ span, tone }] : []));
  field.ariaInvalid = `${Boolean(fault?.span)}`;
  const culprit = fault && !fault.span ? CULPRITS.get(fault.reason) : undefined;
  for (const id of CULPRITS.values()) element(id).ariaInvalid = `${id === culprit}`;
  if (culprit) element(culprit).closest("details")?.setAttribute("open", "");

  const problems = fault ? [remark(picture && !isStale ? "doubt" : "bad", fault.message, fault.help ?? ADVICE.get(fault.reason) ?? null)] : [];
  // What a slider caused goes below the sliders, where it does not push them from under the pointer.
  const place = hasSlid ? "slider-problem" : "problem";
  for (const id of ["problem", "slider-problem"]) {
    // While the next run works, the last message stays, faded. Else the panel would jump at each key.
    element(id).classList.toggle("fading", phase === "working");
    if (phase !== "working") say(id, id === place ? problems : []);
  }
  say("warnings", warnings.map(({ message, help }) => remark("doubt", message, help)));
}
