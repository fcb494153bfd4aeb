import { html } from "../lib/dom.js";
import { t } from "../lib/i18n.js";

/** @import { Options, Surface } from "./editor.js" */

/**
 * @param {Required<Options>} options
 * @returns {Surface}
 */
export function createTextArea({ text, onChange, onSubmit }) {
  const area = html("textarea", {
    class: "editor-text",
    "aria-label": t("editor.label"),
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    wrap: "off",
  });
  area.value = text;
  area.setSelectionRange(0, 0);
  area.addEventListener("input", () => onChange(area.value));
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    onSubmit(area.value);
  });
  return {
    element: area,
    getText: () => area.value,
    setText(next) {
      if (area.value === next) return;
      // A new value would send the caret, and the view with it, to the end.
      const caret = area.selectionStart;
      area.value = next;
      area.setSelectionRange(caret, caret);
    },
    mark: (diagnostics) => area.setAttribute("aria-invalid", String(diagnostics.some(({ warning }) => !warning))),
    caret: () => area.selectionStart,
    focus(offset) {
      if (offset !== undefined) area.setSelectionRange(offset, offset);
      area.focus();
    },
  };
}
