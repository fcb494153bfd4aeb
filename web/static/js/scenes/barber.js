// The sleeping barber's shop.

import { hangingBoard } from "./kit/board.js";
import { badges, callout, card, hang, tag, tail } from "./kit/labels.js";
import { edgeOf, identity, PERSON_HEIGHT, person, standingPose } from "./kit/people.js";
import { backdrop, coloured, group, piece, placed, spread } from "./kit/shape.js";
import { syncStrip } from "./kit/sync.js";
import { fonts, measure, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {import("./view.js").Figure} Figure */
/** @typedef {"door" | "waiting" | "chair" | "leaving" | "turned-away"} Spot */
/** @typedef {Figure & {spot: Spot, seat: number, lines: import("./view.js").Line[]}} Customer */

/**
 * @typedef {object} Shop
 * @property {Figure & {pose: "idle" | "asleep" | "cutting", label: string}} barber
 * @property {Customer[]} customers
 * @property {number} chairs
 * @property {import("./view.js").Board} board
 * @property {import("./view.js").Crowd} street
 * @property {string} streetLabel
 * @property {import("./view.js").Cell[]} sync
 */

/** @typedef {{x: number, y: number, scale: number, pose: string, labelY: number, room: number}} Stance */

const CHAIR = { x: 222, y: 306 };
const DOOR = { x: 844, y: 282 };
const STREET = { x: 868, y: 272, scale: 0.8 };
const pastimes = ["customer-seated-reading", "customer-seated-drinking", "customer-seated"];

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function barber(view) {
  const shop = /** @type {Shop} */ (view.picture);
  const present = shop.customers.map((customer) => ({ customer, stance: stanceOf(customer, shop.chairs) }));
  const doorInUse = shop.customers.some(({ spot }) => spot !== "waiting" && spot !== "chair");
  return group(
    {},
    backdrop("shop", piece("shop", doorInUse ? "door-open" : "door-closed", DOOR)),
    hangingBoard(shop.board, 584, 68),
    group(
      {},
      Array.from({ length: shop.chairs }, (_, i) =>
        piece("shop", "waiting-chair", { at: waitingChair(i, shop.chairs) }),
      ),
    ),
    piece("shop", "barber-chair", CHAIR),
    group(
      {},
      present.map(({ customer, stance: { pose, x, y, scale } }) =>
        person(customer, { pose, at: { x, y, scale }, from: STREET, "data-spot": customer.spot }),
      ),
    ),
    theBarber(shop.barber),
    group(
      {},
      present.map(({ customer, stance }) => customerLabel(customer, stance)),
    ),
    shop.street.count > 0 && street(shop),
    syncStrip(shop.sync),
    callout(view.callout, { x: 12, top: 8, width: 400 }),
  );
}

/**
 * @param {number} index
 * @param {number} count
 * @returns {{x: number, y: number, scale: number}}
 */
function waitingChair(index, count) {
  if (count <= 3) return { x: 486 + 106 * index, y: 304, scale: 1 };
  return { x: spread(396, 772, index, count), y: 304, scale: Math.max(0.42, Math.min(1, 3.7 / count)) };
}

/**
 * @param {Customer} customer
 * @param {number} chairs
 * @returns {Stance}
 */
function stanceOf(customer, chairs) {
  const { spot, seat } = customer;
  if (spot === "waiting") {
    const chair = waitingChair(seat, chairs);
    const labelY = 304 - 156 * chair.scale - 16;
    return { ...chair, pose: pastimes[customer.id % pastimes.length], labelY, room: chairs > 3 ? 0 : 112 };
  }
  if (spot === "chair") {
    return {
      x: CHAIR.x - 30 * seat,
      y: CHAIR.y,
      scale: 1,
      pose: "customer-in-cape",
      labelY: 101 - 30 * seat,
      room: 130,
    };
  }
  if (spot === "door") {
    const x = 790 + 30 * seat;
    return { x, y: 312, scale: 1, pose: standingPose(customer), labelY: 312 - PERSON_HEIGHT - 18, room: 0 };
  }
  const pose = spot === "leaving" ? "customer-leaving" : "customer-leaving-unserved";
  return { x: 850 + 22 * seat, y: 300, scale: 1, pose, labelY: seat === 0 ? 44 : 112, room: seat === 0 ? 190 : 0 };
}

/**
 * @param {Customer} customer
 * @param {Stance} stance
 * @returns {Shape}
 */
function customerLabel(customer, { x, labelY, room }) {
  const leaves = customer.spot === "leaving" || customer.spot === "turned-away";
  const label = tag(customer.id, customer.lines, room, leaves ? "thread" : edgeOf(customer));
  if (leaves && room > 0) {
    const point = tail("thread", 0, 6 + 7.5 * customer.lines.length);
    label.shape = coloured(customer.id, {}, label.shape, point);
  }
  return hang(label, `${customer.id}`, x - (customer.spot === "chair" ? 18 : leaves && room > 0 ? 24 : 3), labelY);
}

/**
 * @param {Shop["barber"]} figure
 * @returns {Shape}
 */
function theBarber(figure) {
  const { pose } = figure;
  const label = tag(figure.id, [{ text: figure.label, tone: figure.stuck ? "bad" : "ink" }], 170, edgeOf(figure));
  const snipping = figure.state !== "stopped" && !figure.stuck;
  return coloured(
    figure.id,
    { ...identity(figure), "data-barber": pose },
    group({ at: pose === "asleep" ? CHAIR : { x: 312, y: 308 } }, piece("shop", `barber-${pose}`)),
    pose === "cutting" &&
      group(
        { key: "scissors" },
        piece("shop", "hair-clippings", CHAIR),
        piece("shop", "scissors-open", { x: 255, y: 140, class: snipping && "scene-snip" }),
        snipping && piece("shop", "scissors-closed", { x: 255, y: 140, class: "scene-snip scene-snip-shut" }),
      ),
    hang(label, "label", pose === "asleep" ? 240 : 274 + label.width / 2, pose === "asleep" ? 98 : 107),
  );
}

/**
 * The customers who have yet to come in.
 * @param {Shop} shop
 * @returns {Shape}
 */
function street({ street: crowd, streetLabel }) {
  const row = badges(crowd, 5);
  const width = measure(streetLabel, fonts.small) + row.width + 24;
  return group(
    { key: "street", transform: `translate(${962 - width} 320)`, "data-street": crowd.count },
    card(width, 22, "plain", { x: 0 }),
    text(streetLabel, fonts.small, { x: 10, anchor: "start", tone: "muted" }),
    placed(width - 8 - row.width / 2, 0, row.shape),
  );
}
