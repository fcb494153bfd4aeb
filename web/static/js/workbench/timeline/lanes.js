// Draws swim lanes: one row for each thread, one chip for each step. The page and the saved SVG both use it.

import { badgeMark, threadClass } from "../../lib/badge.js";
import { svg } from "../../lib/dom.js";

/** @import { Band, Chip, Stretch, Timeline } from "../protocol.js" */
/** @typedef {{chip: Chip, x: number, width: number}} Placed */
/** @typedef {{placed: Placed[], left: number, right: number, height: number, lane: number, step: number,
 *   y: (thread: number) => number}} Layout */

const CHARACTER = 6.7;
const GAP = 2;
const BAND_TITLE = 18;
const MAX_NAME = 16;
const [MIN_LANE, MAX_LANE] = [15, 34];
/** When there is a future, this many of its steps stay in sight. */
const STEPS_AHEAD = 3;

/** Capitals and arrows are wider than other characters. @param {string} text */
const measure = (text) => Math.round(text.length * CHARACTER + (text.match(/[\p{Lu}←→…]/gu)?.length ?? 0) * 1.6);

/** @param {Chip} chip */
const widthOf = (chip) => Math.max(40, measure(chip.label) + 12);

/**
 * @param {Timeline} timeline
 * @param {number} step the step shown; later chips are faded
 * @param {{width: number, height: number}} [room] without it, the drawing is as large as its steps need
 * @returns {{drawing: SVGSVGElement, first: number, last: number}}
 */
export function drawLanes(timeline, step, room) {
  const names = timeline.lanes.map(({ name }) => (name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name));
  const narrow = room !== undefined && room.width < 500;
  const left = narrow ? 28 : 36 + Math.max(0, ...names.map(measure));
  const placed = place(room ? inSight(timeline.chips, step, room.width - left - 8) : timeline.chips, left);
  const top = timeline.bands.length > 0 || timeline.lanes.length <= 3 ? BAND_TITLE : 0;
  const share = room ? Math.floor((room.height - top) / timeline.lanes.length) : MAX_LANE;
  const lane = Math.max(MIN_LANE, Math.min(MAX_LANE, share));
  const rows = new Map(timeline.lanes.map(({ thread }, row) => [thread, top + lane * (row + 0.5)]));
  const right = room?.width ?? Math.max(left + 300, edgeAfter(placed, Infinity, left) + 16);
  const height = top + lane * timeline.lanes.length;
  /** @type {Layout} */
  const layout = { placed, left, right, height, lane, step, y: (thread) => rows.get(thread) ?? -MAX_LANE };
  const cursor = edgeAfter(placed, step, left) + 2;
  const drawing = svg(
    "svg",
    { class: "lanes", width: right, height, viewBox: `0 0 ${right} ${height}` },
    svg(
      "g",
      {},
      timeline.bands.map((band) => drawBand(layout, band)),
    ),
    svg(
      "g",
      {},
      timeline.lanes.map(({ thread }, row) => drawLane(layout, thread, narrow ? "" : names[row])),
    ),
    svg(
      "g",
      {},
      timeline.stretches.map((stretch) => drawStretch(layout, stretch)),
    ),
    svg(
      "g",
      {},
      placed.map((one) => drawChip(layout, one)),
    ),
    svg("line", { class: "cursor", x1: cursor, x2: cursor, y1: timeline.bands.length > 0 ? top : 0, y2: height }),
  );
  return { drawing, first: placed[0]?.chip.step ?? step, last: placed.at(-1)?.chip.step ?? step };
}

/** The chips that fit: the step shown and as much of its past as can be, then its future. @param {Chip[]} chips @param {number} step @param {number} width */
function inSight(chips, step, width) {
  const past = chips.filter((chip) => chip.step <= step).length;
  let end = Math.min(chips.length, past + (width < 500 ? 1 : STEPS_AHEAD));
  let [start, free] = [end, width];
  while (start > 0 && widthOf(chips[start - 1]) <= free) free -= widthOf(chips[--start]) + GAP;
  while (end < chips.length && widthOf(chips[end]) <= free) free -= widthOf(chips[end++]) + GAP;
  return chips.slice(start, end);
}

/** @param {Chip[]} chips @param {number} left @returns {Placed[]} */
function place(chips, left) {
  let next = left;
  return chips.map((chip) => {
    const one = { chip, x: next, width: widthOf(chip) };
    next += one.width + GAP;
    return one;
  });
}

/** Where the steps up to this one end. @param {Placed[]} placed @param {number} step @param {number} left */
function edgeAfter(placed, step, left) {
  const last = placed.findLast(({ chip }) => chip.step <= step);
  return last ? last.x + last.width : left;
}

/** @param {Layout} layout @param {number} thread @param {string} name */
function drawLane({ left, right, lane, y }, thread, name) {
  return svg(
    "g",
    { transform: `translate(0 ${y(thread)})` },
    svg("g", { transform: `translate(11 0) scale(${Math.min(22, lane) / 24})` }, badgeMark(thread)),
    svg("text", { class: "lane-name", x: 27, dy: "0.35em" }, name),
    svg("line", { class: "lane", x1: left, x2: right }),
  );
}

/** @param {Layout} layout @param {Stretch} stretch */
function drawStretch({ placed, left, y }, { thread, from, to, kind }) {
  const [x1, x2] = [edgeAfter(placed, from, left), edgeAfter(placed, to, left)];
  return svg("line", { class: ["stretch", kind, threadClass(thread)], x1, x2, y1: y(thread), y2: y(thread) });
}

/** @param {Layout} layout @param {Band} band */
function drawBand({ placed, left, right, height }, { from, to, label }) {
  const [start, end] = [edgeAfter(placed, from - 1, left), edgeAfter(placed, to, left)];
  if (end <= start) return null;
  const half = (label.length * CHARACTER) / 2;
  const middle = Math.max(half, Math.min(right - half, (start + end) / 2));
  return svg(
    "g",
    { class: "band" },
    svg("rect", { x: start, width: end - start + GAP, height, rx: 6 }),
    svg("text", { x: middle, y: 13 }, label),
  );
}

/** @param {Layout} layout @param {Placed} placed */
function drawChip({ lane, step, y }, { chip, x, width }) {
  const height = Math.min(26, lane - 1);
  const classes = ["chip", chip.tone, threadClass(chip.thread), chip.step > step && "future"];
  return svg(
    "g",
    {
      class: classes,
      transform: `translate(${x} ${y(chip.thread)})`,
      "data-send": JSON.stringify({ type: "seek", step: chip.step }),
    },
    svg("title", {}, chip.title),
    svg("rect", { y: -height / 2, width, height, rx: 5 }),
    svg("text", { x: width / 2, dy: "0.35em" }, chip.label),
  );
}
