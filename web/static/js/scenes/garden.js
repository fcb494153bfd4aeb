// The ornamental garden: each thread is a turnstile, and each addition to the counter is a visitor.

import { arrow } from "./kit/arrows.js";
import { callout, pill } from "./kit/labels.js";
import { identity } from "./kit/people.js";
import { backdrop, badge, coloured, group, piece, placed, shape, WIDTH } from "./kit/shape.js";
import { fit, fitted, fonts, measure, shrink, text } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {import("./kit/arrows.js").Point} Point */

/**
 * @typedef {object} GateFields
 * @property {number} admitted
 * @property {number} queue
 * @property {number[]} uncounted
 * @property {number} round
 * @property {import("./view.js").Board} [sign]
 * @property {{value: string, text: string, buffered?: boolean, lost?: boolean, atomic?: boolean}} [write]
 * @property {string} [note]
 * @property {"held" | "awaited"} [lock]
 */
/** @typedef {import("./view.js").Figure & GateFields} Gate */

/**
 * @typedef {object} Garden
 * @property {import("./view.js").Board} counted
 * @property {import("./view.js").Board} inside
 * @property {string} relation
 * @property {number} lost
 * @property {Gate[]} gates
 * @property {string} uncountedLabel
 * @property {string} [more]
 */

/** @typedef {{x: number, side: 1 | -1, queue: number, lawn: Point[]}} Site side is 1 where visitors come from the left */

const BOARD = { x: 485, y: 64 };
const COUNT = { x: 424, y: 77 };
const BASE = 293;
const SIGN = BASE - 100;
const HEDGE_GAPS = [289, 681];

/** Where the turnstiles stand, in the order that they are added. Those at a negative x are mirrored. */
const positions = [289, -681, 125, -845, 436, -534];

const westLawn = [184, 172, 168, 176, 172, 176].map((y, i) => ({ x: 214 - 38 * i, y }));
const looks = ["short-hair", "bob", "sun-hat", "curly", "bun", "cap", "ponytail"];

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function garden(view) {
  const scene = /** @type {Garden} */ (view.picture);
  const stands = scene.gates.map((gate, i) => ({ gate, site: siteOf(i, scene.gates.length) }));
  const culprit = stands.find(({ gate }) => gate.id === view.callout?.thread);
  const people = stands.flatMap(({ gate, site }) => visitors(gate, site));
  return group(
    {},
    backdrop(
      "garden",
      stands.map(({ site }) => !HEDGE_GAPS.includes(site.x) && gap(site)),
    ),
    board(scene),
    group(
      {},
      people.sort((a, b) => (a.at?.y ?? 0) - (b.at?.y ?? 0)),
    ),
    group(
      {},
      stands.map(({ gate, site }) => writeArrow(gate, site)),
    ),
    group(
      {},
      stands.map(({ gate, site }) => turnstile(gate, site)),
    ),
    group(
      {},
      stands.map(({ gate, site }) => uncountedLabel(gate, site, stands.length <= 2 && scene.uncountedLabel)),
    ),
    group(
      {},
      stands.map(({ gate, site }) => carriedNumber(gate, site)),
    ),
    scene.more && group({ key: "more", at: { x: 760, y: 22 } }, pill(scene.more)),
    stands.length > 4
      ? callout(view.callout, { x: 10, width: 320, top: 8 })
      : callout(view.callout, {
          x: 340,
          width: 290,
          bottom: 326,
          points: culprit && HEDGE_GAPS.includes(culprit.site.x) && (culprit.site.side > 0 ? "left" : "right"),
        }),
  );
}

/**
 * @param {number} index
 * @param {number} count
 * @returns {Site}
 */
function siteOf(index, count) {
  const x = Math.abs(positions[index]);
  const side = positions[index] > 0 ? 1 : -1;
  if (index < 2 && count < index + 3) {
    return { x, side, queue: 5, lawn: westLawn.map((spot) => ({ x: side > 0 ? spot.x : WIDTH - spot.x, y: spot.y })) };
  }
  // With more turnstiles, their signs hide most of the lawn, and visitors keep to the gaps between them.
  const lawn = [
    { x: x - side * 60, y: 166 },
    { x: x - side * 66, y: 200 },
    { x: x - side * 94, y: 176 },
  ];
  return { x, side, queue: 1, lawn: index < 4 ? lawn : lawn.slice(0, 1) };
}

