// The numbers along the axes: a grid in the plane, and rulers in space.

/**
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {{ text: string, at: Vec2, size: Vec2 }} Label It is centred on `at`.
 */

/** The size of the text, in pixels. */
const EM = 12;
/** As in `axes.rs`, but in pixels. */
const TICK = 0.3 * EM, OFFSET = 0.6 * EM, GAP = 0.3 * EM, SHORTEST = 2 * EM, TIE = 0.01;

/** @type {(axis: number) => string} */
const axisName = axis => document.body.dataset[`axis${axis}`] ?? "xyz"[axis];

/**
 * The mesh's coordinate that is drawn at `c`.
 * @type {(scene: Scene, axis: number, c: number) => number}
 */
const actual = (scene, axis, c) => {
  const [lo, hi] = scene.bounds[axis], share = (c / scene.half[axis] + 1) / 2;
  return lo * (1 - share) + hi * share;
};

/**
 * Where the mesh's coordinate `x` is drawn.
 * @type {(scene: Scene, axis: number, x: number) => number}
 */
const drawn = (scene, axis, x) => {
  const [lo, hi] = scene.bounds[axis];
  return (2 * (x - lo) / (hi - lo) - 1) * scene.half[axis];
};

/**
 * Numbered grid lines over the part of a plane box that is in view.
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {Pen} grid
 * @param {Pen} labels
 */
function drawGrid(scene, camera, grid, labels) {
  const [width, height] = camera.size, [a, b] = scene.half;
  const [left, bottom] = camera.project([-a, -b, 0]), [right, top] = camera.project([a, b, 0]);
  // The numbers keep clear of the hint about gestures, which a stage as low as a phone's does not have.
  const lowest = height - (height < 400 ? 8 : 36);
  for (const axis of [0, 1]) {
    const reach = camera.size[axis] / 2 / camera.pixelsPerUnit, half = scene.half[axis];
    const [lo, hi] = [-reach, reach].map(c => actual(scene, axis, clamp(camera.target[axis] + c, -half, half)));
    const least = (scene.bounds[axis][1] - scene.bounds[axis][0]) / half * 36 / camera.pixelsPerUnit;
    const exponent = Math.floor(Math.log10(least));
    /** @type {(digits: number) => number} */
    const value = digits => +`${digits}e${exponent}`;
    const step = [1, 2, 5].find(digits => value(digits) >= least) ?? 10;
    let free = -Infinity;
    for (let n = 0, first = Math.floor(lo / value(step)); n < 200; n++) {
      const tick = value((first + n) * step);
      if (!(tick >= lo && tick <= hi)) continue;
      const [x, y] = camera.project([0, 1, 2].map(i => i === axis ? drawn(scene, i, tick) : 0));
      grid.lineWidth = tick ? 0.6 : 1.8;
      grid.stroke(new Path2D(axis ? `M${left} ${y}H${right}` : `M${x} ${top}V${bottom}`));
      const text = `${tick}`, room = labels.measureText(text).width / 2 + 8;
      if (axis) labels.fillText(text, Math.max(left - room, room), y);
      else if (x - room > free) labels.fillText(text, x, Math.min(bottom + 14, lowest)), free = x + room;
    }
  }
  labels.fillText(axisName(0), Math.min(right + 11 + labels.measureText(axisName(0)).width / 2, width - 12), Math.min(bottom, lowest - 16));
  labels.fillText(axisName(1), Math.max(left, 12), top - 14);
}

/**
 * The edge that carries the numbers of an axis, chosen as in `axes.rs`: of those on the outline of
 * the box the lowest, or for z the leftmost.
 * @param {Ruler[]} rulers
 * @param {Camera} camera
 * @param {number} axis
 * @returns {{ point: (c: number) => Vec2, outward: Vec2 } | undefined}
 */
function edgeOf(rulers, camera, axis) {
  const centre = rulers.map(({ side }) => (side[0] + side[1]) / 2), eye = camera.eye;
  const middles = [[0, 0], [0, 1], [1, 0], [1, 1]]
    .map(ends => centre.map((c, i) => i === axis ? c : rulers[i].side[ends[(i - axis + 2) % 3]]))
    // An edge is on the outline if the eye is in front of just one of its two faces.
    .filter(middle => middle.filter((c, i) => (eye[i] - c) * (c - centre[i]) > 0).length === 1);
  /** @type {(middle: Vector) => number} */
  const merit = middle => {
    const [x, y] = camera.project(middle);
    return axis === 2 ? TIE * y - x : y - TIE * x;
  };
  const [middle] = middles.sort((p, q) => merit(q) - merit(p));
  if (!middle) return undefined;
  /** @type {(c: number) => Vec2} */
  const point = c => camera.project(middle.map((own, i) => i === axis ? c : own));
  const [a, b] = rulers[axis].side.map(point), inside = camera.project(centre);
  const across = [a[1] - b[1], b[0] - a[0]], length = Math.hypot(...across);
  const side = Math.sign(across[0] * (a[0] - inside[0]) + across[1] * (a[1] - inside[1]));
  return length >= SHORTEST ? { point, outward: [side * across[0] / length, side * across[1] / length] } : undefined;
}

/**
 * A ruler along each axis, with the finest scale whose numbers do not touch.
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {Pen} pen
 */
function drawRulers({ rulers }, camera, pen) {
  /** @type {(a: Label, b: Label, gap: number) => boolean} */
  const collide = (a, b, gap) => [0, 1].every(i => Math.abs(a.at[i] - b.at[i]) < (a.size[i] + b.size[i]) / 2 + gap);
  /** @type {Label[]} */
  const written = [];
  /** @type {(label: Label) => void} */
  const write = label => {
    const isInView = label.at.every((c, i) => Math.min(c, camera.size[i] - c) >= label.size[i] / 2);
    if (!isInView || written.some(other => collide(label, other, GAP))) return;
    written.push(label);
    pen.fillText(label.text, ...label.at);
  };
  for (const axis of [2, 0, 1]) {
    const edge = edgeOf(rulers, camera, axis), { side, scales } = rulers[axis];
    if (!edge) continue;
    const [dx, dy] = edge.outward;
    /** @type {(text: string) => number} */
    const depth = text => pen.measureText(text).width * Math.abs(dx) + EM * Math.abs(dy);
    /** @type {(c: number, text: string, distance?: number) => Label} */
    const label = (c, text, distance = OFFSET) => {
      const [x, y] = edge.point(c), out = distance + depth(text) / 2;
      return { text, at: [x + out * dx, y + out * dy], size: [pen.measureText(text).width, EM] };
    };
    const scale = scales.find(ticks => ticks.every((tick, k) => !k || !collide(label(...tick), label(...ticks[k - 1]), 2 * GAP))) ?? [];
    const ticks = scale.map(([c]) => `M${edge.point(c)}l${TICK * dx},${TICK * dy}`);
    pen.stroke(new Path2D(`M${edge.point(side[0])}L${edge.point(side[1])}${ticks.join("")}`));
    for (const tick of scale) write(label(...tick));
    write(label((side[0] + side[1]) / 2, axisName(axis), OFFSET + 2 * GAP + Math.max(0, ...scale.map(([, text]) => depth(text)))));
  }
}
