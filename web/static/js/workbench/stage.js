// The scene, and the card over it that says how a run ended.

import { fill, find, html, icon } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { createStage } from "../scenes/index.js";

/** @import { Bench } from "./bench.js" */

/** Past this speed, steps come faster than a move can be shown. */
const MAX_ANIMATED_SPEED = 4;

/** @param {Bench} bench */
export function mountStage(bench) {
  const stage = createStage(find("#stage", HTMLElement), { onChoose: (spec) => bench.send({ type: "scene", spec }) });
  let drawn = "";
  bench.onView((view) => {
    const scene = JSON.stringify(view.scene);
    if (scene === drawn) return;
    drawn = scene;
    const { playing = false, speed = 1 } = bench.controls ?? {};
    stage.draw(view.scene, { animate: bench.adjacent && (!playing || speed <= MAX_ANIMATED_SPEED) });
  });
  mountEnding(bench);
}

/** @param {Bench} bench */
function mountEnding(bench) {
  const card = find("#ending", HTMLElement);
  let shown = "";
  bench.onFrame(({ view }) => {
    const ending = view?.ending;
    if ((ending?.text ?? "") === shown) return;
    shown = ending?.text ?? "";
    card.hidden = !ending || ending.kind === "exited";
    if (!ending) return;
    const dismiss = { type: "button", class: "button quiet small icon-only", "aria-label": t("bench.close") };
    const close = html("button", { ...dismiss, onclick: () => card.toggleAttribute("hidden", true) }, icon("cross"));
    card.dataset.kind = ending.kind;
    fill(card, icon("alert"), html("p", {}, html("b", {}, ending.title), " ", ending.text), close);
  });
}
