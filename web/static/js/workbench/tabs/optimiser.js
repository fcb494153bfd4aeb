// The tab that shows what the optimiser did. It is there only while the optimiser is on.

import { html } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { highlight } from "../code/highlight.js";
import { patch } from "../patch.js";

/** @import { Rewrite } from "../protocol.js" */

/** @type {import("./tabs.js").Tab} */
export const optimiserTab = {
  id: "optimiser",
  label: "bench.optimiser",
  mount({ bench, panel, button, count, open }) {
    button.hidden = true;
    bench.onFrame(({ program }) => {
      if (!program) return;
      const { rewrites = [], document } = program;
      const on = Boolean(document.optimise);
      const switched = on === button.hidden;
      button.hidden = !on;
      count.textContent = rewrites.length > 0 ? String(rewrites.length) : "";
      const cards = rewrites.map((rewrite) => drawRewrite(rewrite, Boolean(document.files?.length)));
      patch(panel, cards.length > 0 ? cards : [html("p", { class: "muted" }, t("checking.no-rewrites"))]);
      if (switched) open(on);
    });
    return () => {};
  },
};

/** @param {Rewrite} rewrite @param {boolean} severalFiles */
function drawRewrite({ file, line, kind, variable, why, before, after }, severalFiles) {
  const place = severalFiles ? `${file}:${line}` : t("checking.at-line", { line });
  const title = html("h3", {}, t(`checking.rewrite-${kind}`, { variable }), html("span", { class: "muted" }, place));
  return html(
    "section",
    { class: "rewrite" },
    html("div", {}, title, html("p", {}, why)),
    drawCode(t("checking.as-written"), before, after, "del"),
    drawCode(t("checking.as-compiled"), after, before, "ins"),
  );
}

/** Marks the lines that the other version lacks. @param {string} title @param {string} code @param {string} other @param {"ins" | "del"} mark */
function drawCode(title, code, other, mark) {
  const shared = new Set(other.split("\n").map((line) => line.trim()));
  const lines = highlight(code).map(({ indent, tokens }) => {
    const text = tokens.map((token) => token.text).join("");
    const spans = tokens.map((token) => html("span", { class: token.kind && `c-${token.kind}` }, token.text));
    return html(shared.has(text.trim()) ? "span" : mark, { style: { "--indent": indent } }, spans);
  });
  return html("figure", { class: "unit" }, html("figcaption", {}, title), html("pre", {}, lines));
}
