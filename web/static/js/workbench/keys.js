// The keyboard. One table both binds the keys and fills the dialog that lists them.

import { fill, find, html, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toggleBreakpoint } from "./code/threads.js";
import { transportActions } from "./transport.js";

/** @import { Bench } from "./bench.js" */
/** @typedef {{keys: string[], shown: string, label: string, act: (key: string) => unknown}} Binding */

/** @param {Bench} bench @returns {Binding[]} */
function bindings(bench) {
  const run = transportActions(bench);
  const selected = () => bench.view?.threads.find((thread) => thread.id === bench.selected);
  /** @param {string} type */
  const onSelected = (type) => () => selected() && bench.send({ type, thread: bench.selected });
  /** @param {string} id */
  const press = (id) => () => document.getElementById(id)?.click();
  const breakHere = () => {
    const thread = selected();
    if (thread) toggleBreakpoint(bench, thread.at);
  };
  const otherChoice = () =>
    bench.send({ type: "step", thread: bench.selected, choice: selected()?.choices?.at(-1)?.choice });
  return [
    {
      keys: [..."1234567890"],
      shown: "1 … 9, 0",
      label: "thread",
      act: (key) => bench.send({ type: "step", thread: Number(key) }),
    },
    { keys: ["ArrowRight"], shown: "→", label: "step", act: run.step },
    { keys: ["ArrowLeft"], shown: "←", label: "back", act: run.back },
    { keys: [" ", "p"], shown: `${t("bench.key-space")}, P`, label: "play", act: run.play },
    { keys: ["Home", "r"], shown: `${t("bench.key-home")}, R`, label: "restart", act: run.restart },
    { keys: ["End", "f"], shown: `${t("bench.key-end")}, F`, label: "finish", act: run.finish },
    { keys: ["+", "=", "-"], shown: "+, −", label: "speed", act: (key) => (key === "-" ? run.slower() : run.faster()) },
    { keys: ["l"], shown: "L", label: "grain", act: run.grain },
    {
      keys: ["ArrowUp", "ArrowDown"],
      shown: "↑, ↓",
      label: "select",
      act: (key) => selectNext(bench, key === "ArrowUp" ? -1 : 1),
    },
    { keys: ["d"], shown: "D", label: "drain", act: onSelected("drain") },
    { keys: ["v"], shown: "V", label: "stale", act: () => selected()?.choices && otherChoice() },
    { keys: ["x"], shown: "X", label: "stop", act: onSelected("stop") },
    { keys: ["b"], shown: "B", label: "breakpoint", act: breakHere },
    { keys: ["t"], shown: "T", label: "scrubber", act: () => find("#scrubber").focus() },
    { keys: ["e"], shown: "E", label: "edit", act: press("edit") },
    { keys: ["c"], shown: "C", label: "check", act: press("check") },
    { keys: ["s"], shown: "S", label: "share", act: press("share") },
    { keys: ["?"], shown: "?", label: "help", act: press("keys") },
  ];
}

/** @param {Bench} bench @param {number} shift */
function selectNext(bench, shift) {
  const threads = bench.view?.threads.filter((thread) => !thread.aside || thread.can_step) ?? [];
  const next = threads.at((threads.findIndex((thread) => thread.id === bench.selected) + shift) % threads.length);
  if (next) bench.select(next.id);
}

/** Whether the key already means something where the focus is. @param {KeyboardEvent} event */
function taken({ target, key, ctrlKey, metaKey, altKey, defaultPrevented }) {
  if (ctrlKey || metaKey || altKey || defaultPrevented || !(target instanceof Element)) return true;
  if (target.closest("dialog, #editing, select, textarea, input:not([type=range])")) return true;
  if (key === " ") return target.closest("button, summary, a") !== null;
  const scrolls = target.matches(":focus-visible:is(.listing, [role=tabpanel], [role=tabpanel] [tabindex])");
  return key.length > 1 && (scrolls || target.matches("input"));
}

/** @param {Bench} bench */
export function mountKeys(bench) {
  const table = bindings(bench);
  addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const binding = table.find(({ keys }) => keys.includes(key));
    if (!binding || taken(event)) return;
    event.preventDefault();
    binding.act(key);
  });
  const rows = table.flatMap(({ shown, label }) => [
    html("dt", {}, html("kbd", {}, shown)),
    html("dd", {}, t(`bench.does-${label}`)),
  ]);
  fill(find("#keys-list"), rows);
  onClick("#keys", () => find("#keys-dialog", HTMLDialogElement).showModal());
}
