// The editor in which a student writes a lock of their own. The browser keeps the text.

import { createEditor } from "../editor/editor.js";
import { find, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { browserStorage, tabStorage } from "../lib/storage.js";
import { url } from "../lib/urls.js";

/** @import { Costs, Row } from "./types.js" */

const KEY = "own-lock";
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
  const editor = createEditor(find("#own-editor"), {
    text: browserStorage.read(KEY) ?? STARTER,
    onChange: (text) => {
      if (!step.hidden) status.textContent = t("locks.edited");
      if (!browserStorage.write(KEY, text)) status.textContent = t("locks.not-kept");
    },
    onSubmit: compare,
  });
  onClick("#compare", compare);
  step.addEventListener("click", () => {
    if (tabStorage.write("paste", program)) location.assign(url("/play"));
    else status.textContent = t("locks.not-kept");
  });
}
