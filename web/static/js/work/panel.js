// Ties a working copy to a page that has an editor: whether it is saved, its history, and the choice between two texts.

import { fill, find, icon, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { browserStorage, tabStorage } from "../lib/storage.js";
import { sendLeftovers, writeCache } from "./outbox.js";
import { onServer, thisPage } from "./stores.js";
import { action, explain, reporting, showText, showVersions } from "./versions.js";

/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { WorkingCopy } from "./copy.js" */
/** @import { Store } from "./types.js" */

const CACHE_DELAY_MS = 200;
/** @type {Record<string, string>} */
const ICONS = { saving: "ring", saved: "check", failing: "alert", conflict: "alert" };

/**
 * @typedef {object} Editor
 * @property {(document: RunDocument) => unknown} restore puts in a version from the history, as an edit
 * @property {(document: RunDocument, unasked: boolean) => unknown} [follow] puts in the working copy's new text. A page
 *   without it never takes up what was written elsewhere.
 */

/** @param {WorkingCopy} copy @param {Store} store @param {Editor} editor @returns {() => Promise<void>} looks for changes made elsewhere */
export function mountWork(copy, store, { restore, follow }) {
  thisPage.copy = copy;
  keepCache(copy);
  mountStatus(copy, store);
  mountHistory(copy, store, restore);
  mountConflict(copy, () => follow?.(copy.cache.document, false));
  const refresh = async () => {
    await copy.settle();
    if (store === onServer) await sendLeftovers(store, browserStorage, copy.writer);
    if (follow && (await copy.refresh())) follow(copy.cache.document, true);
  };
  addEventListener("focus", refresh);
  addEventListener("pageshow", refresh);
  document.addEventListener("visibilitychange", () => (document.hidden ? copy.flush() : refresh()));
  return refresh;
}

/** @param {WorkingCopy} copy */
function keepCache(copy) {
  const path = location.pathname;
  let timer = 0;
  const write = () => {
    clearTimeout(timer);
    timer = 0;
    writeCache(copy, tabStorage, browserStorage, path);
  };
  write();
  copy.onChange(() => {
    timer ||= window.setTimeout(write, CACHE_DELAY_MS);
  });
  addEventListener("pagehide", () => {
    write();
    copy.sendLastWords();
  });
}

/** @param {WorkingCopy} copy @param {Store} store */
function mountStatus(copy, store) {
  const [status, warning] = [find("#save-status"), find("#unsaved")];
  const draw = () => {
    const { state, problem } = copy;
    const why = problem ? `${t("work.not-saved")} ${explain(problem, t("work.retrying"))}` : "";
    if (warning.textContent !== why) fill(warning, why);
    if (status.dataset.state === state) return;
    const label = state === "saved" && store !== onServer ? "saved-here" : state;
    fill(set(status, { "data-state": state }), state !== "untouched" && [icon(ICONS[state]), t(`work.state-${label}`)]);
  };
  copy.onChange(draw);
  draw();
}

/** @param {WorkingCopy} copy @param {Store} store @param {Editor["restore"]} restore */
function mountHistory(copy, store, restore) {
  const dialog = find("#history-dialog", HTMLDialogElement);
  /** @param {RunDocument} version */
  const restoreButton = (version) => {
    const act = () => {
      dialog.close();
      restore(version);
    };
    return action("restore-entry", t("work.restore"), act, "primary");
  };
  onClick("[data-history]", () => {
    for (const part of dialog.querySelectorAll("#versions > *")) fill(part);
    dialog.showModal();
    reporting(async () => {
      if (!copy.problem) await copy.settle();
      await showVersions(store, copy.cache.key, (version) => [restoreButton(version)]);
    });
  });
}

/** @param {WorkingCopy} copy @param {() => unknown} showOther */
function mountConflict(copy, showOther) {
  const dialog = find("#conflict-dialog", HTMLDialogElement);
  const draw = () => {
    if (!copy.rival) return dialog.close();
    if (!dialog.open) dialog.showModal();
    showText(find("#conflict-mine"), copy.cache.document, copy.rival.document);
    showText(find("#conflict-other"), copy.rival.document, copy.cache.document);
  };
  dialog.addEventListener("cancel", (event) => event.preventDefault());
  onClick("#choose-mine", () => copy.choose("mine"));
  onClick("#choose-other", () => {
    copy.choose("other");
    showOther();
  });
  copy.onChange(draw);
  draw();
}
