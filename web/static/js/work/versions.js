// One program's versions, its current text first: a list, the chosen one's text, and what can be done with it.

import { clock } from "../classroom/looks.js";
import { fill, find, html, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { downloadSource } from "../workbench/download.js";
import { changedStretch, wholeText } from "./text.js";

/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { Entry, Store } from "./types.js" */

/** @typedef {(document: RunDocument, isCurrent: boolean) => (HTMLElement | false)[]} Actions */

const REASONS = [
  "run",
  "conflict",
  "merge",
  "earlier",
  "deleted",
  "fix",
  "shrink",
  "reset",
  "opened",
  "restored",
  "corrected",
];

/** What to tell the user of a store's failure. @param {Error} error @param {string} [unreachable] */
export function explain({ message, cause }, unreachable = t("work.unreachable")) {
  return cause === "full" ? t("work.browser-full") : message || unreachable;
}

/** Runs something that asks a store, and shows why if it fails. @param {() => Promise<unknown>} act */
export function reporting(act) {
  fill(find("#work-problem"));
  return act().catch((error) => fill(find("#work-problem"), explain(error)));
}

/** @param {string} id @param {string} label @param {() => unknown} act @param {string} [kind] */
export function action(id, label, act, kind) {
  return html(
    "button",
    { type: "button", id, class: ["button", kind], onclick: () => reporting(async () => act()) },
    label,
  );
}

/**
 * Fills a list with buttons, of which one is chosen at a time, and chooses the first.
 * @template Item
 * @param {HTMLElement} list
 * @param {Item[]} items
 * @param {(item: Item) => [label: string, detail: string]} describe
 * @param {(item: Item) => Promise<unknown>} show
 */
export async function fillChoices(list, items, describe, show) {
  /** @param {number} chosen */
  const choose = (chosen) => {
    for (const [index, button] of buttons.entries()) set(button, { "aria-pressed": index === chosen });
    return show(items[chosen]);
  };
  const buttons = items.map((item, index) => {
    const [label, detail] = describe(item);
    const attributes = { type: "button", onclick: () => reporting(() => choose(index)) };
    return html("button", attributes, html("b", {}, label), html("span", { class: "muted" }, detail));
  });
  fill(list, buttons);
  if (items.length > 0) await choose(0);
}

/**
 * Shows a text with the lines marked that another lacks, and the first difference in view.
 * @param {HTMLElement} pane
 * @param {RunDocument} shown
 * @param {RunDocument} [other]
 */
export function showText(pane, shown, other = shown) {
  const [lines, others] = [shown, other].map((run) => `${wholeText(run).trimEnd()}\n`.split(/(?<=\n)/));
  const { start, removed, inserted } = changedStretch(lines, others);
  const shared = new Set(others.slice(start, start + inserted));
  const changed = lines.slice(start, start + removed).map((line) => (shared.has(line) ? line : html("mark", {}, line)));
  const first = html("span");
  fill(pane, lines.slice(0, start).join(""), first, changed, lines.slice(start + removed).join(""));
  pane.scrollTop = removed + inserted > 0 ? first.offsetTop - pane.clientHeight / 4 : 0;
}

/** @param {Entry} entry @returns {[string, string]} */
function describe({ id, reason, at }) {
  const why = REASONS.includes(reason) ? reason : "replaced";
  return [id ? t(`work.reason-${why}`) : t("work.current"), clock(at)];
}

/** Counts requests, so that the answer to an older one is dropped. */
let asked = 0;

/** @param {Store} store @param {string} key @param {Actions} actions */
export async function showVersions(store, key, actions) {
  const [list, pane, buttons] = [".work-list", ".work-text", ".dialog-actions"].map((part) =>
    find(`#versions ${part}`),
  );
  const turn = ++asked;
  const [copy, history] = await Promise.all([store.load(key), store.history(key)]);
  if (turn !== asked) return;
  fill(pane, t("work.no-history"));
  fill(buttons);
  /** @param {string} id */
  const remove = async (id) => {
    if (!confirm(t("work.confirm-delete-entry"))) return;
    await store.remove(key, id);
    await showVersions(store, key, actions);
    pane.focus();
  };
  const entries = copy ? [{ id: "", reason: "", at: copy.at }, ...history] : history;
  await fillChoices(list, entries, describe, async ({ id }) => {
    const turn = ++asked;
    const shown = id || !copy ? await store.entry(key, id) : copy.document;
    if (turn !== asked) return;
    showText(pane, shown, copy?.document);
    fill(
      buttons,
      id !== "" && action("delete-entry", t("work.delete-entry"), () => remove(id), "quiet"),
      action("download-entry", t("work.download"), () => downloadSource(shown)),
      actions(shown, id === ""),
    );
  });
}
