// Starts the workbench: one Bench, and the panels that draw it.

import { find, onClick } from "../lib/dom.js";
import { Bench } from "./bench.js";
import { mountCheckActions } from "./check/actions.js";
import { Checker } from "./check/checker.js";
import { outcomesTab } from "./check/outcomes.js";
import { checkTab } from "./check/tab.js";
import { mountThreads } from "./code/threads.js";
import { Editing } from "./editing/editing.js";
import { mountKeys } from "./keys.js";
import { openWork } from "./opening.js";
import { mountSaving } from "./saving.js";
import { mountSettings } from "./settings.js";
import { mountShare } from "./share.js";
import { mountStage } from "./stage.js";
import { mountTabs } from "./tabs/tabs.js";
import { mountTimeline } from "./timeline/timeline.js";
import { mountTransport } from "./transport.js";

/** @type {import("./opening.js").Page} */
const page = JSON.parse(find("#opening", HTMLScriptElement).text);
const opening = page.embedded ? undefined : openWork(page);
const pasted = opening?.news === "pasted";

export const bench = new Bench(page.document, {
  keep: !page.embedded,
  run: opening?.run,
  fresh: opening?.fresh,
  socket: page.socket,
  follows: page.origin === "server",
});

mountThreads(bench);
mountTimeline(bench);
mountKeys(bench);

/** An embedded run has no editor, and no settings to change. */
export const editing =
  opening && new Editing(bench, { open: page.origin === "playground" && !pasted, fresh: opening.fresh, pasted });
if (opening && editing) mountSaving(bench, editing, page, opening);

// The checker would hand over the answer to a "break it".
const checker = document.body.classList.contains("task-break") ? undefined : editing && new Checker(bench, editing);
mountStage(bench, checker);
mountTabs(bench, checker ? [checkTab(checker), outcomesTab(checker)] : []);
if (checker) mountCheckActions(checker);

const settle = async () => (await editing?.settle()) ?? true;
mountTransport(bench, settle);
if (editing) {
  mountSettings(bench);
  mountShare(bench, settle);
}

onClick("[data-send]:not([aria-disabled=true])", ({ dataset }) => bench.send(JSON.parse(dataset.send ?? "")));
