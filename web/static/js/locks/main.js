// The comparison of locks: asks for each row of the table, and for the costs of the locks that are ticked.

import { fill, find, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { mountOwnLock } from "./own.js";
import { charts, figures, legend, MARKERS } from "./plot.js";
import { drawFailure, drawRow, rowOf } from "./table.js";

/** @import { Costs, Series } from "./types.js" */

const FIRST_PLOTTED = ["tas-lock", "ttas-lock", "ticket-lock", "futex-lock"];
const OWN = "";

const names = [...document.querySelectorAll("[data-lock]")].map((row) => row.getAttribute("data-lock") ?? OWN);
/** @type {Record<string, string>} */
const workload = { cores: "many", section: "long" };
/** The plotted locks, oldest first, each with its colour and marker. @type {Map<string, number>} */
const plotted = new Map();
/** @type {Map<string, Costs | Error>} */
const costs = new Map();

/** @param {string} name @param {number} look @returns {Series} */
function seriesOf(name, look) {
  const [known, title] = [costs.get(name), rowOf(name).cells[0].textContent.trim()];
  if (!known || known instanceof Error) return { title, look, points: [], note: known?.message ?? t("locks.working") };
  const points = known.curves?.[workload.cores][workload.section] ?? [];
  if (known.unpriced) return { title, look, points, note: t("locks.unpriced") };
  if (known.cut_short) return { title, look, points, note: t("locks.cut-short") };
  return { title, look, points, note: points.length === 0 ? t("locks.no-curve") : "" };
}

function draw() {
  const all = [...plotted].map(([name, look]) => seriesOf(name, look));
  fill(find("#plots"), charts(all));
  fill(find("#legend"), legend(all));
  fill(find("#figures"), figures(all));
  for (const name of names) find("input", HTMLInputElement, rowOf(name)).checked = plotted.has(name);
  for (const button of document.querySelectorAll(".plots-bar button"))
    button.ariaPressed = String(workload[button.getAttribute("name") ?? ""] === button.getAttribute("value"));
}

/** Past the last marker, the lock that has been plotted longest makes room. @param {string} name */
async function plot(name) {
  if (plotted.size === MARKERS.length) plotted.delete([...plotted.keys()][0]);
  const free = MARKERS.findIndex((_, look) => ![...plotted.values()].includes(look));
  plotted.set(name, free);
  if (costs.get(name) instanceof Error) costs.delete(name);
  draw();
  if (costs.has(name)) return;
  costs.set(name, await request(`/api/v1/locks/${name}/costs`, undefined, t("locks.offline")).catch((error) => error));
  draw();
}

/** @param {string} name */
function unplot(name) {
  plotted.delete(name);
  draw();
}

/** @param {string} name */
async function loadRow(name) {
  const row = await request(`/api/v1/locks/${name}`, undefined, t("locks.offline")).catch((error) => error);
  if (row instanceof Error) drawFailure(name, row.message, () => loadRow(name));
  else drawRow(name, row);
}

for (const name of names) {
  const box = find("input", HTMLInputElement, rowOf(name));
  box.addEventListener("change", () => (box.checked ? plot(name) : unplot(name)));
}

onClick(".plots-bar button", (target) => {
  if (!(target instanceof HTMLButtonElement)) return;
  workload[target.name] = target.value;
  draw();
});

mountOwnLock((found) => {
  rowOf(OWN).hidden = true;
  unplot(OWN);
  if (!found) return;
  drawRow(OWN, found.row);
  costs.set(OWN, found.costs);
  plot(OWN);
});

for (const name of FIRST_PLOTTED) if (names.includes(name)) plot(name);
// One at a time, so that a lab that opens the page together does not fill the server's queue.
for (const name of names) if (name !== OWN) await loadRow(name);
