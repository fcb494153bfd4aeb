// The bounded buffer as a bakery: producers bake, the array is a row of trays, and consumers carry loaves away.

import { hangingBoard } from "./kit/board.js";
import { callout, hang, pill, tag } from "./kit/labels.js";
import { edgeOf, nameAndStatus, PERSON_HEIGHT, person, standingPose, stateMark } from "./kit/people.js";
import { backdrop, coloured, group, piece, placed, shape, spread } from "./kit/shape.js";
import { syncStrip } from "./kit/sync.js";
import { fonts, shrink, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {{serial: number, maker: number, value: string, buffered?: boolean}} Loaf */
/** @typedef {import("./view.js").Figure & {carries?: Loaf}} Worker */
/** @typedef {{label: string, loaf?: Loaf, coming?: Loaf, bad?: boolean}} Slot */

/**
 * @typedef {object} Bakery
 * @property {Slot[]} slots
 * @property {Worker[]} producers
 * @property {Worker[]} consumers
 * @property {import("./view.js").Board} board
 * @property {string} [more]
 * @property {import("./view.js").Cell[]} sync
 */

/** @typedef {{worker: Worker, bakes: boolean, x: number, scale: number, labelY: number, room: number}} Stance */

const FLOOR = 298;
const ROW = 6;
const SHELF = 142;

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function buffer(view) {
  const bakery = /** @type {Bakery} */ (view.picture);
  const { slots } = bakery;
  const stances = [...line(bakery.producers, true), ...line(bakery.consumers, false)];
  return group(
    {},
    backdrop(
      "bakery",
      slots.length > ROW && shape("rect", { class: "scene-shelf", x: 308, y: SHELF, width: 354, height: 7, rx: 3 }),
    ),
    hangingBoard(bakery.board, 485, 52),
    group(
      {},
      slots.map((slot, i) => tray(slot, slotPlace(i, slots.length))),
    ),
    group({}, stances.map(worker)),
    group({}, loaves(slots, stances)),
    group(
      {},
      stances.map(({ worker: figure, x, scale }) => stateMark(figure, x + 30, FLOOR - 158 * scale)),
    ),
    group(
      {},
      stances.map(({ worker: figure, x, labelY, room }) =>
        hang(tag(figure.id, nameAndStatus(figure), room, edgeOf(figure)), `${figure.id}`, x, labelY),
      ),
    ),
    bakery.more && placed(485, 260, pill(bakery.more)),
    syncStrip(bakery.sync),
    callout(view.callout, { x: 318, width: 334, bottom: 311 }),
  );
}

/**
 * @param {Worker[]} workers
 * @param {boolean} bakes
 * @returns {Stance[]}
 */
function line(workers, bakes) {
  const count = workers.length;
  const scale = count > 3 ? 0.7 : 0.9;
  const [near, far] = bakes ? [306, count > 2 ? 10 : 96] : [676, count > 2 ? 960 : 900];
  const top = FLOOR - scale * (PERSON_HEIGHT + (bakes ? 34 : 0));
  return workers.map((each, i) => ({
    worker: each,
    bakes,
    scale,
    x: spread(near, far, i, count),
    labelY: count > 3 ? top - 18 : top - 26 - (i % 2) * 46,
    room: count > 3 ? 0 : 180,
  }));
}

/**
 * @param {Stance} stance
 * @returns {Shape}
 */
function worker({ worker: figure, bakes, x, scale }) {
  return person(
    figure,
    {
      pose: standingPose(figure),
      facesRight: bakes,
      at: { x, y: FLOOR, scale },
      "data-role": bakes ? "producer" : "consumer",
    },
    bakes && piece("bakery", "baker-whites"),
  );
}

/**
 * @param {number} index
 * @param {number} count
 * @returns {{x: number, y: number}} the foot of a tray
 */
function slotPlace(index, count) {
  const columns = count > ROW ? Math.ceil(count / 2) : count;
  const half = Math.min(174, 40 * columns);
  return {
    x: spread(485 - half, 485 + half, index % columns, columns),
    y: index < columns && count > ROW ? SHELF : 200,
  };
}

/**
 * @param {Slot} slot
 * @param {{x: number, y: number}} place
 * @returns {Shape}
 */
function tray({ label, loaf, bad }, { x, y }) {
  const font = shrink(fonts.code, label, 50);
  return group(
    {
      transform: `translate(${x} ${y})`,
      "data-slot": label,
      "data-full": loaf !== undefined,
      "data-value": loaf?.value,
    },
    bad &&
      shape("rect", { class: "scene-card scene-edge-bad scene-dashed", x: -28, y: -44, width: 56, height: 46, rx: 8 }),
    piece("bakery", "tray"),
    y === SHELF ? text(label, font, { y: 14 }) : text(label, font, { y: 23, tone: "chalk" }),
  );
}

/**
 * Every loaf in sight. Each has one key from its baker to its consumer's hands, so it travels.
 * @param {Slot[]} slots
 * @param {Stance[]} stances
 * @returns {import("./kit/shape.js").Maybe[]}
 */
function loaves(slots, stances) {
  /** @param {Stance} stance */
  const hands = ({ x, bakes, scale }) => ({ x: x + (bakes ? 22 : -22), y: FLOOR - 62 * scale, scale: 0.9 });
  const onTrays = slots.flatMap(({ loaf: onTray, coming }, i) => {
    const { x, y } = slotPlace(i, slots.length);
    return [onTray, coming].map((each) => {
      const baker = stances.find((stance) => stance.worker.id === each?.maker);
      return each && loaf(each, { x, y: y - (each.buffered ? 24 : 10) }, baker && hands(baker));
    });
  });
  return [...onTrays, ...stances.map((stance) => stance.worker.carries && loaf(stance.worker.carries, hands(stance)))];
}

/**
 * @param {Loaf} item
 * @param {import("./kit/shape.js").Place} at
 * @param {import("./kit/shape.js").Place} [from]
 * @returns {Shape}
 */
function loaf({ serial, maker, value, buffered }, at, from) {
  return coloured(
    maker,
    { key: `${serial}`, at, from },
    piece("bakery", buffered ? "loaf-buffered" : "loaf"),
    value && shape("rect", { class: "scene-plate", x: -15, y: -20, width: 30, height: 16, rx: 8 }),
    value && text(value, shrink({ ...fonts.code, weight: 700 }, value, 28), { y: -12, tone: "on-art" }),
  );
}
