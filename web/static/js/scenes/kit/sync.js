// Locks, semaphores and conditions: what each looks like, and a strip of them for the foot of a scene.

import { badges, card } from "./labels.js";
import { badge, coloured, group, HEIGHT, piece, placed, WIDTH } from "./shape.js";
import { fit, fonts, measure, reduced, text } from "./text.js";

/** @typedef {import("./shape.js").Shape} Shape */
/** @typedef {import("../view.js").Cell} Cell */

const MOST_TOKENS = 3;

/**
 * A padlock with its holder, a semaphore's tokens, or a bell, centred on the origin.
 * @param {Cell} cell
 * @returns {{shape: Shape, width: number}}
 */
export function emblem(cell) {
  const [holder] = cell.holders.threads;
  if (cell.kind === "semaphore") return tokens(Number(cell.value), holder);
  if (cell.kind !== "lock") return { shape: group({}, piece("hall", "bell")), width: 22 };
  if (holder === undefined) {
    return { shape: group({ class: "scene-free" }, piece("hall", "padlock-open", { x: -3 })), width: 30 };
  }
  const padlock = piece("hall", "padlock-closed", { x: -11 });
  return { shape: coloured(holder, {}, padlock, badge(holder, 12, 3, 19)), width: 44 };
}

/**
 * @param {number} value
 * @param {number | undefined} holder of a semaphore that is used as a lock
 * @returns {{shape: Shape, width: number}}
 */
function tokens(value, holder) {
  const coins = value > MOST_TOKENS ? 1 : value;
  const number = measure(String(value), fonts.strong) + 4;
  const width = number + 5 + 11 * Math.max(coins, 1);
  const first = number + 8 - width / 2;
  const drawn = group(
    {},
    text(String(value), fonts.strong, { x: -width / 2, anchor: "start" }),
    holder === undefined ? piece("hall", "token-missing", { x: first }) : badge(holder, first + 1, 0, 20),
    Array.from({ length: coins }, (_, i) =>
      piece("hall", "token", { key: `${i}`, at: { x: first + 11 * i }, from: { x: first + 11 * i, y: -26 } }),
    ),
  );
  return { shape: drawn, width };
}

/**
 * The attributes by which a browser test reads a variable, lock, semaphore or condition.
 * @param {Cell} cell
 * @returns {import("./shape.js").Props}
 */
export function cellIdentity(cell) {
  return {
    key: cell.name,
    "data-cell": cell.name,
    "data-value": cell.value,
    "data-holders": cell.holders.threads.join(" "),
    "data-waiters": cell.waiters.threads.join(" "),
  };
}

/**
 * As many of the cells as fit along the foot of the picture, each with its queue.
 * @param {Cell[]} cells
 * @returns {Shape}
 */
export function syncStrip(cells) {
  /** @type {Shape[]} */
  const chips = [];
  const needed = cells.reduce((sum, cell) => sum + chip(cell, fonts.code).width + 6, 8);
  const font = needed > WIDTH - 8 ? reduced(fonts.code) : fonts.code;
  let left = 8;
  for (const cell of cells) {
    const { shape, width } = chip(cell, font);
    if (left + width > WIDTH - 8) break;
    chips.push(group({ ...cellIdentity(cell), at: { x: left, y: HEIGHT - 14 } }, shape));
    left += width + 6;
  }
  return group({}, chips);
}

/**
 * @param {Cell} cell
 * @param {import("./text.js").Font} font
 * @returns {{shape: Shape, width: number}}
 */
function chip(cell, font) {
  const name = fit(cell.name, font, 110);
  const sign = emblem(cell);
  const queue = badges(cell.waiters, 4);
  const signAt = name.width + 15;
  const queueAt = signAt + sign.width * 0.85 + (queue.width ? 18 : 0);
  const width = queueAt + queue.width + 8;
  const shape = group(
    {},
    card(width, 22, "plain", { x: 0 }),
    text(name.words, name.font, { x: 9, anchor: "start" }),
    group({ transform: `translate(${signAt + sign.width * 0.425} 0) scale(0.8)` }, sign.shape),
    placed(queueAt + queue.width / 2, 0, queue.shape),
    queue.width > 0 && text("←", fonts.label, { x: queueAt - 9, tone: "muted" }),
  );
  return { shape, width };
}
