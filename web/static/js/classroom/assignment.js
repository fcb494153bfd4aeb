// The workbench's strip for an assignment: submitting, the grade, and earlier attempts.

import { fill, find, html, icon, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { onNews } from "../lib/news.js";
import { request } from "../lib/request.js";
import { saveEverything } from "../work/stores.js";
import { bench, editing } from "../workbench/main.js";
import { notify } from "../workbench/notice.js";
import { clock, LOOKS } from "./looks.js";

/** @import { Judged, Notice, Outcome } from "./types.js" */

const BUSY_RETRY_MS = 350;

const { id, kind, trial, digest } = find("#task").dataset;
const grade = find("#grade");
const submit = find("#submit", HTMLButtonElement);
const attempts = find("#attempts", HTMLDetailsElement);

/** @param {string} route @param {unknown} [body] */
const call = (route, body) => request(route, body, t("student.unreachable"));

/** @param {Pick<Outcome, "status" | "text">} outcome @param {HTMLElement} [action] */
function show({ status, text }, action) {
  const { tone, icon: name } = LOOKS[status];
  fill(
    set(grade, { class: ["grade", tone], "data-status": status }),
    icon(name),
    html("p", { tabindex: 0 }, text),
    action,
  );
}

/** @param {Judged} outcome */
function showGrade(outcome) {
  if (outcome.status === "pending") return show({ status: "pending", text: t("student.grading") });
  const hasTrace = kind === "fix" && outcome.status === "failed" && outcome.property;
  const attributes = { type: "button", id: "watch", class: "button small", onclick: () => reopen(outcome, true) };
  const text = outcome.status === "solved" ? `${t("student.solved")} ${outcome.text}` : outcome.text;
  show({ ...outcome, text }, hasTrace ? html("button", attributes, icon("play"), t("student.watch")) : undefined);
}

/** @param {Judged} outcome @param {boolean} play */
async function reopen(outcome, play) {
  try {
    const { run } = outcome.run ? outcome : await call(`/api/v1/class/attempts/${outcome.id}`);
    editing?.close();
    if ((await editing?.load(run, "opened", play ? "trace" : "open")) && play) await bench.send({ type: "play" });
  } catch (error) {
    if (error instanceof Error) notify(error.message);
  }
}

submit.addEventListener("click", async () => {
  const work = kind === "fix" && editing ? editing.document() : bench.document();
  submit.disabled = true;
  show({ status: "pending", text: t("student.sending") });
  try {
    if (trial === undefined) await call(`/api/v1/class/assignments/${id}/attempts?task=${digest}`, work);
    else showGrade(await call(`/api/v1/assignments/${id}/trials`, work));
  } catch (error) {
    if (error instanceof Error) show({ status: "unknown", text: `${t("student.not-submitted")} ${error.message}` });
  } finally {
    submit.disabled = false;
  }
});

// When the teacher corrects the assignment, the page loads again, and carries the student's work over to the new text.
onNews("class", async (/** @type {Notice} */ { task }) => {
  if (!task || task === digest) return;
  await saveEverything();
  location.reload();
});

let drawn = "[]";
onNews("class", (/** @type {Notice} */ notice) => {
  const last = notice.attempts?.at(-1);
  if (!last || JSON.stringify(notice.attempts) === drawn) return;
  drawn = JSON.stringify(notice.attempts);
  attempts.hidden = false;
  fill(
    find("summary", HTMLElement, attempts),
    t("student.attempts", { count: notice.attempts.length }),
    icon("chevron-down"),
  );
  fill(find(".menu-items", HTMLElement, attempts), notice.attempts.toReversed().map(drawAttempt));
  showGrade(last);
});

/** @param {Outcome} outcome */
function drawAttempt(outcome) {
  const onclick = () => {
    attempts.open = false;
    showGrade(outcome);
    reopen(outcome, false);
  };
  const label = html("span", { class: ["pill", LOOKS[outcome.status].tone] }, outcome.label);
  return html("button", { type: "button", onclick }, clock(outcome.at), " ", label);
}

/** Tells the student when the run, as it stands, would pass. */
function watchForTheBreak() {
  let timer = 0;
  let showing = false;
  const judge = async () => {
    clearTimeout(timer);
    /** @type {Outcome | undefined} */
    const outcome = await bench.ask({ type: "judge" }).catch(() => undefined);
    if (!outcome) {
      timer = window.setTimeout(judge, BUSY_RETRY_MS);
      return;
    }
    const solved = outcome.status === "solved";
    if (solved) show({ ...outcome, text: `${outcome.text} ${t("student.submit-now")}` });
    else if (outcome.status === "refused" || outcome.near) show({ status: "unknown", text: outcome.text });
    else if (showing) fill(set(grade, { "data-status": null }));
    showing = solved || outcome.status === "refused" || Boolean(outcome.near);
  };
  bench.onRest(judge);
  bench.onFrame(
    ({ program }) => program && program.document.source !== bench.original.source && bench.reopen(bench.original),
  );
}

if (kind === "break") {
  // The run is judged on the assignment's own program and machine.
  find(".machine-settings").inert = true;
  watchForTheBreak();
} else if (editing && !bench.document().moves?.length) {
  editing.openRegion();
}
