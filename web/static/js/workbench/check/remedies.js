// The edits that a check can offer: fences for a weaker model, and smaller sizes for a program that is too large.

import { html } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { draftOf } from "../editing/draft.js";
import { notify } from "../notice.js";
import { actionButton, progressOf, working } from "./parts.js";
import { MODELS } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Action } from "./parts.js" */
/** @import { Advice, Column } from "./types.js" */
/** @import { Cell } from "./verdicts.js" */

/** @type {Record<string, (checker: Checker, action: Action) => unknown>} */
export const remedies = {
  // The smaller sizes go as overrides, so that the edited text keeps the user's own.
  fences: (checker, { model = "" }) => checker.followUp(`fences ${model}`, model, checker.overridden(model)),
  "add-fences": async (checker, { model }) => {
    if (await adopt(checker, checker.followUps.get(`fences ${model}`)?.result)) notify(t("checking.fences-added"));
  },
  shrink: (checker, { model = "" }) => {
    checker.cancel();
    checker.followUp("shrink", model, {}, (advice) =>
      advice.files ? adopt(checker, advice, advice.summary) : notify(advice.summary),
    );
  },
};

/** Makes an edit, runs it and checks it. @param {Checker} checker @param {Advice} advice @param {string} [shrunk] */
async function adopt(checker, { files: [main, ...files] = [], defines, args }, shrunk) {
  await checker.restore();
  const run = {
    ...checker.checked,
    source: main.text,
    files,
    args,
    defines: { ...checker.checked?.defines, ...defines },
  };
  checker.editing.edit((draft) => Object.assign(draft, draftOf(run)), shrunk ? "shrink" : "fix");
  return checker.start(shrunk);
}

/** @param {Checker} checker @param {Cell} cell @param {Column} column */
export function drawRemedy(checker, { row, model, tone }, { blame }) {
  if (tone === "violated" && checker.columns.get("sc")?.properties[row]?.verdict === "holds") {
    return html("div", { class: "remedy" }, drawFences(checker, model));
  }
  if (!blame || (tone !== "unknown" && tone !== "waiting")) return undefined;
  return html(
    "div",
    { class: "remedy" },
    html("p", {}, blame.summary),
    blame.shrinkable && shrinkButton(checker, model),
  );
}

/** One button stays in place throughout, so that the keyboard does not lose it. @param {Checker} checker @param {string} model */
function drawFences(checker, model) {
  const job = checker.followUps.get(`fences ${model}`);
  /** @type {Advice | undefined} */
  const advice = job?.result;
  const places = advice?.places ?? [];
  const button = advice?.files
    ? actionButton({ act: "add-fences", model }, t("fences.add", { count: places.length }), { primary: true })
    : actionButton({ act: "fences", model }, t("checking.fences"), { enabled: !job?.running });
  return [
    button,
    job?.running && working(progressOf(job, t("checking.searching"))),
    ...places.map((place) => html("p", { class: "fence" }, place)),
    (advice || job?.error) && html("p", {}, advice?.summary ?? job?.error),
  ];
}

/** @param {Checker} checker @param {string} model */
function shrinkButton({ followUps }, model) {
  return actionButton({ act: "shrink", model }, t("checking.shrink"), { enabled: !followUps.get("shrink")?.running });
}

/** Offers smaller sizes once the chosen model proves slow, or at the end for the weakest that did. @param {Checker} checker */
export function offerToShrink(checker) {
  const candidates = checker.job?.running ? [checker.model] : [checker.model, ...MODELS.toReversed()];
  const model = candidates.find((name) => checker.columns.get(name)?.blame?.shrinkable);
  return model !== undefined && !checker.stale && shrinkButton(checker, model);
}
