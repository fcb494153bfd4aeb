// The table of verdicts. A lock's name is that of its scenario, and the student's own has the empty name.

import { find, html, icon } from "../lib/dom.js";
import { lang, t } from "../lib/i18n.js";

/** @import { Row } from "./types.js" */

/** @type {Record<string, string>} */
const ICONS = { holds: "check", violated: "cross" };

/** @param {string} name */
export function rowOf(name) {
  return find(`[data-lock="${name}"]`, HTMLTableRowElement);
}

/** @param {string} verdict @param {number} index @param {boolean | undefined} qualified */
function drawVerdict(verdict, index, qualified) {
  const words = t(`property.verdict-${verdict.replace("/", "")}`);
  const mark = ICONS[verdict] ? icon(ICONS[verdict]) : html("b", { "aria-hidden": true }, "?");
  const attributes = { class: [index === 0 && "first"], "data-verdict": verdict, title: words };
  return html("td", attributes, mark, html("span", { class: "visually-hidden" }, words), qualified && "*");
}

/** @param {string} name @param {Row} row */
export function drawRow(name, { cells, needs, rounds, crash }) {
  const verdicts = cells.flatMap(({ verdicts }) =>
    verdicts.map((verdict, i) => drawVerdict(verdict, i, rounds && verdict === "holds" && i === verdicts.length - 1)),
  );
  const instructions = needs.length > 0 ? html("code", {}, needs.join(", ")) : t("locks.plain");
  const warning = crash && html("p", { class: "crash" }, t("locks.crash", { how: crash[lang] }));
  const row = rowOf(name);
  row.replaceChildren(row.cells[0], ...verdicts, html("td", { class: "first needs" }, instructions, warning));
  row.hidden = false;
}

/** @param {string} name @param {string} message @param {() => unknown} retry */
export function drawFailure(name, message, retry) {
  const again = html("button", { type: "button", class: "button small", onclick: retry }, t("locks.retry"));
  rowOf(name).cells[1].replaceChildren(message, " ", again);
}
