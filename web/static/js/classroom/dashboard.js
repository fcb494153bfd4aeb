// The teacher's dashboard. It asks for the whole board about once a second, however much the class is doing, and
// redraws only what has changed.

import { find, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { drawChart } from "./chart.js";
import { Pane } from "./pane.js";
import { Tiles } from "./tiles.js";

/** @import { Board } from "./types.js" */

const POLL_MS = 1000;

const { class: classId, assignment = "" } = find("#board").dataset;
const summary = find("#summary");
const pane = new Pane(assignment);
const tiles = new Tiles(assignment !== "", (tile) => pane.show(tile));

/** @param {Board} board */
function draw(board) {
  set(summary, { class: "muted" }).textContent = board.summary;
  for (const tab of document.querySelectorAll("[data-tab]")) {
    tab.classList.toggle("finished", board.finished.includes(tab.getAttribute("data-tab") ?? ""));
  }
  tiles.draw(board.tiles);
  drawChart(board, tiles.filter);
}

/** @type {Board | undefined} */
let latest;

async function poll() {
  try {
    if (!document.hidden || !latest) {
      latest = await request(
        `/api/v1/classes/${classId}/board?assignment=${assignment}`,
        undefined,
        t("dashboard.unreachable"),
      );
      if (latest) draw(latest);
    }
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (error.cause === "unauthorized" || error.cause === "not_found") return location.reload();
    set(summary, { class: "trouble" }).textContent = error.message;
  }
  setTimeout(poll, POLL_MS);
}

onClick("#board [data-filter]", ({ dataset: { filter } }) => {
  if (!filter || !latest) return;
  tiles.filter = tiles.filter === filter ? "" : filter;
  draw(latest);
});

document.querySelector("[data-tab][aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
poll();
