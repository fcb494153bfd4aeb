// Small pieces that the Check and Outcomes tabs both draw.

import { html, icon } from "../../lib/dom.js";
import { lang, list, t } from "../../lib/i18n.js";
import { MODELS, modelName } from "./verdicts.js";

/** @import { Child } from "../../lib/dom.js" */
/** @import { Checker } from "./checker.js" */
/** @import { Job } from "./job.js" */

/** @typedef {{act: string, model?: string, row?: string, outcome?: string, seed?: number}} Action */

/** Attributes that make a button do one of the actions of actions.js. @param {Action} action */
export function does(action, enabled = true) {
  return { type: "button", "data-act": action.act, "data-action": JSON.stringify(action), "aria-disabled": !enabled };
}

/** @param {Action} action @param {string} label @param {{enabled?: boolean, primary?: boolean, icon?: string}} [style] */
export function actionButton(action, label, style = {}) {
  const attributes = { ...does(action, style.enabled), class: ["button small", style.primary && "primary"] };
  return html("button", attributes, style.icon && icon(style.icon), label);
}

/** @param {number} count */
export function figure(count) {
  return count.toLocaleString(lang);
}

/** @param {...Child} children */
export function working(...children) {
  return html("span", { class: "working" }, html("span", { class: "spinner", "aria-hidden": true }), ...children);
}

/** Where a running job stands. @param {Job} job @param {string} doing */
export function progressOf({ status }, doing) {
  if (status?.place) return t("checking.queued", { place: status.place });
  return status?.states ? t("checking.progress", { doing, states: figure(status.states) }) : `${doing}…`;
}

/** Says which sizes each model was checked with, if they differ from the program's. @param {Checker} checker */
export function sizesNote(checker) {
  const models = MODELS.filter((model) => checker.columns.has(model) && checker.sizesOn(model));
  const sentences = models.map((model) => {
    const sizes = checker.sizesOn(model);
    const alike = models.filter((other) => checker.sizesOn(other) === sizes);
    return t("checking.smaller", { models: list(alike.map(modelName)), sizes });
  });
  return [...new Set(sentences)].join(" ");
}

/** Stands over results that no longer speak of the program on the page. @param {Checker} checker */
export function staleBanner({ stale }) {
  const again = actionButton({ act: "check" }, t("checking.again"), { primary: true, icon: "shield" });
  return stale && html("p", { class: "stale-banner" }, html("span", {}, t("checking.stale")), again);
}
