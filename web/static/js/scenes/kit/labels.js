// The cards that scenes write on: pills, tags, callouts and the wait-for cycle.

import { badge, clamp, coloured, group, piece, placed, shape, WIDTH } from "./shape.js";
import { fit, fitted, fonts, measure, reduced, text, wrap } from "./text.js";

/** @typedef {import("./shape.js").Shape} Shape */
/** @typedef {import("../view.js").Line} Line */

/**
 * A card, centred on the origin unless `props` says otherwise.
 * @param {number} width
 * @param {number} height
 * @param {string} edge "plain", "thread" or "bad", and any further classes
 * @param {import("./shape.js").Props} [props]
 * @returns {Shape}
 */
export function card(width, height, edge, props = {}) {
  const box = { x: -width / 2, y: -height / 2, width, height, rx: height > 30 ? 10 : height / 2 };
  return shape("rect", { class: `scene-card scene-edge-${edge}`, ...box, ...props });
}

/**
 * The point of a speech bubble, pointing down from the origin.
 * @param {string} edge
 * @param {number} x
 * @param {number} y
 * @param {number} [turn]
 * @returns {Shape}
 */
export function tail(edge, x, y, turn = 0) {
  const transform = `translate(${x} ${y}) rotate(${turn})`;
  return shape("path", { class: `scene-tail scene-edge-${edge}`, d: "M-7 0H7L0 8Z", transform });
}

/**
 * A few words in a rounded outline, centred on the origin.
 * @param {string} words
 * @param {{edge?: string, tone?: string, dashed?: boolean, room?: number, points?: boolean, wraps?: boolean,
 *   font?: import("./text.js").Font}} [style] one that wraps takes a second line, above, sooner than smaller type
 * @returns {Shape}
 */
export function pill(words, style = {}) {
  const { edge = "plain", tone = "ink", dashed, room = 220, points, wraps, font = fonts.label } = style;
  const broken = wraps ? wrap(words, font, room - 20) : [];
  const isWhole = broken.length === 2 && broken.join(" ") === words;
  const lines = (isWhole ? broken : [words]).map((line) => fit(line, font, room - 20));
  const rise = (font.size + 1) * (lines.length - 1);
  const width = Math.max(...lines.map((line) => line.width)) + 20;
  return group(
    {},
    card(width, 24 + rise, dashed ? `${edge} scene-dashed` : edge, { y: -12 - rise }),
    points && tail(edge, 0, 12),
    lines.map((line, i) => text(line.words, line.font, { tone, y: rise * (i - 1) })),
  );
}

/**
 * A thread's badge with a line or two about it, centred on the origin. With too little room it is the badge alone.
 * @param {number} thread
 * @param {Line[]} lines
 * @param {number} room the most width that it may take
 * @param {string} [edge]
 * @returns {{shape: Shape, width: number}}
 */
export function tag(thread, lines, room, edge = "plain") {
  const shown = room < 104 ? [] : lines.filter((line) => line.text);
  if (shown.length === 0)
    return { shape: coloured(thread, {}, card(28, 28, edge), badge(thread, 0, 0, 22)), width: 28 };
  const rows = shown.map((line) => {
    const font = line.tone === "muted" ? fonts.small : fonts.label;
    return { ...fit(line.text, font, room - 41), tone: line.tone ?? "ink" };
  });
  const width = 41 + Math.max(...rows.map((row) => row.width));
  const pitch = Math.max(15, ...rows.map(({ font }) => font.size));
  const left = -width / 2;
  const drawn = coloured(
    thread,
    {},
    card(width, 12 + 15 * rows.length, edge),
    badge(thread, left + 16, 0, 22),
    rows.map(({ words, font, tone }, i) =>
      text(words, font, { x: left + 31, y: pitch * (i - (rows.length - 1) / 2), anchor: "start", tone }),
    ),
  );
  return { shape: drawn, width };
}

/**
 * A tag that is kept inside the picture.
 * @param {{shape: Shape, width: number}} label
 * @param {string} key
 * @param {number} x
 * @param {number} y
 * @returns {Shape}
 */
export function hang(label, key, x, y) {
  const margin = label.width / 2 + 4;
  return group({ key, at: { x: clamp(x, margin, WIDTH - margin), y } }, label.shape);
}

/**
 * What went wrong, in a red card. Give either its top or its bottom.
 * @param {import("../view.js").Callout | undefined} said
 * @param {{x: number, width: number, top?: number, bottom?: number, tallest?: number, points?: "left" | "right" | false}} box
 * @returns {Shape | undefined}
 */
