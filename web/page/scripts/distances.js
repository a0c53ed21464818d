// The distance that each mesh is asked to have. Those that the page chooses are shares of the box's diagonal.

import { valueOf } from "./fractions.js";
import { fault } from "./workers.js";

/**
 * @import { MeshOptions, Report } from "../isotopy/index.js"
 * @import { Picture } from "./runs.js"
 * @import { Input } from "./state.js"
 */

const FIRST_TOLERANCE = 1 / 200;
/** Curves are cheap, so they are smooth during a drag, and their fine mesh bears a zoom. */
const MOVING_CURVE_TOLERANCE = 1 / 2000, FINE_CURVE_TOLERANCE = 1 / 50_000;
/** A surface with this eps looks as good as one with the first tolerance, and a quartic takes a third of the time. */
const MOVING_SURFACE_EPS = 1 / 20;

/**
 * @param {Input} input
 * @param {Picture | null} last If only a slider has moved since this picture, it gives the box.
 * @returns {MeshOptions}
 */
export function coarseDistance(input, last) {
  const { box, ball = "auto" } = input.options, isBoxFixed = box !== undefined || ball !== "auto";
  if (!last || !isBoxFixed || !differOnlyInValues(input, last.input)) return { relativeTolerance: FIRST_TOLERANCE };
  if (last.report.dimension === 2) return { relativeTolerance: MOVING_CURVE_TOLERANCE };
  const diagonal = Math.hypot(...last.scene.bounds.map(([low, high]) => high - low));
  return { eps: MOVING_SURFACE_EPS * diagonal };
}

/** @type {(a: Input, b: Input) => boolean} */
export const differOnlyInValues = (a, b) =>
  a.text === b.text && JSON.stringify({ ...a.options, parameters: null }) === JSON.stringify({ ...b.options, parameters: null });

/**
 * For a surface it is the module's own default, so that a download has the same mesh.
 * @type {(input: Input, coarse: Report) => MeshOptions}
 */
export const fineDistance = (input, { dimension }) => typedDistance(input) ?? (dimension === 2 ? { relativeTolerance: FINE_CURVE_TOLERANCE } : {});

/**
 * Throws a `Fault` if what the user typed is no distance.
 * @param {Input} input
 * @returns {MeshOptions | null}
 */
export function typedDistance({ tolerance }) {
  if (!tolerance) return null;
  const distance = valueOf(tolerance);
  if (distance > 0 && distance < Infinity) return { tolerance: distance };
  throw fault("input", "distance", "the distance must be a positive number", "write a decimal such as `0.01`, or leave it empty");
}
