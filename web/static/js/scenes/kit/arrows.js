// Curved arrows, with a pale edge so that they read over any artwork.

import { group, shape } from "./shape.js";

/** @typedef {{x: number, y: number}} Point */

/**
 * @param {Point} start
 * @param {Point} bend the curve's control point
 * @param {Point} end
 * @param {import("./shape.js").Props & {tone: string, dashed?: boolean}} props the tone is "thread", "bad", "wait" or
 *   "deadlock"
 * @returns {import("./shape.js").Shape}
 */
export function arrow(start, bend, end, { tone, dashed, ...props }) {
  const angle = Math.atan2(end.y - bend.y, end.x - bend.x);
  const neck = { x: end.x - 8 * Math.cos(angle), y: end.y - 8 * Math.sin(angle) };
  const d = `M${start.x} ${start.y}Q${bend.x} ${bend.y} ${neck.x} ${neck.y}`;
  const transform = `translate(${end.x} ${end.y}) rotate(${(angle * 180) / Math.PI})`;
  return group(
    { ...props, class: `scene-arrow scene-arrow-${tone}` },
    shape("path", { class: "scene-arrow-halo", d }),
    shape("path", { class: ["scene-arrow-line", dashed && "scene-dashed"], d }),
    shape("path", { class: "scene-arrow-head", d: "M1 0L-12-6.5V6.5Z", transform }),
  );
}