export function callout(said, { x, width, top, bottom = 0, tallest = 124, points }) {
  if (!said) return undefined;
  const { titleFont, font, titles, lines, pitch, head, height } = layOut(said, width, tallest, fonts.body.size);
  const note = said.note ?? "";
  const noteFits = measure(said.title, titleFont) + measure(note, fonts.small) < width - 62;
  return group(
    { key: `callout ${said.kind}`, "data-callout": said.kind, transform: `translate(${x} ${top ?? bottom - height})` },
    card(width, height, "bad", { x: 0, y: 0 }),
    points && (points === "left" ? tail("bad", 0, 20, 90) : tail("bad", width, 20, -90)),
    shape("circle", { class: "scene-bad", cx: 23, cy: 21, r: 10 }),
    piece("icons", "icon-alert", { class: "scene-on-bad", x: 15, y: 13, width: 16, height: 16 }),
    titles.map((line, i) => text(line, titleFont, { x: 40, y: 21 + 18 * i, anchor: "start", tone: "bad" })),
    noteFits && text(note, fonts.small, { x: width - 13, y: 21, anchor: "end", tone: "muted" }),
    lines.map((line, i) => text(line, font, { x: 13, y: head + 6 + pitch * i, anchor: "start" })),
  );
}

/**
 * Wraps a callout in the largest type that keeps it short enough.
 * @param {import("../view.js").Callout} said
 * @param {number} width
 * @param {number} tallest
 * @param {number} size the largest to try
 */
function layOut(said, width, tallest, size) {
  for (let tried = size; ; tried--) {
    const [titleFont, font] = [reduced(fonts.title, tried), reduced(fonts.body, tried)];
    const titles = wrap(said.title, titleFont, width - 50);
    const lines = wrap(said.text, font, width - 26);
    const pitch = Math.max(17, font.size + 2);
    const head = 20 + 18 * titles.length;
    const height = head + pitch * lines.length + 8;
    if (height <= tallest || font.size > tried) return { titleFont, font, titles, lines, pitch, head, height };
  }
}

/** The width of the card of a wait-for cycle. */
export const CYCLE_WIDTH = 170;
const CYCLE_ROW = 5;
const CYCLE_MOST = 15;

/**
 * The threads that wait for one another, in order, with an arrow from the last back to the first.
 * @param {import("../view.js").Cycle | undefined} cycle
 * @param {number} x
 * @param {number} bottom
 * @returns {Shape | undefined}
 */
export function cycleCard(cycle, x, bottom) {
  if (!cycle) return undefined;
  const threads = cycle.threads.slice(0, CYCLE_MOST);
  const columns = Math.min(threads.length, CYCLE_ROW);
  const rows = Math.ceil(threads.length / columns);
  const height = 70 + 26 * rows;
  const left = CYCLE_WIDTH / 2 - 15.5 * (columns - 1);
  const spots = threads.map((id, i) => ({ id, x: left + 31 * (i % columns), y: 44 + 26 * Math.floor(i / columns) }));
  const last = spots[spots.length - 1];
  const under = last.y + 20;
  const back = rows === 1 ? `H${left}V57m-4 4l4-4 4 4` : `H${left - 17}V44h6m-3-3l3 3-3 3`;
  const room = CYCLE_WIDTH - 16;
  return group(
    { key: "cycle", "data-cycle": cycle.threads.join(" "), transform: `translate(${x} ${bottom - height})` },
    card(CYCLE_WIDTH, height, "plain", { x: 0, y: 0 }),
    fitted(cycle.title, fonts.strong, room, { x: CYCLE_WIDTH / 2, y: 18 }),
    spots.map((spot) => badge(spot.id, spot.x, spot.y, 22)),
    spots.slice(0, -1).map((spot) => placed(spot.x + 14, spot.y, redLine("M0-3.5l3.5 3.5L0 3.5"))),
    threads.length === cycle.threads.length && redLine(`M${last.x} ${last.y + 13}V${under}${back}`),
    fitted(cycle.note, fonts.small, room, { x: CYCLE_WIDTH / 2, y: height - 16, tone: "muted" }),
  );
}

/**
 * @param {string} d
 * @returns {Shape}
 */
function redLine(d) {
  return shape("path", { class: "scene-red-line", d });
}

/**
 * Badges side by side, centred on the origin, with a count of those that do not fit.
 * @param {import("../view.js").Crowd} crowd
 * @param {number} most
 * @returns {{shape: Shape, width: number}}
 */
export function badges({ threads, count }, most) {
  const shown = threads.slice(0, count > most ? most - 1 : most);
  const rest = count > shown.length ? `+${count - shown.length}` : "";
  const width = 19 * shown.length + (rest ? measure(rest, fonts.label) + 3 : 0);
  const drawn = group(
    {},
    shown.map((id, i) =>
      group({ key: `${id} ${shown.indexOf(id) === i || i}`, at: { x: 19 * i + 9.5 - width / 2 } }, badge(id, 0, 0, 19)),
    ),
    rest && text(rest, fonts.label, { x: width / 2, anchor: "end", tone: "muted" }),
  );
  return { shape: drawn, width };
}
