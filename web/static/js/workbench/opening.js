// Decides what a workbench opens with: which working copy, and whether the run and the draft that the tab kept still
// belong to it.

import { find } from "../lib/dom.js";
import { tabStorage } from "../lib/storage.js";
import { randomId, WorkingCopy } from "../work/copy.js";
import { readCache } from "../work/outbox.js";
import { inBrowser, inTab, onServer } from "../work/stores.js";
import { carryOver, programOf, sameSettings, sameText, titleOf } from "../work/text.js";
import { documentOf } from "./editing/draft.js";
import { readKept } from "./keeper.js";

/** @import { About, Cache, Store } from "../work/types.js" */
/** @import { RunDocument } from "./protocol.js" */

/**
 * @typedef {object} Page
 * @property {RunDocument} document
 * @property {"playground" | "scenario" | "link" | "server"} origin
 * @property {boolean} embedded
 * @property {About} work
 * @property {boolean} [tab_only]
 * @property {string} [socket]
 * @property {RunDocument} [resume]
 */

/**
 * @typedef {object} Opening
 * @property {WorkingCopy} copy
 * @property {Store} store
 * @property {RunDocument} run what to open, unless the tab has kept a run that still belongs
 * @property {boolean} fresh what the tab has kept no longer belongs
 * @property {"pasted" | "corrected" | "resumed"} [news]
 */

/** Whether the user followed a link here, as against reloading, going back or changing the language. */
function arrivedByLink() {
  const [navigation] = performance.getEntriesByType("navigation");
  const followed = navigation instanceof PerformanceNavigationTiming && navigation.type === "navigate";
  return followed && !document.referrer.startsWith(location.origin + location.pathname);
}

/** The program that was pasted on another page, which is handed over once. @param {Page} page */
function takePaste({ origin }) {
  const source = origin === "playground" ? tabStorage.read("paste") : null;
  if (source) tabStorage.write("paste", undefined);
  return source ? { source } : undefined;
}

/** What the tab holds from a page that saved nothing for this user: one of release 1, or from before they joined a class. @param {Page} page */
function unsavedInTab({ origin, tab_only, document: given }) {
  const draft = readKept("draft")?.draft;
  const held = { ...given, ...readKept("run")?.document, ...(draft && documentOf(draft)) };
  const theirs = !tab_only && origin !== "server" && !(origin === "link" && arrivedByLink());
  return theirs && !sameText(held, given) ? held : undefined;
}

/** @param {Page} page @param {Cache | undefined} cached @returns {string | undefined} nothing for a new program */
function chooseKey({ origin, work }, cached) {
  if (origin === "scenario" || (origin === "playground" && new URLSearchParams(location.search).has("program")))
    return work.key;
  if (origin === "server") return cached?.key;
  if (origin === "link") return cached?.page === work.key && !arrivedByLink() ? cached.key : undefined;
  if (cached && (cached.queue.length > 0 || (cached.version > 0 && !arrivedByLink()))) return cached.key;
  const latest = work.student
    ? work.key
    : inBrowser.programs().find(({ key }) => key.startsWith("own/") && inBrowser.peek(key))?.key;
  return latest || cached?.key;
}

/** @param {Page} page @param {string} key @returns {Cache} */
function blankCache({ work, document: given }, key) {
  return {
    student: work.student,
    key,
    page: work.key,
    version: 0,
    document: programOf(given),
    original: programOf(given),
    queue: [],
  };
}

/** Brings the copy up to date with an exercise that has changed since it was begun. @param {WorkingCopy} copy @param {RunDocument} exercise */
function takeCorrection(copy, exercise) {
  const { document: work, original, version, queue } = copy.cache;
  const touched = version > 0 || queue.some(({ keep }) => !keep);
  const corrected = touched && original && !copy.rival ? carryOver(work, original, exercise) : undefined;
  const stale = !touched && !(sameText(work, exercise) && sameSettings(work, exercise));
  if (!copy.rival) copy.setOriginal(exercise);
  // The stored copy can be missing because a backup was restored.
  if (stale && original && !sameText(work, original)) copy.keep(work, "replaced");
  if (stale) copy.cache.document = programOf(exercise);
  if (corrected) {
    copy.keep(work, "corrected");
    copy.change(corrected);
  }
  return { corrected: Boolean(corrected), stale };
}

/** @param {Page} page @returns {Opening} */
export function openWork(page) {
  const { work, origin } = page;
  const local = page.tab_only ? inTab : work.student ? undefined : inBrowser;
  const store = local ?? onServer;
  if (page.tab_only) work.student = "";
  const found = readCache(tabStorage, location.pathname);
  const cached = found?.student === work.student ? found : undefined;
  const pasted = takePaste(page);
  const brought = pasted ?? (cached ? undefined : unsavedInTab(page));
  const key = (brought && origin !== "scenario" ? undefined : chooseKey(page, cached)) ?? `own/${randomId()}`;
  const copy = new WorkingCopy(store, cached?.key === key ? cached : blankCache(page, key));
  const heading = find("h1").textContent ?? "";
  copy.titleOf = key.startsWith("own/") ? titleOf : () => heading;

  if (pasted) copy.setOriginal(pasted);
  if (brought) copy.change(brought);
  const stored = local ? local.peek(key) : key === work.key ? work.copy : undefined;
  const followed = stored !== undefined && copy.accept(stored);
  const { corrected = false, stale = false } = origin === "scenario" ? takeCorrection(copy, page.document) : {};
  const another = cached ? cached.key !== key : origin === "link" && (Boolean(page.tab_only) || arrivedByLink());
  const fresh = Boolean(pasted) || another || followed || corrected || stale;
  if (fresh && cached)
    keepLeftRun(cached.key === key ? copy : Object.assign(new WorkingCopy(store, cached), { titleOf }));

  const { document: current, version, queue } = copy.cache;
  const untouched = version === 0 && queue.length === 0 && sameText(current, page.document);
  const resumes = page.resume && !corrected && sameText(page.resume, current);
  const run = (resumes && page.resume) || (untouched ? page.document : current);
  const resumed = followed && !cached && origin === "scenario" && !sameText(current, page.document);
  return {
    copy,
    store,
    run,
    fresh,
    news: pasted ? "pasted" : corrected ? "corrected" : resumed ? "resumed" : undefined,
  };
}

/** Puts the run that the tab had kept in the history, if the user made any step of it. @param {WorkingCopy} copy */
function keepLeftRun(copy) {
  const kept = readKept("run");
  if (kept?.stepped) copy.keep(kept.document, "run");
}
