// The values at which a slider stops: simple fractions, which pull it, and round decimals between them.
// Floating point only places them. The module gets their text, and reads it exactly.

/**
 * @typedef {{ text: string, at: number, denominator: number, pull: number }} Stop
 *   A pointer within `pull` of it snaps to it. A decimal has no pull.
 */

/** About how many fractions a range has. More would leave no room for the decimals. */
const FRACTIONS = 25;
/** There are about this many times q² fractions in a unit with denominators up to q: 3/π². */
const FRACTION_DENSITY = 0.304;
/** A denominator up to this is simple. A greater one is only in a range so narrow that it holds few such parts. */
const SIMPLE_DENOMINATOR = 8, FEW_PARTS = 4;
const MOST_DENOMINATOR = 64;
/** The least number of decimal steps in a range. */
const STEPS = 80;
/** The pull of the simplest fraction, as a share of the range: about six pixels. */
const PULL = 0.025;
/** Beyond these, the stops of a range would not be apart in floating point. */
const LARGEST = 1e12, NARROWEST = 1e-9;

/**
 * The value of a decimal or a fraction. Any other text gives NaN.
 * @param {string} text
 */
export function valueOf(text) {
  const found = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:\/(\d+))?$/i.exec(text.trim().replaceAll("−", "-").replace(/ *\/ */, "/"));
  return found ? +found[1] / +(found[2] ?? 1) : NaN;
}

/**
 * @param {string} low
 * @param {string} high
 */
export function isRange(low, high) {
  const [a, b] = [low, high].map(valueOf), size = Math.max(Math.abs(a), Math.abs(b));
  return size <= LARGEST && b - a > NARROWEST * Math.max(size, 1 / LARGEST);
}

/** @type {(a: number, b: number) => number} */
const gcd = (a, b) => b ? gcd(b, a % b) : Math.abs(a);

/**
 * The stops of a range, in order. Both ends are among them.
 * @param {string} low
 * @param {string} high
 * @returns {Stop[]}
 */
export function stopsOf(low, high) {
  const [a, b] = [low, high].map(valueOf), width = b - a;
  /** @type {Stop[]} */
  const stops = [];
  const uncrowded = Math.sqrt(FRACTIONS / FRACTION_DENSITY / width);
  const most = Math.floor(Math.min(uncrowded, Math.max(SIMPLE_DENOMINATOR, FEW_PARTS / width), MOST_DENOMINATOR));
  for (let q = 1; q <= most; q++) {
    for (let p = Math.ceil(a * q); p <= b * q; p++) {
      if (gcd(p, q) !== 1) continue;
      const pull = PULL * width * Math.sqrt((stops[0]?.denominator ?? q) / q);
      // No other fraction is nearer than 1/(q·most), and the middle third of that is left to decimals.
      stops.push({ text: q === 1 ? `${p}` : `${p}/${q}`, at: p / q, denominator: q, pull: Math.min(pull, 1 / (3 * q * most)) });
    }
  }
  /** @type {(text: string) => void} */
  const add = text => {
    const at = valueOf(text);
    if (at >= a && at <= b && !stops.some(stop => Math.abs(stop.at - at) <= stop.pull)) stops.push({ text, at, denominator: Infinity, pull: 0 });
  };
  for (const [text, at] of /** @type {const} */ ([[low, a], [high, b]])) {
    if (!stops.some(stop => stop.at === at)) stops.push({ text, at, denominator: Infinity, pull: 0 });
  }
  const exponent = Math.floor(Math.log10(width / STEPS));
  const digit = [5, 2].find(digit => digit * 10 ** exponent <= width / STEPS) ?? 1, step = digit * 10 ** exponent;
  for (let n = Math.floor(a / step); n <= Math.ceil(b / step); n++) add(`${+`${n * digit}e${exponent}`}`);
  return stops.sort((p, q) => p.at - q.at);
}

/**
 * The stop for a pointer at `x`: the simplest fraction that pulls it, or else the nearest.
 * @param {Stop[]} stops
 * @param {number} x
 */
export function snap(stops, x) {
  /** @type {(stop: Stop) => number} */
  const distance = stop => Math.abs(stop.at - x);
  const [pulling] = stops.filter(stop => distance(stop) <= stop.pull).sort((p, q) => p.denominator - q.denominator);
  return pulling ?? stops.reduce((best, stop) => distance(stop) < distance(best) ? stop : best);
}
