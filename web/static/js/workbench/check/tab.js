// The Check tab.

import { html } from "../../lib/dom.js";
import { list, t } from "../../lib/i18n.js";
import { draftOf, lacksInput } from "../editing/draft.js";
import { patch } from "../patch.js";
import { drawExplanation } from "./explanation.js";
import { actionButton, does, progressOf, sizesNote, staleBanner, working } from "./parts.js";
import { offerToShrink } from "./remedies.js";
import { spokenVerdicts } from "./spoken.js";
import { drawTable, moveAmongCells } from "./table.js";
import { modelName, rowsOf, selectedCell } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Job } from "./job.js" */
/** @import { Row } from "./verdicts.js" */

/** @param {Checker} checker @returns {import("../tabs/tabs.js").Tab} */
export function checkTab(checker) {
  return {
    id: "check",
    label: "checking.check",
    stays: true,
    mount({ panel, aside, count }) {
      const spoken = html("p", { class: "visually-hidden", role: "status" });
      document.querySelector("main")?.append(spoken);
      panel.addEventListener("keydown", moveAmongCells);
      const draw = () => {
        const rows = rowsOf(checker);
        const failures = rows.filter(({ lead }) => lead.tone === "violated" && lead.model === checker.model).length;
        count.textContent = failures > 0 && !checker.stale ? String(failures) : "";
        const ended = checker.job?.state === "done" && !checker.stale;
        patch(spoken, [ended && new Text(spokenVerdicts(rows))]);
        patch(aside, drawStatus(checker));
        patch(panel, rows.length > 0 ? drawResults(checker, rows) : [drawEmpty(checker)]);
      };
      checker.onChange(draw);
      draw();
      return () => {};
    },
  };
}

/** @param {Checker} checker @param {Row[]} rows */
function drawResults(checker, rows) {
  const cell = selectedCell(checker, rows);
  const row = rows.find(({ id }) => id === cell?.row);
  const results = html(
    "div",
    { class: "check-results", inert: checker.stale },
    drawTable(checker, rows, cell),
    cell && row && drawExplanation(checker, row, cell),
  );
  return [results, staleBanner(checker)];
}

/** @param {Checker} checker */
function drawEmpty({ job }) {
  if (job?.running) return html("div", { class: "check-empty" }, working(progressOf(job, t("checking.searching"))));
  return html(
    "div",
    { class: "check-empty" },
    html("p", { class: job?.error && "alert" }, job?.error || t("checking.about")),
    html("button", { ...does({ act: "check" }), class: "button primary" }, t("checking.check-all")),
  );
}

/** @param {Checker} checker */
function drawStatus(checker) {
  const [shrinking, reaching] = [checker.followUps.get("shrink"), checker.followUps.get("reach label")];
  const job = [shrinking, reaching].find((other) => other?.running || other?.error) ?? checker.job;
  const doing =
    job === checker.job ? doingOf(checker) : t(job === shrinking ? "checking.shrinking" : "checking.finding-run");
  const text = job?.running ? progressOf(job, doing) : summaryOf(checker, job);
  const status = html("span", { class: "check-status", "data-state": job?.state, title: text }, text);
  return [
    job?.running ? working(status) : status,
    job !== shrinking && offerToShrink(checker),
    job?.running && actionButton({ act: "cancel" }, t("checking.cancel")),
    job && growButton(),
  ];
}

/** @param {Checker} checker */
function doingOf({ job }) {
  const model = job?.status?.model;
  return model ? t("checking.searching-on", { model: modelName(model) }) : t("checking.searching");
}

/** @param {Checker} checker @param {Job | undefined} job */
function summaryOf(checker, job) {
  const { stale, shrunk } = checker;
  const columns = [...checker.columns.values()];
  if (!job) return "";
  if (stale) return t("checking.out-of-date");
  if (job.state !== "done") return job.error || t("checking.cancelled");
  if (shrunk) return shrunk;
  if (columns.some(({ nothing_ran }) => nothing_ran)) return t("checking.nothing-ran");
  if (checker.checked && lacksInput(draftOf(checker.checked))) return t("checking.no-input");
  const unfinished = columns.filter(({ complete }) => !complete).map(({ model }) => modelName(model));
  if (unfinished.length > 0) return t("checking.incomplete", { models: list(unfinished) });
  if (columns.some(({ as_sc }) => as_sc)) return t("checking.once-for-all");
  const sizes = sizesNote(checker);
  return sizes ? `* ${sizes}` : t("checking.complete");
}

/** Lets the tabs take the scene's room, for a long table or explanation. */
function growButton() {
  const tall = document.body.classList.contains("tall-tabs");
  const label = t(tall ? "checking.shorter" : "checking.taller");
  return actionButton({ act: "grow" }, label);
}
