// A scene is a function from its view to shapes: plain data that kit/paint.js turns into SVG.

import { threadClass } from "../../lib/badge.js";
import { art } from "../../lib/urls.js";

/** The size of every scene, in its own units. */
export const WIDTH = 970;
export const HEIGHT = 334;

/** @typedef {{x?: number, y?: number, turn?: number, scale?: number}} Place */

/**
 * @typedef {object} Motion
 * @property {string} [key] follows the shape from one picture to the next; a keyed shape fades in and out
 * @property {Place} [at] where it is; it moves there from where it was
 * @property {Place} [from] where it comes from when it appears, and goes to when it vanishes
 * @property {string} [zone] when this changes, the move passes through `via`
 * @property {Place} [via]
 */

/** @typedef {Motion & Record<string, unknown>} Props the rest are attributes, as in lib/dom.js */
/** @typedef {Motion & {tag: keyof SVGElementTagNameMap, attributes: Record<string, unknown>, children: Shape[], text?: string, badge?: number}} Shape */
/** @typedef {Shape | false | null | undefined | "" | 0} Maybe */
/** @typedef {Maybe | Maybe[]} Part */

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Props} props
 * @param {...Part} parts
 * @returns {Shape}
 */
export function shape(tag, { key, at, from, zone, via, ...attributes }, ...parts) {
  const children = /** @type {Shape[]} */ (parts.flat().filter(Boolean));
  return { tag, key, at, from, zone, via, attributes, children };
}

/**
 * @param {Props} props
 * @param {...Part} parts
 * @returns {Shape}
 */
export function group(props, ...parts) {
  return shape("g", props, ...parts);
}

/**
 * A group that stays put.
 * @param {number} x
 * @param {number} y
 * @param {...Part} parts
 * @returns {Shape}
 */
export function placed(x, y, ...parts) {
  return group({ transform: `translate(${x} ${y})` }, ...parts);
}

/**
 * A group in a thread's colour.
 * @param {number} thread
 * @param {Props} props
 * @param {...Part} parts
 * @returns {Shape}
 */
export function coloured(thread, props, ...parts) {
  return group({ ...props, class: ["scene-thread", threadClass(thread), props.class] }, ...parts);
}

/**
 * A symbol of the artwork.
 * @param {string} sheet
 * @param {string} symbol
 * @param {Props} [props]
 * @returns {Shape}
 */
export function piece(sheet, symbol, props = {}) {
  return shape("use", { href: art(sheet, symbol), ...props });
}

/**
 * A scene's backdrop, which dims in the dark theme.
 * @param {string} sheet
 * @param {...Part} scenery
 * @returns {Shape}
 */
export function backdrop(sheet, ...scenery) {
  return group(
    {},
    piece(sheet, "backdrop"),
    ...scenery,
    shape("rect", { class: "scene-dusk", width: WIDTH, height: HEIGHT }),
  );
}

/**
 * A thread's badge, centred on a point.
 * @param {number} thread
 * @param {number} x
 * @param {number} y
 * @param {number} [size]
 * @returns {Shape}
 */
export function badge(thread, x, y, size = 24) {
  return { ...group({ transform: `translate(${x} ${y}) scale(${size / 24})` }), badge: thread };
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * The middle of one of `count` equal parts of a stretch.
 * @param {number} start
 * @param {number} end
 * @param {number} index
 * @param {number} count
 * @returns {number}
 */
export function spread(start, end, index, count) {
  return start + ((end - start) * (index + 0.5)) / count;
}
