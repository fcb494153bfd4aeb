// The table of properties against the four models.

import { html, icon, set } from "../../lib/dom.js";
import { list, t } from "../../lib/i18n.js";
import { actionButton, does, sizesNote } from "./parts.js";
import { canBeWatched, MODELS, modelName, PROPERTIES } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Cell, Row } from "./verdicts.js" */

/** @type {Record<string, string>} */
const ICONS = { holds: "check", violated: "cross", unknown: "alert", spin: "restart", possible: "dot", never: "ring" };

/** @param {Checker} checker @param {Row[]} rows @param {Cell | undefined} selected */
export function drawTable(checker, rows, selected) {
  const heads = MODELS.map((model) =>
    html(
      "th",
      { scope: "col", class: model === checker.model && "chosen" },
      modelName(model),
      checker.columns.get(model)?.sizes && "*",
    ),
  );
  const table = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, html("th", { scope: "col" }, t("checking.property")), heads, html("td"))),
    html(
      "tbody",
      {},
      rows.map((row) => drawRow(checker, row, selected)),
    ),
  );
  return html("div", { class: "verdicts" }, table, footnotes(checker, rows));
}

/** @param {Checker} checker @param {Row} row @param {Cell | undefined} selected */
function drawRow(checker, row, selected) {
  const shown = selected?.row === row.id && canBeWatched(selected) ? selected : row.lead;
  const cells = row.cells.map((cell) =>
    html("td", { class: cell.model === checker.model && "chosen" }, pill(cell, row, cell === selected)),
  );
  return html(
    "tr",
    { "data-row": row.id },
    html("th", { scope: "row", title: `${row.title}: ${row.meaning}` }, row.title),
    cells,
    html("td", {}, canBeWatched(shown) && watchButton(checker, shown, row, shown === selected)),
  );
}

/** Only the selected cell is a tab stop; the arrow keys move among the rest. @param {Cell} cell @param {Row} row @param {boolean} selected */
function pill({ row, model, tone }, { title }, selected) {
  const word = t(`checking.tone-${tone}`);
  const attributes = {
    ...does({ act: "pick", row, model }),
    class: "verdict",
    "data-tone": tone,
    "data-on": model,
    "aria-pressed": selected,
    "aria-label": `${title}, ${modelName(model)}: ${word}`,
    tabindex: selected ? 0 : -1,
  };
  if (tone === "waiting") return html("button", attributes, html("span", { class: "spinner" }));
  return html("button", attributes, ICONS[tone] && icon(ICONS[tone]), word);
}

/** @param {Checker} checker @param {Cell} cell @param {Row} row @param {boolean} primary */
function watchButton(checker, { row, model, tone, verdict }, { title }, primary) {
  const where = checker.searchedOn(model);
  const usual = verdict?.kind === "starvation" ? t("checking.watch-starving") : t("checking.watch");
  const label = where === checker.model ? usual : t("checking.watch-on", { model: modelName(where) });
  const style = { primary: primary && tone === "violated", enabled: !checker.stale, icon: "play" };
  return set(actionButton({ act: "watch", row, model }, label, style), { "aria-label": `${label}: ${title}` });
}

/** @param {Checker} checker @param {Row[]} rows */
function footnotes(checker, rows) {
  const enabled = !checker.stale;
  const sizes = sizesNote(checker);
  const unlisted = PROPERTIES.filter(
    (id) => id !== "wait-free" && id !== "rules" && !rows.some((row) => row.id === id),
  );
  const names = list(unlisted.map((id) => t(`property.${id}`)));
  return [
    checker.shrunk && html("p", {}, checker.shrunk),
    sizes && html("p", {}, `* ${sizes} `, actionButton({ act: "full-size" }, t("checking.full-size"), { enabled })),
    unlisted.length > 0 && html("p", {}, t("checking.not-applicable", { names })),
    !checker.waitFree && html("p", {}, actionButton({ act: "wait-free" }, t("checking.wait-free"), { enabled })),
  ];
}

/** Moves the selection with the arrow keys. @param {KeyboardEvent} event */
export function moveAmongCells(event) {
  const shift = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -MODELS.length, ArrowDown: MODELS.length }[event.key];
  const cells = [...document.querySelectorAll("#panel-check .verdict")];
  const at = event.target instanceof Element ? cells.indexOf(event.target) : -1;
  if (!shift || at < 0) return;
  event.preventDefault();
  const next = cells[at + shift];
  if (!(next instanceof HTMLElement)) return;
  next.click();
  next.focus();
}
