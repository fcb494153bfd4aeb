// The page "My work": a student's programs, and those that were written in this browser with no class.

import { clock } from "../classroom/looks.js";
import { find, html, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { browserStorage, tabStorage } from "../lib/storage.js";
import { randomId, WorkingCopy } from "./copy.js";
import { readCache } from "./outbox.js";
import { addressOf, inBrowser, onServer, saveEverything } from "./stores.js";
import { programOf, titleOf } from "./text.js";
import { action, fillChoices, reporting, showVersions } from "./versions.js";

/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { About, Listed, Store } from "./types.js" */

/** @typedef {Listed & {store: Store}} Program */

/** @type {About} */
const { student } = JSON.parse(find("#work", HTMLScriptElement).text);
const ownStore = student ? onServer : inBrowser;

/** @param {RunDocument} version */
async function openAsNew(version) {
  const [key, document] = [`own/${randomId()}`, programOf(version)];
  const copy = new WorkingCopy(ownStore, { student, key, version: 0, document, original: document, queue: [] });
  copy.titleOf = titleOf;
  copy.change(document);
  await copy.settle();
  copy.stop();
  if (copy.problem) throw copy.problem;
  location.assign(addressOf(key));
}

/** Or Back would show it again. @param {(key: string) => boolean} deleted */
function forgetInTab(deleted) {
  for (const path of tabStorage.keys("copy:").map((name) => name.slice("copy:".length))) {
    if (!deleted(readCache(tabStorage, path)?.key ?? "")) continue;
    for (const name of ["copy", "run", "draft", "check"]) tabStorage.write(`${name}:${path}`, undefined);
  }
}

/** @param {Program} program */
async function remove({ store, key }) {
  if (!confirm(t("work.confirm-delete-program"))) return;
  await store.remove(key);
  forgetInTab((other) => other === key);
  await list();
  find("#new-program").focus();
}

/** @param {Program} program */
function show(program) {
  const { store, key } = program;
  return showVersions(store, key, (version, isCurrent) => [
    action("delete-program", t("work.delete-program"), () => remove(program), "danger"),
    action("open-as-new", t("work.open-as-new"), () => openAsNew(version)),
    isCurrent &&
      store === ownStore &&
      html("a", { id: "open-program", class: "button primary", href: addressOf(key) }, t("work.open")),
  ]);
}

/** @param {Program} program @returns {[string, string]} */
function describe({ store, title, at }) {
  return [title || t("work.untitled"), store === ownStore ? clock(at) : `${clock(at)} · ${t("work.of-this-browser")}`];
}

async function list() {
  const lists = [...new Set([ownStore, inBrowser])].map(async (store) =>
    (await store.list()).map((listed) => ({ ...listed, store })),
  );
  const programs = (await Promise.all(lists)).flat();
  find("#no-work").hidden = programs.length > 0;
  find("#work-browser").hidden = programs.length === 0;
  find("#forget").hidden = !programs.some(({ store }) => store === inBrowser);
  await fillChoices(find("#programs"), programs, describe, show);
}

onClick("#new-program", () => location.assign(addressOf(`own/${randomId()}`)));
onClick("#forget", async () => {
  if (!confirm(t("work.confirm-forget"))) return;
  for (const key of [...browserStorage.keys("work."), "own-lock"]) browserStorage.write(key, undefined);
  if (!student) forgetInTab(() => true);
  await reporting(list);
  find("#new-program").focus();
});

reporting(async () => {
  if (student) await saveEverything();
  await list();
});
