// Draws the locks' costs: a line chart for each measure, their legend, and the same figures as a table.

import { html, svg } from "../lib/dom.js";
import { lang, t } from "../lib/i18n.js";

/** @import { Measure, Series } from "./types.js" */

/** @type {Measure[]} */
const MEASURES = ["cycles", "wasted", "traffic"];
const FRAME = { width: 400, height: 236, left: 52, right: 386, top: 10, bottom: 196 };
const FEWEST_THREADS = 8;

/** Each series has a marker of its own shape, so that colour is never the only signal. */
export const MARKERS = [
  "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  "M-4-4h8v8h-8z",
  "M0-5.5 5.5 4.5h-11z",
  "M0-6 6 0 0 6-6 0z",
  "M0 5.5 5.5-4.5h-11z",
  "M-2-5h4v3h3v4h-3v3h-4v-3h-3v-4h3z",
];

/** @param {number} value */
const figure = (value) => value.toLocaleString(lang, { maximumFractionDigits: value < 100 ? 1 : 0 });

/** Round values from 0 to the first at or past most. @param {number} most */
function gridOf(most) {
  const power = 10 ** Math.floor(Math.log10(Math.max(most, 1) / 5));
  const step = ([1, 2, 5].find((factor) => most <= factor * power * 5) ?? 10) * power;
  return Array.from({ length: Math.ceil(Math.max(most, 1) / step) + 1 }, (_, i) => i * step);
}

/** @param {Measure} measure @param {Series[]} all */
function chart(measure, all) {
  const { width, height, left, right, top, bottom } = FRAME;
  const points = all.flatMap((series) => series.points);
  const grid = gridOf(Math.max(0, ...points.map((point) => point[measure])));
  const threads = Math.max(FEWEST_THREADS, ...points.map((point) => point.threads));
  /** @param {number} count */
  const x = (count) => left + 10 + ((count - 1) / (threads - 1)) * (right - left - 10);
  /** @param {number} value */
  const y = (value) => bottom - (value / Math.max(...grid)) * (bottom - top);
  const lines = all.map(({ title, look, points }) =>
    svg(
      "g",
      { class: `series thread-${look}` },
      svg("polyline", { points: points.map((point) => `${x(point.threads)},${y(point[measure])}`).join(" ") }),
      points.map((point) =>
        svg(
          "path",
          { d: MARKERS[look], transform: `translate(${x(point.threads)} ${y(point[measure])})` },
          svg("title", {}, `${title}: ${figure(point[measure])}`),
        ),
      ),
    ),
  );
  const label = t("locks.chart", { measure: t(`locks.${measure}`) });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    grid.map((value) => svg("line", { x1: left, x2: right, y1: y(value), y2: y(value) })),
    grid.map((value) => svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, figure(value))),
    Array.from({ length: threads }, (_, i) => svg("text", { x: x(i + 1), y: bottom + 18, class: "centred" }, i + 1)),
    svg("text", { x: (left + right) / 2, y: height - 3, class: "centred" }, t("locks.threads")),
    lines,
  );
  return html("figure", {}, html("figcaption", {}, t(`locks.${measure}`)), picture);
}

/** @param {Series[]} all */
export function charts(all) {
  return MEASURES.map((measure) => chart(measure, all));
}

/** @param {Series[]} all */
export function legend(all) {
  if (all.length === 0) return [html("li", { class: "muted" }, t("locks.none-chosen"))];
  return all.map(({ title, look, note }) => {
    const sample = [svg("polyline", { points: "-12,0 12,0" }), svg("path", { d: MARKERS[look] })];
    const attributes = { class: `series thread-${look}`, viewBox: "-12 -8 24 16", "aria-hidden": true };
    return html("li", {}, svg("svg", attributes, sample), title, note && html("span", { class: "muted" }, `(${note})`));
  });
}

/** @param {Series[]} all */
export function figures(all) {
  const heads = ["lock", "threads", ...MEASURES].map((name) => html("th", { scope: "col" }, t(`locks.${name}`)));
  const rows = all.flatMap(({ title, points }) =>
    points.map((point) => {
      const values = [point.threads, ...MEASURES.map((measure) => point[measure])];
      const cells = values.map((value) => html("td", {}, figure(value)));
      return html("tr", {}, html("th", { scope: "row" }, title), cells);
    }),
  );
  return html("table", {}, html("thead", {}, html("tr", {}, heads)), html("tbody", {}, rows));
}
