// The dining philosophers, from above: each thread has a seat, and each lock of the ring is a fork.

import { CYCLE_WIDTH, callout, cycleCard, tag } from "./kit/labels.js";
import { identity } from "./kit/people.js";
import { backdrop, clamp, coloured, group, piece, placed, shape, WIDTH } from "./kit/shape.js";
import { syncStrip } from "./kit/sync.js";
import { fonts, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {"resting" | "reaching" | "holding"} Hand */

/**
 * @typedef {object} SeatFields
 * @property {"thinking" | "hungry" | "eating" | "stuck" | "gone"} mood
 * @property {Hand} left
 * @property {Hand} right
 * @property {"left" | "right"} [waitsOn]
 * @property {import("./view.js").Line[]} lines
 */
/** @typedef {import("./view.js").Figure & SeatFields} Seat */
/** @typedef {{seats: Seat[], forks: string[], others: import("./view.js").Cell[]}} Table fork i is on the left of seat i */

const CENTRE = { x: 485, y: 167 };
const RIM = 102;
const ARROW_RADIUS = 139;
const GRIP = 24;

/** @type {Record<string, string>[]} */
const looks = [
  { "--skin": "#F3CBA8", "--hair": "#D9D5CE", "--bald": "1", "--beard": "1" },
  { "--skin": "#A9724B", "--hair": "#1F1B1C", "--curly": "1" },
  { "--skin": "#F3CBA8", "--hair": "#7A4524" },
  { "--skin": "#E8B48C", "--hair": "#3A2A22", "--bun": "1" },
  { "--skin": "#8D5B3C", "--hair": "#B9B4AC", "--laurel": "1" },
  { "--skin": "#C98F62", "--hair": "#3A2A22", "--beard": "1" },
  { "--skin": "#E8B48C", "--hair": "#C9954A", "--curly": "1" },
];

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function philosophers(view) {
  const table = /** @type {Table} */ (view.picture);
  const { seats } = table;
  const n = seats.length;
  /** @param {(seat: Seat, index: number) => import("./kit/shape.js").Part} draw */
  const around = (draw) =>
    group(
      {},
      seats.map((seat, i) =>
        coloured(seat.id, { style: looks[i % looks.length], transform: seatTransform(i, n) }, draw(seat, i)),
      ),
    );
  const labels = seats.map((seat, i) => label(seat, i, n));
  const clear = Math.min(...labels.filter(({ y }) => y < 220).map(({ left }) => left));
  return group(
    {},
    backdrop("table"),
    placed(
      CENTRE.x,
      CENTRE.y,
      around(() => piece("table", "chair")),
      piece("table", "table"),
      around((seat) => piece("table", seat.mood === "gone" ? "plate-empty" : "plate")),
      group(
        {},
        table.forks.map((name, i) => fork(name, i, seats)),
      ),
      around((seat) => seat.mood !== "gone" && [arm(seat.left, 1), arm(seat.right, -1)]),
      around(diner),
      group(
        {},
        seats.map((seat, i) => waitArrow(seat, i, n, view.cycle?.threads.includes(seat.id) ?? false)),
      ),
    ),
    group(
      {},
      labels.map((each) => each.shape),
    ),
    syncStrip(table.others),
    callout(view.callout, { x: 12, top: 12, width: clamp(clear - 20, 150, 200), tallest: 200 }),
    cycleCard(view.cycle, WIDTH - CYCLE_WIDTH - 8, 322),
  );
}

/**
 * @param {number} index
 * @param {number} n
 * @returns {number} degrees clockwise from six o'clock
 */
function seatAngle(index, n) {
  return 180 - (360 * index) / n;
}

/**
 * @param {number} n
 * @returns {number} how much a seat shrinks to fit
 */
function seatScale(n) {
  return Math.min(1, 7 / n);
}

/**
 * @param {number} n
 * @returns {string}
 */
function fitToRim(n) {
  return `translate(0 ${RIM * (1 - seatScale(n))}) scale(${seatScale(n)})`;
}

/**
 * @param {number} index
 * @param {number} n
 * @returns {string}
 */
function seatTransform(index, n) {
  return `rotate(${seatAngle(index, n)}) ${fitToRim(n)}`;
}

/**
 * @param {number} angle
 * @param {number} radius
 * @returns {{x: number, y: number}} from the table's centre
 */
function polar(angle, radius) {
  const radians = (angle * Math.PI) / 180;
  return { x: -radius * Math.sin(radians), y: radius * Math.cos(radians) };
}

/**
 * @param {Seat} seat
 * @returns {Shape}
 */
function diner(seat) {
  return group(
    { ...identity(seat), "data-mood": seat.mood, class: seat.state === "stopped" && "scene-over" },
    seat.mood !== "gone" && piece("table", `philosopher-${seat.mood}`, { key: "diner" }),
  );
}

/**
 * @param {Hand} hand
 * @param {1 | -1} side 1 for the left arm
 * @returns {Shape}
 */
function arm(hand, side) {
  const drawnBack = hand === "resting" ? undefined : { x: 8, y: 12 };
  return group(
    { transform: `scale(${side} 1)` },
    piece("table", `arm-${hand}`, { key: hand, at: {}, from: drawnBack }),
  );
}

/**
 * @param {string} name
 * @param {number} index
 * @param {Seat[]} seats
 * @returns {Shape}
 */
function fork(name, index, seats) {
  const n = seats.length;
  const [next, previous] = [seats[index], seats[(index + n - 1) % n]];
  const holder = (next.left === "holding" && next) || (previous.right === "holding" && previous) || undefined;
  const towards = holder === undefined ? 0 : holder === next ? -1 : 1;
  const turn = seatAngle(index, n) + (180 / n) * (1 + towards);
  const grip = -towards * GRIP;
  const number = group(
    { at: { y: n > 7 ? 30 : 36, turn: -turn - grip, scale: 1 / seatScale(n) } },
    shape("circle", { class: "scene-fork-number", r: 9 }),
    text(name, { ...fonts.label, weight: 700 }, { tone: "chalk" }),
  );
  return coloured(
    holder?.id ?? 0,
    { at: { turn }, "data-fork": name, "data-holder": holder?.id },
    group(
      { transform: fitToRim(n) },
      group({ at: { turn: grip } }, piece("table", holder ? "fork-held" : "fork"), number),
    ),
  );
}

/**
 * An arc from a philosopher to the neighbour who holds the fork that they wait for.
 * @param {Seat} seat
 * @param {number} index
 * @param {number} n
 * @param {boolean} inCycle
 * @returns {Shape | undefined}
 */
function waitArrow(seat, index, n, inCycle) {
  if (!seat.waitsOn) return undefined;
  const clearance = n > 7 ? 48 / n : Math.min(19, 105 / n);
  const radius = n > 7 ? RIM + 52 * seatScale(n) + 6 : ARROW_RADIUS;
  const reach = -(360 / n - clearance - 3);
  const [start, end] = [polar(-clearance, radius), polar(reach, radius)];
  return group(
    {
      key: `${index} ${seat.waitsOn}`,
      class: `scene-arrow scene-arrow-${inCycle ? "deadlock" : "wait"}`,
      transform: `rotate(${seatAngle(index, n)}) scale(${seat.waitsOn === "right" ? 1 : -1} 1)`,
      "data-wait": inCycle ? "deadlock" : "waiting",
    },
    shape("path", {
      class: "scene-arrow-line scene-thick",
      d: `M${start.x} ${start.y}A${radius} ${radius} 0 0 0 ${end.x} ${end.y}`,
    }),
    piece("table", "wait-arrowhead", { transform: `rotate(${reach}) translate(0 ${radius - ARROW_RADIUS})` }),
  );
}

/**
 * A philosopher's card, beside the table and as near to the seat as it can be.
 * @param {Seat} seat
 * @param {number} index
 * @param {number} n
 * @returns {{shape: Shape, left: number, y: number}}
 */
function label(seat, index, n) {
  const side = index === 0 || index > n / 2 ? 1 : -1;
  const fromTop = Math.min(index, n - index) / (n / 2);
  const y = n > 6 ? 26 + 274 * fromTop : clamp(CENTRE.y - 158 * Math.cos(fromTop * Math.PI), 27, 288);
  const nearest = Math.max(0, Math.abs(y - CENTRE.y) - 21);
  const edge = CENTRE.x + side * Math.max(84, Math.sqrt(Math.max(0, 160 ** 2 - nearest ** 2)));
  const card = tag(seat.id, seat.lines, 156, "thread");
  const chair = polar(seatAngle(index, n) + (fromTop % 1 === 0 ? 9 * seatScale(n) : 0), RIM + 50 * seatScale(n));
  const x = edge + (side * card.width) / 2;
  const drawn = coloured(
    seat.id,
    {},
    shape("path", { class: "scene-leader", d: `M${CENTRE.x + chair.x} ${CENTRE.y + chair.y}L${edge} ${y}` }),
    placed(x, y, card.shape),
  );
  return { shape: drawn, left: x - card.width / 2, y };
}
