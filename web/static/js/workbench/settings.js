// The top bar's machine settings. Changing one starts the run again on the new machine.

import { find, html, onClick, set } from "../lib/dom.js";

/** @import { Bench } from "./bench.js" */
/** @import { MachineSettings, Program } from "./protocol.js" */

/** @param {Bench} bench */
export function mountSettings(bench) {
  /** @param {MachineSettings} changes */
  const change = (changes) => bench.reopen({ machine: { ...bench.document().machine, ...changes } });
  const models = [...document.querySelectorAll("[data-model]")].filter((button) => button instanceof HTMLElement);
  const fields = [...document.querySelectorAll("[data-setting]")].filter(isField);
  const optimiser = find("#optimiser", HTMLSelectElement);
  onClick("[data-model]:not([aria-pressed=true])", ({ dataset }) => change({ model: dataset.model }));
  for (const field of fields) {
    field.addEventListener("change", () => field.reportValidity() && change({ [field.name]: settingOf(field) }));
  }
  optimiser.addEventListener("change", () => bench.reopen({ optimise: optimiser.value === "on" }));
  bench.onFrame(({ program }) => {
    if (!program) return;
    showHeading(program);
    const { machine = {}, optimise } = program.document;
    for (const button of models) set(button, { "aria-pressed": button.dataset.model === (machine.model ?? "sc") });
    for (const field of fields) show(field, machine[/** @type {keyof MachineSettings} */ (field.name)]);
    optimiser.value = optimise ? "on" : "off";
  });
}

/** @param {Program} program */
function showHeading({ topic, title }) {
  if (document.body.classList.contains("titled")) return;
  set(find("#topic"), { hidden: !topic }).textContent = `${topic} /`;
  set(find(".crumbs h1"), { title }).textContent = title;
  document.title = `${title} · Molinete`;
}

/** @param {Element} element */
function isField(element) {
  return element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
}

/** A field left empty gives the machine's default. @param {HTMLInputElement | HTMLSelectElement} field */
function settingOf(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked;
  if (field.value === "") return undefined;
  return field.dataset.setting === "number" ? Number(field.value) : field.value;
}

/** @param {HTMLInputElement | HTMLSelectElement} field @param {string | number | boolean | undefined} value */
function show(field, value) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") {
    field.checked = Boolean(value);
    return;
  }
  const text = String(value || (field.dataset.default ?? ""));
  if (field instanceof HTMLSelectElement && ![...field.options].some((option) => option.value === text)) {
    field.add(html("option", {}, text));
  }
  field.value = text;
}
