// The plain fields, each of which edits the part of the state that has its id.

import { control } from "./dom.js";

/** @import { State } from "./state.js" */

const OF_MESH = /** @type {const} */ (["tolerance", "seconds", "variables", "shortPowers"]);
const OF_FILES = /** @type {const} */ (["plain", "length", "wall", "hollow"]);

/**
 * @param {State} state
 * @param {(changesMesh: boolean) => void} changed
 */
export function listenToSettings(state, changed) {
  for (const id of [...OF_MESH, ...OF_FILES]) {
    const field = control(id);
    field.addEventListener("input", () => {
      if (field.type === "number") {
        const isGood = field.value !== "" && field.validity.valid;
        field.ariaInvalid = `${!isGood}`;
        if (!isGood) return;
      }
      Object.assign(state, { [id]: field.type === "checkbox" ? field.checked : field.type === "number" ? field.valueAsNumber : field.value });
      changed(OF_MESH.some(own => own === id));
    });
    // A number that was refused does not stay, where it could pass for the one in use.
    if (field.type === "number") field.addEventListener("blur", () => Object.assign(field, { value: `${state[id]}`, ariaInvalid: "false" }));
  }
}

/** @param {State} state */
export function showSettings(state) {
  for (const id of [...OF_MESH, ...OF_FILES]) {
    const value = state[id];
    Object.assign(control(id), typeof value === "boolean" ? { checked: value } : { value: `${value}` });
  }
}
