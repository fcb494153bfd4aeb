// The table of verdicts. A lock's name is that of its scenario, and the student's own has the empty name.

import { find, html, icon } from "../lib/dom.js";
import { lang, t } from "../lib/i18n.js";

/** @import { Cell, Row } from "./types.js" */

/** @type {Record<string, string>} */
const ICONS = { holds: "check", violated: "cross" };

/** @param {string} name */
export function rowOf(name) {
  return find(`[data-lock="${name}"]`, HTMLTableRowElement);
}

/** @param {Cell} cell @param {boolean | undefined} rounds */
function drawCell({ verdicts, sizes }, rounds) {
  const smaller = Object.entries(sizes ?? {}).map(([name, count]) =>
    name === "-buffer" ? t("checking.buffers", { count }) : `${name} = ${count}`,
  );
  return verdicts.map((verdict, i) => {
    const words = [t(`property.verdict-${verdict.replace("/", "")}`), ...smaller].join(", ");
    const mark = ICONS[verdict] ? icon(ICONS[verdict]) : html("b", { "aria-hidden": true }, "?");
    // A run that breaks a property at a small size breaks it outright, so only "holds" needs a footnote.
    const notes = verdict === "holds" ? [rounds && i === verdicts.length - 1 && "*", sizes && "†"] : [];
    const attributes = { class: [i === 0 && "first"], "data-verdict": verdict, title: words };
    return html("td", attributes, mark, html("span", { class: "visually-hidden" }, words), notes);
  });
}

/** @param {string} name @param {Row} row */
export function drawRow(name, { cells, needs, rounds, crash }) {
  const verdicts = cells.flatMap((cell) => drawCell(cell, rounds));
  const instructions = needs.length > 0 ? html("code", {}, needs.join(", ")) : t("locks.plain");
  const warning = crash && html("details", { class: "crash" }, html("summary", {}, t("locks.can-crash")), crash[lang]);
  const row = rowOf(name);
  row.replaceChildren(row.cells[0], ...verdicts, html("td", { class: "first needs" }, instructions, warning));
  row.hidden = false;
}

/** @param {string} name @param {string} message @param {() => unknown} retry */
export function drawFailure(name, message, retry) {
  const again = html("button", { type: "button", class: "button small", onclick: retry }, t("locks.retry"));
  rowOf(name).cells[1].replaceChildren(message, " ", again);
}