/**
 * An opening in the hedge for a turnstile that the backdrop has none for.
 * @param {Site} site
 * @returns {Shape}
 */
function gap({ x, side }) {
  return shape("rect", { class: "scene-path", x: x - 27 * side - 34, y: 216, width: 68, height: 60, rx: 10 });
}

/**
 * @param {Garden} scene
 * @returns {Shape}
 */
function board({ counted, inside, relation, lost }) {
  const tone = lost > 0 ? "chalk-bad" : "chalk";
  const longest = counted.value.length > inside.value.length ? counted.value : inside.value;
  const numerals = shrink({ size: 42, weight: 750 }, longest, 80);
  return group(
    { "data-count": counted.value, "data-inside": inside.value, "data-lost": lost },
    piece("garden", "board", BOARD),
    fitted(counted.label, fonts.strong, 100, { x: COUNT.x + 4, y: 43, tone: "chalk" }),
    fitted(inside.label, fonts.strong, 104, { x: 542, y: 43, tone: "chalk" }),
    text(counted.value, numerals, { x: COUNT.x + 4, y: COUNT.y, tone }),
    text(relation, { size: 40, weight: 400 }, { x: BOARD.x, y: COUNT.y - 1, tone }),
    text(inside.value, numerals, { x: 542, y: COUNT.y, tone: "chalk" }),
  );
}

/**
 * @param {Gate} gate
 * @param {Site} site
 * @returns {Shape}
 */
function turnstile(gate, { x, side }) {
  return coloured(
    gate.id,
    { key: `${gate.id}`, at: { x, y: BASE }, ...identity(gate), "data-admitted": gate.admitted },
    placed(0, SIGN - BASE, piece("garden", "sign"), signFace(gate.sign)),
    group(
      { transform: `scale(${side} 1)` },
      piece("garden", "turnstile-body"),
      piece("garden", "turnstile-arms", { at: { x: -26, y: -39, turn: 120 * gate.admitted } }),
    ),
    shape("circle", { class: "scene-plate", cy: -27, r: 14 }),
    badge(gate.id, 0, -27, 22),
    gate.lock === "held" &&
      group(
        { key: "padlock", at: { x: side * 34, y: -46 } },
        shape("circle", { class: "scene-plate", r: 16 }),
        piece("hall", "padlock-closed"),
      ),
    gate.note &&
      group(
        { key: "note", at: { x: -side * 14, y: 21 }, "data-lock": gate.lock },
        pill(gate.note, {
          edge: gate.lock === "held" ? "thread" : "plain",
          tone: gate.stuck ? "bad" : "ink",
          room: 150,
        }),
      ),
  );
}

/**
 * @param {import("./view.js").Board | undefined} sign
 * @returns {Shape}
 */
function signFace(sign) {
  const face = shape("rect", {
    class: "scene-card scene-edge-thread scene-thick",
    x: -43,
    y: -21,
    width: 86,
    height: 42,
    rx: 10,
  });
  if (!sign) return group({}, face, text("–", fonts.title, { tone: "muted" }));
  const label = fit(sign.label, fonts.small, 44);
  const room = 70 - label.width;
  return group(
    { "data-read": sign.value },
    face,
    text(label.words, label.font, { x: -35, y: 1, anchor: "start", tone: "muted" }),
    text(sign.value, shrink({ size: 28, weight: 750 }, sign.value, room), { x: 38 - room / 2, tone: "own" }),
  );
}

/**
 * The visitors of one turnstile. Each has one key from the queue to the lawn, so it walks in, and out again on Back.
 * @param {Gate} gate
 * @param {Site} site
 * @returns {Shape[]}
 */
function visitors(gate, site) {
  const first = Math.max(0, gate.admitted - site.lawn.length);
  const end = gate.admitted + Math.min(gate.queue, site.queue);
  return Array.from({ length: end - first }, (_, i) => visitor(gate, site, first + i));
}

/**
 * @param {Gate} gate
 * @param {Site} site
 * @param {number} number how many came through this turnstile before
 * @returns {Shape}
 */
