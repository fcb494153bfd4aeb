// Draws the parts of the editing panel that stand around the editor.

import { find, html, icon, set } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";

/** @import { Constant, Diagnostic } from "../protocol.js" */
/** @import { Draft } from "./draft.js" */

const MAX_FIXES = 3;

/** @param {Draft} draft @param {number} current @param {Diagnostic[]} diagnostics */
export function drawFileTabs({ files }, current, diagnostics) {
  return files.map(({ name }, index) => {
    const broken = diagnostics.some(({ file, warning }) => file === name && !warning);
    const remove = { type: "button", "data-remove": index, "aria-label": t("bench.remove-file", { name }) };
    return html(
      "span",
      { class: ["file-tab", index === current && "current", broken && "alert"] },
      html(
        "button",
        { type: "button", class: "mono", "data-file": index, "aria-pressed": index === current },
        broken && icon("alert"),
        name,
      ),
      index > 0 && html("button", remove, icon("cross")),
    );
  });
}

/** @param {Constant[]} constants */
export function drawConstants(constants) {
  return constants.map(({ name, value }) =>
    html(
      "label",
      { class: "mono", "data-key": name },
      name,
      html("input", { class: "field mono", type: "number", name, value, required: true }),
    ),
  );
}

/** @param {Diagnostic[]} diagnostics */
export function drawFixes(diagnostics) {
  const buttons = diagnostics.flatMap(({ mend }, index) =>
    mend
      ? [html("button", { type: "button", class: "button small", "data-mend": index }, icon("check"), mend.label)]
      : [],
  );
  return buttons.slice(0, MAX_FIXES);
}

/** Warnings stay in sight on the Edit button once the editor has closed. @param {Diagnostic[]} diagnostics */
export function showWarningCount(diagnostics) {
  const count = diagnostics.filter(({ warning }) => warning).length;
  set(find("#edit"), {
    "data-warnings": count || null,
    title: count ? t("bench.warnings", { count }) : null,
  });
}
