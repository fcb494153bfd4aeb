// The Variables tab: locks, semaphores and conditions with who holds and who waits, beside the shared variables.

import { html } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { threadTag } from "../parts.js";
import { patch } from "../patch.js";

/** @import { Primitive, Variable, View } from "../protocol.js" */

const MAX_TOKENS = 5;

/** @type {import("./tabs.js").Tab} */
export const variablesTab = {
  id: "variables",
  label: "bench.variables",
  mount({ bench, panel, aside }) {
    return (view) => {
      const { primitives } = view.variables;
      aside.textContent = primitives.length > 0 ? t(`bench.wake-hint-${bench.document().machine?.wake ?? "any"}`) : "";
      patch(panel, [primitives.length > 0 && drawPrimitives(view), drawShared(view)]);
    };
  },
};

/** @param {View} view */
function drawPrimitives(view) {
  const headings = ["name", "kind", "state", "queue"].map((name) =>
    html("th", { scope: "col" }, t(`bench.column-${name}`)),
  );
  const rows = view.variables.primitives.map((primitive) => drawPrimitive(view, primitive));
  const table = html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, rows));
  return html("div", { class: "primitives", tabindex: 0 }, table);
}

/** @param {View} view @param {Primitive} primitive */
function drawPrimitive(view, { name, kind, value, owners, waiters, note }) {
  const queue = waiters.flatMap((thread, place) => [place > 0 && "←", threadTag(view, thread)]);
  const state = [value !== undefined && drawTokens(value), note && html("span", { class: "muted" }, note)];
  return html(
    "tr",
    { "data-name": name },
    html("th", { scope: "row" }, html("code", {}, name)),
    html("td", { class: "muted" }, kind),
    html(
      "td",
      {},
      html(
        "div",
        {},
        state,
        owners.map((thread) => threadTag(view, thread)),
      ),
    ),
    html("td", { class: "muted" }, html("div", {}, queue.length > 0 ? queue : t("bench.nobody-waiting"))),
  );
}

/** @param {number} value */
function drawTokens(value) {
  const tokens = Array.from({ length: Math.min(Math.max(value, 1), MAX_TOKENS) }, () =>
    html("i", { class: ["token", value <= 0 && "spent"] }),
  );
  return html("span", { class: "tokens" }, html("b", {}, value), tokens);
}

/** @param {View} view */
function drawShared({ variables: { shared, more } }) {
  return html(
    "section",
    { class: "unit shared-variables", "data-key": "shared", tabindex: 0 },
    html("h3", {}, t("bench.shared-variables")),
    html("div", { class: "rows" }, shared.map(drawVariable)),
    shared.length === 0 && html("p", { class: "muted" }, t("bench.no-variables")),
    more ? html("p", { class: "muted" }, t("bench.more-variables", { count: more })) : null,
  );
}

/** @param {Variable} variable */
function drawVariable({ name, value, note, changed }) {
  return html(
    "div",
    { class: ["row", changed && "touched"], "data-name": name },
    html("code", {}, name),
    html("code", { class: "value" }, html("b", {}, value)),
    html("span", { class: "muted" }, note),
  );
}