function visitor(gate, { x, side, queue, lawn }, number) {
  const behind = number - gate.admitted;
  const zone = behind < 0 ? "inside" : "queue";
  const head = queue > 2 ? 108 : 84;
  const queuing = { x: x - side * (head + 40 * behind), y: 319 + (number % 2) * 3, scale: 1.12 };
  const uncounted = gate.uncounted.includes(number);
  const look = `visitor-${looks[(number * 3 + gate.id * 2) % looks.length]}`;
  const facing = behind < 0 && number % 3 !== 1 ? -side : side;
  return coloured(
    gate.id,
    {
      key: `${gate.id} ${number}`,
      at: behind < 0 ? { ...lawn[number % lawn.length], scale: 0.94 } : queuing,
      zone,
      via: { x: x - side * 42, y: 268, scale: 1.05 },
      "data-visitor": uncounted ? "uncounted" : zone,
    },
    uncounted && piece("garden", "uncounted-ring", { key: "ring" }),
    group(
      { class: "scene-body", transform: `scale(${facing} 1)` },
      piece("garden", look, { class: "scene-still" }),
      piece("garden", `${look}-walking`, { class: "scene-stride" }),
      shape("rect", { class: "scene-button", x: -2.5, y: -30, width: 7, height: 7, rx: gate.id % 2 ? 3.5 : 1 }),
    ),
  );
}

/**
 * Names the latest uncounted visitor that is still on the lawn.
 * @param {Gate} gate
 * @param {Site} site
 * @param {string | false} label
 * @returns {Shape | false}
 */
function uncountedLabel(gate, { lawn }, label) {
  const latest = Math.max(-1, ...gate.uncounted);
  if (!label || latest < 0 || latest < gate.admitted - lawn.length) return false;
  const { x, y } = lawn[latest % lawn.length];
  const margin = measure(label, fonts.label) / 2 + 12;
  const at = { x: Math.max(margin, Math.min(WIDTH - margin, x)), y: y - 76 };
  return group({ key: `${gate.id} ${latest}`, at }, pill(label, { edge: "bad", tone: "bad", points: true }));
}

/**
 * The way from a turnstile's sign to the board.
 * @param {Site} site
 * @returns {{start: Point, bend: Point, end: Point, middle: Point}}
 */
function route({ x, side }) {
  const start = { x: x + side * 14, y: SIGN - 22 };
  if (Math.abs(x - BOARD.x) < 120) {
    const end = { x: start.x, y: 110 };
    return { start, bend: { x: start.x, y: 140 }, end, middle: { x: x - side * 8, y: 146 } };
  }
  const far = Math.abs(x - BOARD.x) > 250;
  const end = { x: BOARD.x - side * 119, y: far ? 48 : 68 };
  const bend = { x: start.x + side * 4, y: end.y + 12 };
  return { start, bend, end, middle: { x: start.x + side * (far ? 22 : 8), y: 132 } };
}

/**
 * @param {Gate} gate
 * @param {Site} site
 * @returns {Shape | undefined}
 */
function writeArrow({ id, write }, site) {
  if (!write) return undefined;
  const { start, bend, end, middle } = route(site);
  const edge = write.lost ? "bad" : "thread";
  return coloured(
    id,
    { key: `${id}`, "data-write": write.buffered ? "buffered" : "written" },
    arrow(start, bend, end, { tone: edge, dashed: write.buffered }),
    placed(middle.x, middle.y, pill(write.text, { edge, tone: write.lost ? "bad" : "own", dashed: write.buffered })),
  );
}

/**
 * The number on its way between the board and a turnstile. It shows only while it moves.
 * @param {Gate} gate
 * @param {Site} site
 * @returns {Shape | undefined}
 */
function carriedNumber({ id, round, sign, write }, site) {
  if (!sign) return undefined;
  const onSign = { x: site.x + 14, y: SIGN };
  const written = write?.buffered ? route(site).middle : COUNT;
  return coloured(
    id,
    { key: `${id} ${round}`, at: write ? written : onSign, from: write?.atomic ? onSign : COUNT },
    group(
      { class: "scene-carried" },
      pill(write?.value ?? sign.value, { edge: "thread", tone: "own", font: fonts.value }),
    ),
  );
}
