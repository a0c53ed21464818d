// Files of the picture on the stage: its mesh, a picture of it, or a model to print.

import { coloursOf, recoloured } from "./colours.js";
import { typedDistance } from "./distances.js";
import { dialog, element, make, remark } from "./dom.js";
import { MOST_TRIANGLES } from "./runs.js";
import { atMost, circumstances, counted } from "./words.js";

/**
 * @import { Format, WriteOptions } from "../isotopy/index.js"
 * @import { Picture, Runs } from "./runs.js"
 * @import { Fault } from "./worker.js"
 * @typedef {"mesh" | "picture" | "model"} Kind
 * @typedef {Parameters<import("./workers.js").Workers["run"]>[2]} Limits
 */

/** @type {Record<Kind, [Format, string][]>} */
const FORMATS = {
  mesh: [
    ["obj", "Exact, with the singular points marked. Text."],
    ["ply", "Exact, with the singular points marked. Binary."],
    ["glb", "For Blender and the web. Rounds the coordinates."],
    ["stl", "Rounds, and loses curves, lone points and marks."],
    ["3mf", "Loses what STL does, but keeps the equation."],
  ],
  picture: [
    ["png", "From this side, whole and uncut. Proves nothing."],
    ["svg", "A drawing that scales. Proves nothing."],
    ["html", "A viewer in one file, which works offline."],
  ],
  model: [
    ["3mf", "Thickened into a closed solid, with its units."],
    ["stl", "The same solid, for any slicer."],
  ],
};
/** A file takes longer than a picture on the page, and the user is there to stop it. */
const LEAST_SECONDS = 300;
/** The browser must have begun to save a file by then. */
const KEEP_FILE_MS = 60_000;

export class Downloads {
  /**
   * @param {Runs} runs
   * @param {() => Pose} pose
   */
  constructor(runs, pose) {
    this.runs = runs;
    this.pose = pose;
    this.dialog = dialog("downloads");
    this.controller = new AbortController();
    element("open-downloads").addEventListener("click", () => this.open());
    element("stop-download").addEventListener("click", () => { this.stop(); this.dialog.querySelector("button")?.focus(); });
    this.dialog.addEventListener("close", () => this.stop());
  }

  /** The files are of the picture as it is now, even if a run ends while the dialog is open. */
  open() {
    const { picture, isStale } = this.runs;
    if (!picture) return;
    const { input, report } = picture, warning = isStale ? [make("strong", {}, "The earlier input: ")] : [];
    element("download-subject").replaceChildren(...warning, make("code", {}, input.text), ` ${circumstances(input, report)}`);
    for (const kind of /** @type {Kind[]} */ (Object.keys(FORMATS))) {
      const fitting = FORMATS[kind].filter(([format]) => kind === "model" || !(report.dimension === 2 ? ["stl", "3mf"] : ["svg"]).includes(format));
      element(`${kind}-formats`).replaceChildren(...fitting.map(([format, about]) => {
        const name = format.toUpperCase() + (kind === "model" ? " to print" : "");
        return make("li", {}, make("button", { onclick: () => this.download(picture, kind, format) }, make("b", {}, name), make("span", {}, about)));
      }));
    }
    this.dialog.showModal();
  }

  stop() {
    this.controller.abort();
    this.controller = new AbortController();
    this.say(null);
  }

  /**
   * @param {HTMLElement | null} news
   * @param {boolean} isWorking
   */
  say(news, isWorking = false) {
    element("download-result").replaceChildren(news ?? "");
    element("stop-download").hidden = !isWorking;
  }

  /**
   * @param {Picture} picture
   * @param {Kind} kind
   * @param {Format} format
   */
  async download(picture, kind, format) {
    this.stop();
    const { signal } = this.controller, { state } = this.runs;
    const title = picture.input.text === state.text ? state.title : "";
    const stem = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "") || "isotopy";
    const name = `${stem}${kind === "model" ? "-print" : ""}.${format}`;
    this.say(remark("plain", `Making \`${name}\`…`), true);
    try {
      const limits = { seconds: Math.max(state.seconds, LEAST_SECONDS), signal };
      const style = { ...this.style(picture, kind), ...title && { title }, timeLimit: limits.seconds };
      const { file, claim } = await (kind === "model" ? this.model(picture, format, style, limits) : this.mesh(picture, format, style, limits));
      const href = URL.createObjectURL(new Blob([/** @type {BlobPart} */ (file.bytes)], { type: file.type }));
      make("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
      const cautions = [...file.losses, ...file.notes, ...file.warnings.map(warning => warning.message)];
      this.say(remark(cautions.length ? "doubt" : "good", `Saved \`${name}\``, kind === "picture" ? "A picture is not itself proved" : claim, ...cautions));
    } catch (error) {
      const { message, help } = /** @type {Fault} */ (error);
      if (!signal.aborted) this.say(remark("bad", message, help));
    }
  }

  /**
   * @param {Picture} picture
   * @param {Kind} kind
   * @returns {WriteOptions}
   */
  style({ scene, input }, kind) {
    const { state } = this.runs, { azimuth, elevation } = this.pose();
    if (kind !== "picture") return { plain: kind === "mesh" && state.plain };
    const values = Object.entries(input.options.parameters ?? {}).map(([name, value]) => `${name} = ${value}`);
    return {
      caption: [input.text, ...values].join(", "),
      camera: [azimuth * 180 / Math.PI, elevation * 180 / Math.PI],
      showBox: state.axes,
      showSingular: state.marks,
      ...state.colours.some(Boolean) && { colours: coloursOf(recoloured(scene, state, false), false) },
      ...state.back && { backColour: state.back },
    };
  }

  /**
   * With no distance asked for, the mesh is the command's own. If the fine mesh failed, it is the coarse one.
   * @param {Picture} picture
   * @param {Format} format
   * @param {WriteOptions} style
   * @param {Limits} limits
   */
  async mesh(picture, format, style, limits) {
    const { input } = picture, { runs } = this;
    const hasOnlyCoarse = runs.picture === picture && !runs.isStale && runs.phase === "failed";
    const distance = hasOnlyCoarse ? picture.distance : typedDistance(input);
    const options = { ...input.options, ...distance, timeLimit: limits.seconds, maxTriangles: MOST_TRIANGLES };
    const file = await runs.workers.run("write", { text: input.text, options, format, style }, limits);
    const proved = `the true shape, within ${atMost(file.report.distance ?? Infinity)}`;
    return { file, claim: file.certified ? `It is proved to have ${proved}` : `The mesh has ${proved}, but this file is not certified:` };
  }

  /**
   * @param {Picture} picture
   * @param {Format} format
   * @param {WriteOptions} style
   * @param {Limits} limits
   */
  async model({ input }, format, style, limits) {
    const { length, wall, hollow } = this.runs.state;
    const options = { ...input.options, length, wall, hollow, timeLimit: limits.seconds, maxTriangles: MOST_TRIANGLES };
    const file = await this.runs.workers.run("print", { text: input.text, options, format, style }, limits);
    const { size, pieces, accuracy } = file.report.print, sides = size.map(side => side.toFixed(1)).join(" × ");
    const thickened = wall ? ` with walls of ${wall} mm. Gaps narrower than a wall close` : "";
    return { file, claim: `A closed solid of ${sides} mm in ${counted(pieces, "piece")}, within ${atMost(accuracy)} mm of the shape${thickened}` };
  }
}
