// Connects the workbench to its working copy: edits are saved, and a run that is replaced goes into the history.

import { onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { trackEdits } from "../work/edits.js";
import { mountWork } from "../work/panel.js";
import { sameSettings, sameText } from "../work/text.js";
import { draftOf } from "./editing/draft.js";
import { notify } from "./notice.js";

/** @import { Bench } from "./bench.js" */
/** @import { Editing } from "./editing/editing.js" */
/** @import { Opening, Page } from "./opening.js" */
/** @import { RunDocument } from "./protocol.js" */

/** @param {Bench} bench @param {Editing} editing @param {Page} page @param {Opening} opening */
export function mountSaving(bench, editing, { origin, document: given }, { copy, store, news }) {
  /** @param {RunDocument} text @param {boolean} unasked */
  const follow = async (text, unasked) => {
    if ((await editing.load(text, undefined)) && unasked) notify(t("work.followed"));
  };
  const shared = origin === "server";
  bench.onResume = mountWork(copy, store, {
    restore: (version) => editing.load(version, "restored"),
    follow: shared ? undefined : follow,
  });
  if (!shared) bench.onReplace = (run) => copy.keep(run, "run");
  editing.onEdit(trackEdits(copy, given));
  bench.onFrame(({ program }) => {
    const { version, document: saved } = copy.cache;
    if (!program || version === 0 || copy.rival || sameSettings(program.document, saved)) return;
    if (sameText(program.document, saved)) copy.change(program.document);
  });
  onClick("#revert", () => {
    const original = origin === "scenario" || shared ? given : (copy.cache.original ?? given);
    const loses = !sameText(editing.document(), original);
    editing.edit((draft) => Object.assign(draft, draftOf(original)), "reset");
    if (loses) notify(t("work.kept-in-history"));
  });
  if (news === "corrected") notify(t("work.corrected"));
  if (news === "resumed" && !document.querySelector("#task")) notify(t("work.resumed"));
}
