import { fill, html } from "../lib/dom.js";
import { t } from "../lib/i18n.js";

/** @import { Diagnostic } from "./editor.js" */

/**
 * The list under the editor, which screen readers announce.
 * @param {(diagnostic: Diagnostic) => void} onPick
 * @returns {{element: HTMLElement, show: (diagnostics: Diagnostic[]) => void}}
 */
export function createProblemList(onPick) {
  const element = html("div", { class: "editor-problems", role: "status", "aria-label": t("editor.problems") });

  /** @param {Diagnostic} diagnostic */
  function item(diagnostic) {
    const { line, message, warning } = diagnostic;
    return html(
      "button",
      { type: "button", class: warning && "warning", onclick: () => onPick(diagnostic) },
      line > 0 && [html("b", {}, warning ? t("editor.warning-at", { line }) : t("editor.error-at", { line })), " "],
      message,
    );
  }

  return { element, show: (diagnostics) => fill(element, diagnostics.map(item)) };
}
