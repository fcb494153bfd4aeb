// Registers: a lane for each thread, in which every read and write is a bar from its start to its end.

import { callout, card, hang, tag } from "./kit/labels.js";
import { edgeOf, nameAndStatus } from "./kit/people.js";
import { backdrop, coloured, group, placed, shape, spread, WIDTH } from "./kit/shape.js";
import { fitted, fonts, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {{key: number, kind: string, name: string, text: string, from: number, to: number, open?: boolean, overlaps?: boolean}} Bar */
/** @typedef {{name: string, kind: string, value: string}} Gauge */
/** @typedef {{registers: Gauge[], lanes: (import("./view.js").Figure & {bars: Bar[]})[], moments: number, caption: string}} Chart */

const TOP = 96;
const BOTTOM = 298;
const LEFT = 180;
const RIGHT = WIDTH - 30;
const FEWEST_MOMENTS = 7;
const GAUGE_WIDTH = 164;
const CALLOUT_WIDTH = 310;

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function intervals(view) {
  const { registers, lanes, moments, caption } = /** @type {Chart} */ (view.picture);
  const unit = (RIGHT - LEFT) / (Math.max(moments, FEWEST_MOMENTS) + 0.5);
  /** @param {number} moment */
  const x = (moment) => LEFT + unit * Math.max(moment + 0.5, 0);
  const writes = lanes.flatMap(({ id, bars }) =>
    bars.filter(({ kind }) => kind === "write").map((bar) => ({ id, bar })),
  );
  return group(
    {},
    backdrop("hall"),
    card(WIDTH - 24, BOTTOM + 28 - TOP + 8, "plain", { x: 12, y: TOP - 8 }),
    group(
      {},
      registers.map((each, i) => gauge(each, WIDTH / 2 + (GAUGE_WIDTH + 12) * (i - (registers.length - 1) / 2))),
    ),
    group(
      {},
      writes.map(({ id, bar }) => shadow(id, bar, x)),
    ),
    lanes.map((lane, i) =>
      group(
        { key: `${lane.id}`, at: { y: spread(TOP, BOTTOM, i, lanes.length) }, "data-thread": lane.id },
        shape("path", { class: "scene-axis", d: `M${LEFT} 0H${RIGHT}m-6-4l6 4-6 4` }),
        hang(tag(lane.id, nameAndStatus(lane), LEFT - 28, edgeOf(lane)), "name", LEFT / 2 + 8, 0),
        lane.bars.map((bar) => barShape(lane.id, bar, x)),
      ),
    ),
    fitted(caption, fonts.small, WIDTH - 60, { x: WIDTH / 2, y: BOTTOM + 14, tone: "muted" }),
    callout(view.callout, { x: WIDTH - CALLOUT_WIDTH - 72, width: CALLOUT_WIDTH, top: 8 }),
  );
}

/**
 * @param {Gauge} register
 * @param {number} x
 * @returns {Shape}
 */
function gauge({ name, kind, value }, x) {
  const room = GAUGE_WIDTH - 12;
  return group(
    { key: name, at: { x, y: 12 }, "data-cell": name, "data-value": value },
    shape("rect", { class: "scene-slate", x: -GAUGE_WIDTH / 2, width: GAUGE_WIDTH, height: 66, rx: 8 }),
    fitted(name, fonts.code, room, { y: 13, tone: "chalk" }),
    text(value, fonts.value, { y: 33, tone: "chalk" }),
    fitted(kind, fonts.small, room, { y: 53, tone: "chalk-faint" }),
  );
}

/**
 * A write shades every lane for as long as it lasts, which shows what it overlaps.
 * @param {number} thread
 * @param {Bar} bar
 * @param {(moment: number) => number} x
 * @returns {Shape}
 */
function shadow(thread, { key, from, to }, x) {
  const box = { x: x(from), y: TOP, width: x(to) - x(from), height: BOTTOM - TOP };
  return coloured(thread, { key: `${key}` }, shape("rect", { class: "scene-shade", ...box }));
}

/**
 * @param {number} thread
 * @param {Bar} bar
 * @param {(moment: number) => number} x
 * @returns {Shape}
 */
function barShape(thread, bar, x) {
  const width = x(bar.to) - x(bar.from);
  const edge = `${bar.overlaps ? "warning" : "thread"} scene-thick${bar.open ? " scene-dashed" : ""}`;
  // A bar of one moment has an empty moment beside it, into which its name may reach.
  const room = bar.from < 0 ? width : width + 44;
  return coloured(
    thread,
    { key: `${bar.key}`, "data-bar": bar.kind, "data-overlaps": bar.overlaps, "data-open": bar.open },
    placed(
      x(bar.from) + width / 2,
      5,
      card(width, 24, edge, { rx: bar.kind === "inside" ? 12 : 4 }),
      width > 40 && fitted(bar.text, fonts.label, width - 2, { tone: "own" }),
      width > 40 && fitted(bar.name, fonts.code, room, { y: -21 }),
    ),
  );
}
