// The editor in which a student writes a lock of their own. The text is a working copy like any other.

import { createEditor } from "../editor/editor.js";
import { find, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { browserStorage, tabStorage } from "../lib/storage.js";
import { url } from "../lib/urls.js";
import { WorkingCopy } from "../work/copy.js";
import { trackEdits } from "../work/edits.js";
import { readCache } from "../work/outbox.js";
import { mountWork } from "../work/panel.js";
import { inBrowser, onServer } from "../work/stores.js";

/** @import { Costs, Row } from "./types.js" */

const STARTER = `#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(int me) {
  while (exchange(&taken, 1))
    while (taken)
      ;
}

void unlock(int me) {
  taken = 0;
}
`;

function openCopy() {
  /** @type {import("../work/types.js").About} */
  const { key, student, copy: stored } = JSON.parse(find("#work", HTMLScriptElement).text);
  const store = student ? onServer : inBrowser;
  const cached = readCache(tabStorage, location.pathname);
  const blank = { student, key, version: 0, document: { source: STARTER }, queue: [] };
  const copy = new WorkingCopy(store, cached?.student === student ? cached : blank);
  copy.titleOf = () => t("locks.own-title");
  const ofRelease1 = browserStorage.read("own-lock");
  if (ofRelease1) {
    copy.change({ source: ofRelease1 });
    copy.settle().then((saved) => saved && browserStorage.write("own-lock", undefined));
  }
  copy.accept(student ? stored : inBrowser.peek(key));
  return { copy, store };
}

/** @param {(found: {row: Row, costs: Costs} | undefined) => void} onFound is given nothing while there is no answer */
export function mountOwnLock(onFound) {
  const [status, step] = [find("#own-status"), find("#step-own")];
  let [program, asked] = ["", 0];
  const compare = async () => {
    const turn = ++asked;
    status.textContent = t("locks.working");
    step.hidden = true;
    onFound(undefined);
    const source = editor.getText();
    const answer = await request("/api/v1/locks", { source }, t("locks.offline")).catch((error) => error);
    if (turn !== asked) return;
    if (answer instanceof Error) return status.replaceChildren(answer.message);
    editor.setDiagnostics(answer.diagnostics ?? []);
    status.textContent = t(answer.row ? "locks.added" : "locks.not-compiled");
    [program, step.hidden] = [answer.program, !answer.row];
    if (answer.row) onFound(answer);
  };
  const { copy, store } = openCopy();
  const track = trackEdits(copy, { source: STARTER });
  /** @param {string} source @param {string} [reason] */
  const edited = (source, reason) => {
    if (!step.hidden) status.textContent = t("locks.edited");
    track(copy.cache.document, { source }, reason);
  };
  const editor = createEditor(find("#own-editor"), {
    text: copy.cache.document.source,
    onChange: edited,
    onSubmit: compare,
  });
  /** @param {{source: string}} version */
  const show = ({ source }) => {
    editor.setText(source);
    edited(source, "restored");
  };
  mountWork(copy, store, { restore: show, follow: show });
  onClick("#compare", compare);
  step.addEventListener("click", () => {
    if (tabStorage.write("paste", program)) location.assign(url("/play"));
    else status.textContent = t("locks.not-kept");
  });
}
