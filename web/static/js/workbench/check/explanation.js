// The card beside the table: what the selected verdict means, and what can be done about it.

import { html, icon } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { figure, working } from "./parts.js";
import { drawRemedy } from "./remedies.js";
import { modelName } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Column, Verdict } from "./types.js" */
/** @import { Cell, Row } from "./verdicts.js" */

/** @param {Checker} checker @param {Row} row @param {Cell} cell */
export function drawExplanation(checker, row, cell) {
  const { tone, model, verdict } = cell;
  const column = checker.columns.get(model);
  const outcome = t("checking.on-model", { verdict: t(`checking.tone-${tone}`), model: modelName(model) });
  const heading = verdict?.coffman
    ? [html("span", {}, t("checking.coffman")), html("b", {}, t("checking.coffman-met"))]
    : [html("span", {}, row.title), html("b", {}, outcome)];
  const attributes = { class: "unit explanation", "data-tone": tone, "data-key": `${row.id} ${model}`, tabindex: 0 };
  return html(
    "section",
    { ...attributes, "aria-label": t("checking.explanation") },
    html("h3", {}, heading),
    verdict?.coffman && drawCoffman(verdict.coffman),
    column && drawRemedy(checker, cell, column),
    account(row, cell, column).map((text) => html("p", {}, text)),
    column && coverage(checker, column, verdict).map((text) => html("p", { class: "muted" }, text)),
  );
}

/** @param {NonNullable<Verdict["coffman"]>} conditions */
function drawCoffman(conditions) {
  const items = conditions.map(({ name, how }) =>
    html("li", {}, icon("check"), html("b", {}, name), html("span", {}, ` ${how}`)),
  );
  return html("ul", { class: "coffman", role: "list" }, items);
}

/** @param {Row} row @param {Cell} cell @param {Column | undefined} column @returns {(string | Node)[]} */
function account(row, { tone, verdict }, column) {
  if (tone === "waiting") return [working(t("checking.still-searching")), row.meaning];
  if (tone === "possible" || tone === "never") return [t(`checking.label-${tone}`)];
  if (tone === "unknown") return [verdict?.summary ?? column?.reason ?? "", t("checking.unknown-means")];
  return [verdict?.summary ?? row.meaning, ...(verdict?.notes ?? [])];
}

/** @param {Checker} checker @param {Column} column @param {Verdict | undefined} verdict */
function coverage(checker, { model, as_sc, complete, states }, verdict) {
  const sizes = checker.sizesOn(model);
  const run = verdict?.run;
  return [
    run?.loop_from !== undefined && run.loop_from < run.length && t("checking.run-loops"),
    !run && complete && t("checking.all-states", { count: figure(states) }),
    as_sc && t("checking.as-sc"),
    sizes && t("checking.with-sizes", { sizes }),
    checker.shrunk,
  ].filter((text) => typeof text === "string" && text !== "");
}
