// Reads a check's columns as the rows and cells of a table.

import { list, t } from "../../lib/i18n.js";

/** @import { Checker } from "./checker.js" */
/** @import { Verdict } from "./types.js" */

export const MODELS = ["sc", "tso", "pso", "weak"];

/** In the order that a student is likely to care about them. */
export const PROPERTIES = [
  "rules",
  "assertions",
  "fault-free",
  "exclusion",
  "deadlock-free",
  "progress",
  "starvation-free",
  "race-free",
  "stuck-free",
  "termination",
  "wait-free",
];

/** Among the names of sizes, this stands for the entries of a store buffer. */
export const BUFFER_SIZE = "-buffer";

/** A row is a property, or this and a label of `possible`. */
const LABEL = "possible:";

/** What a cell can say, from the most pressing. */
const TONES = ["violated", "unknown", "spin", "waiting", "holds", "possible", "never", "unchecked", "na"];

/**
 * @typedef {{row: string, model: string, tone: string, verdict?: Verdict}} Cell
 * @typedef {{id: string, title: string, meaning: string, cells: Cell[], lead: Cell}} Row lead is the cell to explain
 */

/** @param {string} model */
export function modelName(model) {
  return t(`checking.model-${model}`);
}

/** @param {string} row @returns {string | undefined} its label of `possible`, if it is not a property's row */
export function labelOf(row) {
  return row.startsWith(LABEL) ? row.slice(LABEL.length) : undefined;
}

/** Whether there is a run to show for a cell. @param {Cell} cell */
export function canBeWatched({ verdict, tone }) {
  return Boolean(verdict?.run) || tone === "possible";
}

/** @param {Record<string, string>} sizes */
export function spellSizes(sizes) {
  /** @param {[string, string]} size */
  const spell = ([name, value]) =>
    name === BUFFER_SIZE ? t("checking.buffers", { count: value }) : `${name}\u00a0=\u00a0${value}`;
  return list(Object.entries(sizes).map(spell));
}

/** The rows that apply to the program, with a label that tells the models apart first, and then what fails. @param {Checker} checker */
export function rowsOf(checker) {
  const columns = [...checker.columns.values()];
  const applies = (/** @type {string} */ id) =>
    columns.some(({ properties }) => (properties[id]?.verdict ?? "n/a") !== "n/a");
  const labels = new Set(columns.flatMap(({ possible }) => Object.keys(possible).map((label) => LABEL + label)));
  const rows = [...PROPERTIES.filter(applies), ...labels].map((id) => rowOf(checker, id));
  /** @param {Row} row */
  const rank = ({ id, lead, cells }) => {
    const says = (/** @type {string} */ word) => cells.some(({ tone }) => tone === word);
    if (says("possible") && says("never")) return -1;
    if (lead.tone === "violated") return lead.model === checker.model ? 0 : 1;
    if (id.startsWith(LABEL)) return 2;
    return ["assertions", "fault-free"].includes(id) ? 4 : 3;
  };
  return rows.sort((a, b) => rank(a) - rank(b));
}

/** The cell whose explanation is shown. @param {Checker} checker @param {Row[]} rows @returns {Cell | undefined} */
export function selectedCell({ picked }, rows) {
  const cells = rows.flatMap((row) => row.cells);
  const leads = rows.map(({ lead }) => lead);
  return cells.find(({ row, model }) => row === picked?.row && model === picked.model) ?? mostPressing(leads);
}

/** @param {Cell[]} cells */
function mostPressing(cells) {
  return cells.toSorted((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone))[0];
}

/** @param {Checker} checker @param {string} id @returns {Row} */
function rowOf(checker, id) {
  const cells = MODELS.map((model) => cellOf(checker, id, model));
  const chosen = cells.filter(({ model }) => model === checker.model);
  const lead = mostPressing([...chosen, ...cells.filter(({ tone }) => tone !== "waiting")]);
  if (id.startsWith(LABEL)) {
    const title = t("checking.label", { label: id.slice(LABEL.length) });
    return { id, title, meaning: t("checking.label-means"), cells, lead };
  }
  return { id, title: t(`property.${id}`), meaning: t(`property.${id}-means`), cells, lead };
}

/** @param {Checker} checker @param {string} row @param {string} model @returns {Cell} */
function cellOf(checker, row, model) {
  const column = checker.columns.get(model);
  const working = Boolean(checker.job?.running) && !column?.final;
  if (!column) return { row, model, tone: working ? "waiting" : "unchecked" };
  const open = working ? "waiting" : "unknown";
  if (row.startsWith(LABEL)) {
    const unreached = column.complete ? "never" : open;
    return { row, model, tone: column.possible[row.slice(LABEL.length)] ? "possible" : unreached };
  }
  const verdict = column.properties[row];
  const failed = verdict.kind === "spin-lock" ? "spin" : "violated";
  return {
    row,
    model,
    verdict,
    tone: { holds: "holds", violated: failed, unknown: open, "n/a": "na" }[verdict.verdict],
  };
}
