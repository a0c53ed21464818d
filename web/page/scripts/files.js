// Opens a SURFER or text file that is chosen, or dropped anywhere on the page.

import { control, element, toast } from "./dom.js";
import { MOST_TEXT, blank } from "./state.js";

/**
 * @import { State } from "./state.js"
 * @import { Workers } from "./workers.js"
 */

/** SURFER's own sliders run from 0 to 1. One grows to hold a value beyond that. */
const SURFER_RANGE = { low: "0", high: "1" };

/**
 * @param {Workers} workers
 * @param {(state: State) => void} open
 */
export function listenToFiles(workers, open) {
  /** @param {File | undefined} file */
  async function read(file) {
    if (!file) return;
    try {
      if (file.size > MOST_TEXT) throw new Error(`it is larger than ${MOST_TEXT / 1000} kB`);
      const state = blank(), bytes = await file.arrayBuffer();
      const { equation, parameters, ball, surface } = await workers.run("decode", { bytes }, { seconds: state.seconds });
      for (const [name, value] of Object.entries(parameters)) state.sliders.set(name, { ...SURFER_RANGE, value });
      open({ ...state, text: equation.trim(), title: file.name.replace(/\.\w+$/, ""), surface, axes: !surface, shape: surface ? "ball" : "box", size: ball ?? "" });
    } catch (error) {
      toast(`${file.name} was not opened: ${/** @type {Error} */ (error).message}.`);
    }
  }

  const chooser = control("file");
  element("open-file").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    read(chooser.files?.[0]);
    // Else choosing the same file again would be no change.
    chooser.value = "";
  });

  // Dragged text is left to the fields.
  /** @type {(event: DragEvent) => boolean} */
  const hasFile = event => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", event => {
    if (!hasFile(event)) return;
    event.preventDefault();
    element("drop").hidden = false;
  });
  addEventListener("dragleave", event => { if (!event.relatedTarget) element("drop").hidden = true; });
  addEventListener("drop", event => {
    if (!hasFile(event)) return;
    event.preventDefault();
    element("drop").hidden = true;
    read(event.dataTransfer?.files[0]);
  });
}
