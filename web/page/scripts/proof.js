// The line under the picture. It always says which input the picture is proved for, and within what distance.

import { element, make } from "./dom.js";
import { summary } from "./facts.js";
import { MOST_SECONDS } from "./state.js";
import { atMost, circumstances, counted } from "./words.js";

/** @import { Runs } from "./runs.js" */

/** @type {(seconds: number) => number} The time limit to offer when this one was too short. */
export const longer = seconds => Math.min(Math.max(Math.ceil(3 * seconds), 20), MOST_SECONDS);

/** @param {Runs} runs */
function activity({ phase, picture, isStale, stage }) {
  const step = stage && `: ${stage}`, isCurrent = picture && !isStale;
  switch (phase) {
    case "loading": return "";
    case "working": return `${picture ? "Working on the new one" : "Working"}${step}…`;
    case "refining": return `Coarse mesh. Refining${step}…`;
    case "failed": return isCurrent ? "Coarse mesh. The fine one could not be made." : "The new input has no picture.";
    case "stopped": return isCurrent ? "Coarse mesh. Stopped." : "Stopped.";
    case "blank": return "Type an equation.";
    case "done": {
      const { triangles = 0, edges = 0 } = picture?.report ?? {};
      return triangles ? counted(triangles, "triangle") : edges ? counted(edges, "segment") : "";
    }
  }
}

/** @param {Runs} runs */
export function showProof(runs) {
  const { picture, phase, isStale, fault, state } = runs;
  document.body.dataset.phase = phase;
  document.body.classList.toggle("proved", picture !== null);
  document.body.classList.toggle("stale", isStale);
  element("activity").textContent = activity(runs);
  element("stop").hidden = !runs.isSlow;
  const canWait = fault?.reason === "time-limit" && state.seconds < MOST_SECONDS;
  Object.assign(element("retry"), { hidden: !canWait && phase !== "stopped", textContent: canWait ? `Allow ${longer(state.seconds)} s` : "Go on" });
  if (!picture) {
    element("verdict").textContent = "No picture yet";
    return;
  }
  const { input, report } = picture, within = report.distance === null ? "" : ` within ${atMost(report.distance)}`;
  // A phone has no room for the second part.
  const [verdict, detail] = isStale ? ["Earlier input,", " proved"] : ["Proved", ": the true shape,"];
  element("verdict").replaceChildren(verdict, make("span", {}, detail), within);
  element("verdict").title = `The picture has the same topology as the exact shape, and each is${within} of the other.`;
  element("proved-text").textContent = element("proved-text").title = input.text;
  element("proved-for").textContent = element("proved-for").title = circumstances(input, report);
  if (phase === "done") element("announcement").textContent = `Proved ${circumstances(input, report)}. ${summary(picture)}`;
}
