// Starts the workbench: one Bench, and the panels that draw it.

import { find, onClick } from "../lib/dom.js";
import { tabStorage } from "../lib/storage.js";
import { Bench } from "./bench.js";
import { mountCheckActions } from "./check/actions.js";
import { Checker } from "./check/checker.js";
import { outcomesTab } from "./check/outcomes.js";
import { checkTab } from "./check/tab.js";
import { mountThreads } from "./code/threads.js";
import { Editing } from "./editing/editing.js";
import { mountKeys } from "./keys.js";
import { mountSettings } from "./settings.js";
import { mountShare } from "./share.js";
import { mountStage } from "./stage.js";
import { mountTabs } from "./tabs/tabs.js";
import { mountTimeline } from "./timeline/timeline.js";
import { mountTransport } from "./transport.js";

/** @import { RunDocument } from "./protocol.js" */

/** Whether the user followed a link here, as against reloading, going back or changing the language. */
function arrivedByLink() {
  const [navigation] = performance.getEntriesByType("navigation");
  const followed = navigation instanceof PerformanceNavigationTiming && navigation.type === "navigate";
  return followed && !document.referrer.startsWith(location.origin + location.pathname);
}

/** @type {{document: RunDocument, origin: "playground" | "scenario" | "link" | "server", embedded: boolean,
 *   socket?: string, resume?: RunDocument}} */
const page = JSON.parse(find("#opening", HTMLScriptElement).text);
const pasted = page.origin === "playground" ? tabStorage.read("paste") : null;
if (pasted) tabStorage.write("paste", undefined);

/** @returns {RunDocument | undefined} what to open in place of the run that the tab kept */
function override() {
  if (pasted) return { source: pasted };
  return page.origin === "link" && arrivedByLink() ? page.document : undefined;
}

export const bench = new Bench(page.document, {
  keep: !page.embedded,
  start: override(),
  resume: page.resume,
  socket: page.socket,
  follows: page.origin === "server",
});

mountThreads(bench);
mountTimeline(bench);
mountKeys(bench);

/** An embedded run has no editor, and no settings to change. */
export const editing = page.embedded
  ? undefined
  : new Editing(bench, { open: page.origin === "playground" && !pasted, fresh: Boolean(pasted) });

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
