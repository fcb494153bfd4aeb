// Hands each step's scene to the stage.

import { find } from "../lib/dom.js";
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
}
