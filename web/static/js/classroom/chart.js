// Where the class is stuck. Each bar also filters the tiles.

import { find, html, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { url } from "../lib/urls.js";
import { patch } from "../workbench/patch.js";
import { LOOKS, tagOf } from "./looks.js";

/** @import { Board } from "./types.js" */

/** @param {Board} board @param {string} filter */
export function drawChart({ stuck, mistake }, filter) {
  const count = stuck.reduce((sum, bar) => sum + bar.count, 0);
  find("#stuck-count").textContent = count ? t("dashboard.stuck-count", { count }) : t("dashboard.nobody-stuck");
  const host = find("#bars");
  const rows = stuck.map(({ key, label, state, count }) =>
    html(
      "button",
      {
        type: "button",
        class: LOOKS[state].tone,
        "data-filter": `stuck:${key}`,
        "aria-pressed": filter === `stuck:${key}`,
      },
      html("span", {}, tagOf(state, key), label),
      html("span", { class: "track" }, html("progress", { max: stuck[0].count, value: count, "aria-hidden": true })),
      html("b", {}, count),
    ),
  );
  patch(host, rows);
  find("#mistake").hidden = !mistake;
  if (!mistake) return;
  const text = `${mistake.title} ${mistake.text}`;
  patch(set(find("#mistake-text"), { title: text }), [document.createTextNode(text)]);
  set(find("#mistake-run"), { href: url(`/teacher/attempts/${mistake.attempt}?projector`) });
}
