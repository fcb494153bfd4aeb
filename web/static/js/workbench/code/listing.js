// A read-only listing, with the threads that stand on each line and the loads, adds and stores of the line.

import { badge, threadClass } from "../../lib/badge.js";
import { html, icon } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { highlight } from "./highlight.js";

/** @import { Operation, Place, Program, Thread } from "../protocol.js" */
/** @import { Line, Token } from "./highlight.js" */

/** A listing draws this many lines on either side of a thread, which is all of most programs. */
const REACH = 120;
const LINES_IN_SIGHT = 12;
const MAX_BADGES = 6;

/** @type {WeakMap<Program, {name: string, lines: Line[]}[]>} */
const highlighted = new WeakMap();

/** The program's files, with the main one first. @param {Program} program */
export function filesOf(program) {
  const { name = "main.c", source, files = [] } = program.document;
  const known =
    highlighted.get(program) ??
    [{ name, text: source }, ...files].map((file) => ({ name: file.name, lines: highlight(file.text) }));
  highlighted.set(program, known);
  return known;
}

/** @param {Place} place @param {number} file @param {number} line */
export function isAt(place, file, line) {
  return (place.file ?? 0) === file && place.line === line;
}

/**
 * @typedef {object} Listing
 * @property {Program} program
 * @property {Thread} focus the thread whose file is listed and whose operations are spelt out
 * @property {Thread[]} threads the threads to mark
 * @property {Place[]} breakpoints
 * @property {Set<number>} unfolded the lines that the reader has asked to see
 * @property {boolean} shared whether lines carry the threads' badges
 * @property {boolean} [partial] whether there are more threads than these
 * @property {boolean} stuck whether the blocked threads are deadlocked
 */

/** @param {Listing} listing */
export function drawListing(listing) {
  const { program, focus } = listing;
  const file = focus.at.file ?? 0;
  const lines = filesOf(program)[file]?.lines ?? [];
  const rows = fold(lines.length, keeps(listing, file)).map(({ from, to }) =>
    to === undefined ? drawLine(listing, { file, line: from }, lines[from - 1]) : drawFold(from, to),
  );
  const label = t("bench.code-of", { name: focus.name, line: focus.at.line });
  return html("div", { class: "listing", tabindex: 0, role: "group", "aria-label": label }, rows);
}

/**
 * Says which lines are listed. Threads too far apart to be seen together have the lines between them folded away.
 * @param {Listing} listing
 * @param {number} file
 * @returns {(line: number) => boolean}
 */
function keeps({ focus, threads, breakpoints, unfolded }, file) {
  const places = threads.filter(({ state }) => state !== "finished").map(({ at }) => at);
  const stands = places.filter((place) => (place.file ?? 0) === file).map(({ line }) => line);
  const [top, bottom] = [Math.min(...stands), Math.max(...stands)];
  const crowded = bottom - top >= LINES_IN_SIGHT;
  return (line) => {
    if (unfolded.has(line) || breakpoints.some((breakpoint) => isAt(breakpoint, file, line))) return true;
    if (!crowded || line < top || line > bottom)
      return Math.abs(line - focus.at.line) <= REACH || stands.includes(line);
    return Math.abs(line - focus.at.line) <= 1 || stands.includes(line);
  };
}

/**
 * @param {number} count of lines
 * @param {(line: number) => boolean} kept
 * @returns {{from: number, to?: number}[]} single lines, and runs of folded ones
 */
function fold(count, kept) {
  const rows = [];
  for (let from = 1; from <= count; from++) {
    let to = from - 1;
    while (to < count && !kept(to + 1)) to++;
    rows.push(to > from ? { from, to } : { from });
    from = Math.max(from, to);
  }
  return rows;
}

/** @param {number} from @param {number} to */
function drawFold(from, to) {
  const attributes = { type: "button", class: "fold", "data-unfold": `${from}:${to}` };
  return html("button", attributes, t("bench.folded", { count: to - from + 1 }));
}

/** @param {Listing} listing @param {{file: number, line: number}} place @param {Line} text */
function drawLine({ focus, threads, breakpoints, shared, stuck, partial = false }, { file, line }, { indent, tokens }) {
  const here = threads.filter((thread) => thread.state !== "finished" && isAt(thread.at, file, line));
  const operations = (focus.operations ?? []).filter((operation) => isAt(operation, file, line));
  const owner = here.length === 1 ? here[0] : operations.length > 0 && here.length === 0 && focus;
  const alarming = here.some(({ state }) => state === "faulted" || (stuck && state === "blocked"));
  const breaks = breakpoints.some((breakpoint) => isAt(breakpoint, file, line));
  const classes = [
    "line",
    here.length > 0 && "current",
    (isAt(focus.at, file, line) || operations.length > 0) && "focus",
    owner && threadClass(owner.id),
    alarming && "alarming",
  ];
  return html(
    "div",
    { class: classes, "aria-current": here.includes(focus) ? "step" : undefined },
    html(
      "div",
      { class: "line-code" },
      html(
        "button",
        {
          type: "button",
          class: "line-number",
          tabindex: -1,
          "data-breakpoint": `${file}:${line}`,
          "aria-pressed": breaks,
          title: t("bench.breakpoint-at", { line }),
        },
        line,
      ),
      html("code", { style: { "--indent": indent } }, tokens.map(drawToken)),
      shared && here.length > 0 && drawBadges(here, partial),
    ),
    operations.map(drawOperation),
  );
}

/** @param {Token} token */
function drawToken({ kind, text }) {
  return kind ? html("span", { class: `c-${kind}` }, text) : text;
}

/** @param {Thread[]} threads @param {boolean} partial some threads are not listed, so the rest cannot be counted */
function drawBadges(threads, partial) {
  const badges = threads.slice(0, MAX_BADGES).map((thread) => badge(thread.id, 18));
  return html(
    "span",
    { class: "line-badges" },
    badges,
    threads.length > MAX_BADGES && (partial ? "…" : `+${threads.length - MAX_BADGES}`),
  );
}

/** @param {Operation} operation */
function drawOperation({ verb, detail, result, done, alert }) {
  return html(
    "div",
    { class: ["operation", done && "done", alert && "alert"] },
    icon(done ? "check" : "ring"),
    html("b", {}, verb),
    html("code", { title: detail }, detail),
    html("span", {}, result),
  );
}

/**
 * Scrolls a listing, if need be, to show all its threads, or failing that the one in focus.
 * @param {Element} listing
 */
export function reveal(listing) {
  const frame = listing.getBoundingClientRect();
  const spans = [".current, .focus", ".focus", ".focus.current"].map((selector) => {
    const rows = [...listing.querySelectorAll(selector)].map((row) => row.getBoundingClientRect());
    return rows.length > 0 ? { top: rows[0].top, bottom: rows[rows.length - 1].bottom } : undefined;
  });
  const span = spans.find((rows) => rows && rows.bottom - rows.top <= frame.height) ?? spans.findLast(Boolean);
  // The lines that come next matter as much as the present one, where there is room for them.
  const ahead = frame.height / 6;
  if (!span || (span.top >= frame.top && span.bottom + ahead <= frame.bottom)) return;
  listing.scrollTop += Math.min((span.top + span.bottom - frame.top - frame.bottom) / 2, span.top - frame.top);
}
