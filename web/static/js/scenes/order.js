// Each thread's accesses in program order, joined to a row that has them in the order in which memory saw them.

import { callout, card, hang, tag } from "./kit/labels.js";
import { edgeOf } from "./kit/people.js";
import { backdrop, badge, coloured, group, HEIGHT, shape, WIDTH } from "./kit/shape.js";
import { fitted, fonts, reduced, shorten, shrink, text, wrap } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {{key: number, verb: string, text: string, note?: string, pending?: boolean, early?: boolean}} Access */
/** @typedef {import("./view.js").Figure & {accesses: Access[]}} Strand */
/** @typedef {{strands: Strand[], memory: number[], title: string, label: string, caption: import("./view.js").Line}} Orders */
/** @typedef {{thread: number, access: Access, x: number, y: number, seenAt: number}} Spot */

const LEFT = 172;
const PITCH = 98;
const CHIP = { width: 92, height: 38 };
const MEMORY_Y = 158;
/** From the last thread up: for one or two threads, and for three. */
const ROWS = [256, 60];
const CROWDED_ROWS = [256, 84, 36];
const CALLOUT_WIDTH = 310;

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function order(view) {
  const { strands, memory, title, label, caption } = /** @type {Orders} */ (view.picture);
  /** @param {number} index */
  const rowOf = (index) => (strands.length > 2 ? CROWDED_ROWS : ROWS)[strands.length - 1 - index];
  const spots = strands.flatMap(({ id, accesses }, row) =>
    accesses.map((access, i) => ({
      thread: id,
      access,
      x: column(i),
      y: rowOf(row),
      seenAt: memory.indexOf(access.key),
    })),
  );
  const seen = spots.filter(({ seenAt }) => seenAt >= 0);
  const titleFont = reduced(fonts.strong, 14);
  const titles = wrap(title, titleFont, LEFT - 40);
  return group(
    {},
    backdrop("hall"),
    card(WIDTH - 16, HEIGHT - 16, "plain", { x: 8, y: 8 }),
    shape("rect", { class: "scene-slate", x: 14, y: MEMORY_Y - 28, width: WIDTH - 28, height: 56, rx: 8 }),
    titles.map((line, i) =>
      text(line, titleFont, { x: LEFT / 2 + 6, y: MEMORY_Y + 17 * (i - (titles.length - 1) / 2), tone: "chalk" }),
    ),
    group({}, seen.map(link)),
    strands.map((strand, i) => {
      const lines = [{ text: strand.name }, { text: label, tone: "muted" }];
      return hang(tag(strand.id, lines, LEFT - 16, edgeOf(strand)), `${strand.id}`, LEFT / 2 + 6, rowOf(i));
    }),
    group(
      {},
      spots.map((spot) => chip(spot, { at: { x: spot.x, y: spot.y }, "data-issued": spot.access.text })),
    ),
    group(
      {},
      seen.map((spot) => {
        const places = { at: { x: column(spot.seenAt), y: MEMORY_Y }, from: { x: spot.x, y: spot.y } };
        return chip(spot, { ...places, "data-seen": spot.access.text, "data-position": spot.seenAt });
      }),
    ),
    fitted(caption.text, fonts.strong, WIDTH - 40, { x: WIDTH / 2, y: 305, tone: caption.tone }),
    callout(view.callout, { x: WIDTH - CALLOUT_WIDTH - 72, width: CALLOUT_WIDTH, top: 16 }),
  );
}

/**
 * @param {number} index
 * @returns {number}
 */
function column(index) {
  return LEFT + PITCH * index + CHIP.width / 2;
}

/**
 * Two lines of one thread cross exactly when memory saw its accesses out of order.
 * @param {Spot} spot
 * @returns {Shape}
 */
function link({ thread, access, x, y, seenAt }) {
  const way = Math.sign(MEMORY_Y - y);
  const [start, end] = [y + (way * CHIP.height) / 2, MEMORY_Y - (way * CHIP.height) / 2];
  const d = `M${x} ${start}L${column(seenAt)} ${end}`;
  return coloured(
    thread,
    { key: `${access.key}` },
    shape("path", { class: ["scene-link", access.early && "scene-early"], d }),
  );
}

/**
 * @param {Spot} spot
 * @param {import("./kit/shape.js").Props} props
 * @returns {Shape}
 */
function chip({ thread, access }, props) {
  const room = CHIP.width - 8;
  const edge = access.early ? "bad scene-thick" : `thread${access.pending ? " scene-dashed" : ""}`;
  const words = shorten(access.text, reduced(fonts.code), room * 1.2);
  return coloured(
    thread,
    { key: `${access.key}`, "data-early": access.early, "data-pending": access.pending, ...props },
    card(CHIP.width, CHIP.height, edge, { rx: 6 }),
    badge(thread, 11 - CHIP.width / 2, -8, 15),
    fitted(access.note ?? access.verb, fonts.small, room - 14, {
      x: 8,
      y: -8,
      tone: access.note ? "warning" : "muted",
    }),
    text(words, shrink(fonts.code, words, room), { y: 9 }),
  );
}
