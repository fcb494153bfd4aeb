// The wall of the general scene: shared variables on slates, and locks, semaphores and conditions on cards.

import { badges, card, pill } from "./kit/labels.js";
import { badge, clamp, coloured, group, piece, placed, shape, WIDTH } from "./kit/shape.js";
import { cellIdentity, emblem } from "./kit/sync.js";
import { fit, fitted, fonts, measure, reduced, shrink, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {import("./kit/arrows.js").Point} Point */
/** @typedef {import("./view.js").Cell} Cell */
/** @typedef {{name: string, cells: Cell[], cut?: boolean, rank: number, line?: {id: number, text: string}}} Slate */
/** @typedef {{slate: Slate, width: number, cellWidth: number, left: number}} Hung */
/** @typedef {{actor: import("./general.js").Actor}} Reader */

const TOP = 22;
const GAP = 12;
const COPY_HEIGHT = 21;
const MOST_COPIES = 2;

/**
 * @param {Slate[]} slates
 * @param {number} unlisted how many more the program has
 * @param {number} right where the wall ends
 * @param {Reader[]} stances
 * @returns {{shape: Shape, anchors: Map<string, Point>}} the anchors are where arrows meet each cell
 */
export function wall(slates, unlisted, right, stances) {
  const row = hangRow(slates, right);
  const hidden = unlisted + slates.length - row.length;
  const mover = stances.find(({ actor }) => actor.moved)?.actor;
  const anchors = new Map(
    row.flatMap((hung) =>
      hung.slate.cells.map((cell, i) => [
        cell.name,
        { x: hung.left + cellX(hung, i), y: TOP + height(hung.slate) + below(cell) + 3 },
      ]),
    ),
  );
  const last = row.at(-1);
  const drawn = group(
    {},
    group({}, cacheLines(row)),
    group(
      {},
      row.map((hung) => slateShape(hung, mover)),
    ),
    hidden > 0 && last && placed(last.left + last.width + 26, TOP + 28, pill(`+${hidden}`, { tone: "muted" })),
  );
  return { shape: drawn, anchors };
}

/**
 * Takes the slates that matter most and fit, and centres them in the order that the program declares them.
 * @param {Slate[]} slates
 * @param {number} right
 * @returns {Hung[]}
 */
function hangRow(slates, right) {
  const enlarged = slates.map((slate) => size(slate, fonts.code));
  const fits = enlarged.reduce((sum, { width }) => sum + GAP + width, -GAP) <= right - 64;
  const sized = fits ? enlarged : slates.map((slate) => size(slate, reduced(fonts.code)));
  const kept = new Set();
  let used = -GAP;
  for (const hung of [...sized].sort((a, b) => a.slate.rank - b.slate.rank)) {
    if (used + GAP + hung.width > right - 64) continue;
    kept.add(hung);
    used += GAP + hung.width;
  }
  let left = Math.max(12, Math.min((WIDTH - used) / 2, right - 52 - used));
  return sized
    .filter((hung) => kept.has(hung))
    .map((hung) => {
      left += hung.width + GAP;
      return { ...hung, left: left - hung.width - GAP };
    });
}

/**
 * @param {Slate} slate
 * @param {import("./kit/text.js").Font} font
 * @returns {Hung}
 */
function size(slate, font) {
  const least = slate.cells.length > 4 ? 34 : 52;
  const widest = slate.cells.length > 1 ? { value: 110, label: 80 } : { value: 200, label: 220 };
  const needs = slate.cells.map((cell) => {
    const content = cell.kind === "variable" ? Math.min(widest.value, measure(cell.value, fonts.value)) : 46;
    return Math.max(content + 10, Math.min(widest.label, measure(cell.label ?? "", font) + 8));
  });
  const cellWidth = Math.max(least, ...needs);
  const cells = cellWidth * slate.cells.length + (slate.cut ? 14 : 0);
  return {
    slate,
    cellWidth,
    left: 0,
    width: Math.max(76, cells + 16, Math.min(180, measure(slate.name, font) + 24)),
  };
}

/**
 * @param {Slate} slate
 * @returns {number}
 */
function height(slate) {
  return slate.cells.some((cell) => cell.label) ? 68 : 56;
}

/**
 * @param {Hung} hung
 * @param {number} index
 * @returns {number}
 */
function cellX({ slate, width, cellWidth }, index) {
  return width / 2 + cellWidth * (index - (slate.cells.length - 1) / 2) - (slate.cut ? 7 : 0);
}

/**
 * @param {Cell} cell
 * @returns {number} the height of what hangs under it
 */
function below(cell) {
  return cell.waiters.count > 0 ? 26 : COPY_HEIGHT * Math.min(MOST_COPIES, cell.copies?.length ?? 0);
}

/**
 * @param {Hung} hung
 * @param {import("./general.js").Actor | undefined} mover
 * @returns {Shape}
 */
function slateShape(hung, mover) {
  const { slate, width, left } = hung;
  const chalked = slate.cells.every(({ kind }) => kind === "variable");
  const box = { x: 0, y: 0, width, height: height(slate), rx: 8 };
  const tone = chalked ? "chalk" : "ink";
  return group(
    { key: slate.name, at: { x: left, y: TOP } },
    shape("path", { class: "scene-cord", d: `M14 0V-12M${width - 14} 0V-12` }),
    shape("rect", { class: chalked ? "scene-slate" : "scene-card scene-edge-wood", ...box }),
    fitted(slate.name, fonts.code, width - 14, { x: width / 2, y: 14, tone }),
    slate.cut && text("…", fonts.label, { x: width - 13, y: 38, tone }),
    slate.cells.map((cell, i) =>
      group({ ...cellIdentity(cell), at: { x: cellX(hung, i), y: 38 } }, cellShape(cell, hung, tone, mover)),
    ),
  );
}

/**
 * @param {Cell} cell
 * @param {Hung} hung
 * @param {string} tone
 * @param {import("./general.js").Actor | undefined} mover
 * @returns {import("./kit/shape.js").Maybe[]}
 */
function cellShape(cell, { slate, cellWidth }, tone, mover) {
  const under = height(slate) - 38;
  const queue = badges(cell.waiters, slate.cells.length > 1 ? 2 : 4);
  const ring = { class: "scene-touched", x: 2 - cellWidth / 2, y: -13, width: cellWidth - 4, height: 26, rx: 6 };
  return [
    mover?.deed?.cell === cell.name && coloured(mover.id, { key: "touched" }, shape("rect", ring)),
    cell.kind === "variable"
      ? text(cell.value, shrink(fonts.value, cell.value, cellWidth - 8), { key: `value ${cell.value}`, tone })
      : emblem(cell).shape,
    cell.label &&
      fitted(cell.label, reduced(fonts.code, 14), cellWidth - 2, {
        y: 20,
        tone: tone === "ink" ? "muted" : "chalk-faint",
      }),
    queue.width > 0 &&
      group(
        { key: "queue", at: { y: under + 14 } },
        card(queue.width + 26, 24, "plain"),
        piece("hall", "hourglass", { x: -queue.width / 2 }),
        placed(9, 0, queue.shape),
      ),
    ...copies(cell, under),
  ];
}

/**
 * The values of a variable that are not in memory: waiting in a store buffer, or stale.
 * @param {Cell} cell
 * @param {number} top
 * @returns {Shape[]}
 */
function copies(cell, top) {
  const all = cell.copies ?? [];
  return all.slice(0, MOST_COPIES).map(({ thread, kind, value, text: title }, i) => {
    const words = i === MOST_COPIES - 1 && all.length > MOST_COPIES ? `${value} …` : value;
    const width = measure(words, fonts.label) + 30;
    const at = { y: top + 12 + COPY_HEIGHT * i };
    return coloured(
      thread,
      { key: `${kind} ${thread} ${value} ${i}`, at, from: { y: kind === "stale" ? 0 : at.y + 40 }, "data-copy": kind },
      { ...shape("title", {}), text: title },
      card(width, 19, kind === "stale" ? "warning" : "thread scene-dashed"),
      badge(thread, 11 - width / 2, 0, 17),
      text(words, fonts.label, { x: 9, tone: kind === "stale" ? "warning" : "own" }),
    );
  });
}

/**
 * Says what the two kinds of copy are, while there are any.
 * @param {{buffered?: string, stale?: string}} labels
 * @returns {Shape}
 */
export function legend({ buffered, stale }) {
  const room = 300;
  /** @param {string} words */
  const middle = (words) => 22 + fit(words, fonts.label, room - 20).width / 2;
  return coloured(
    0,
    {},
    buffered &&
      group(
        { key: "buffered", at: { x: middle(buffered), y: 112 } },
        pill(buffered, { edge: "thread", tone: "muted", dashed: true, room }),
      ),
    stale &&
      group(
        { key: "stale", at: { x: middle(stale), y: 140 } },
        pill(stale, { edge: "warning", tone: "warning", room }),
      ),
  );
}

/**
 * A bracket round slates that share a cache line while different threads write them.
 * @param {Hung[]} row
 * @returns {Shape[]}
 */
function cacheLines(row) {
  const lines = new Map(row.flatMap(({ slate }) => (slate.line ? [[slate.line.id, slate.line.text]] : [])));
  return [...lines].map(([id, words]) => {
    const members = row.filter(({ slate }) => slate.line?.id === id);
    const left = members[0].left - 7;
    const width = Math.max(...members.map((hung) => hung.left + hung.width)) + 7 - left;
    const room = clamp(left - 12, 200, 360);
    const caption = fit(words, fonts.label, room - 20).width + 20;
    const depth = Math.max(...members.map(({ slate }) => height(slate))) + 14;
    return group(
      { key: `${id}`, "data-cache-line": id },
      shape("rect", { class: "scene-cache-line", x: left, y: TOP - 7, width, height: depth, rx: 12 }),
      placed(
        Math.max(caption / 2, left - caption / 2 - 6),
        TOP + 28,
        pill(words, { edge: "warning", tone: "warning", room }),
      ),
    );
  });
}
