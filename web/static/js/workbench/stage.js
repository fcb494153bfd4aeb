// Hands each step's scene to the stage.

import { find } from "../lib/dom.js";
import { createStage, MOVE_MS } from "../scenes/index.js";

/** @import { Bench } from "./bench.js" */

/** Past this speed, steps come faster than a move can be shown. */
const MAX_ANIMATED_SPEED = 4;

/** @param {Bench} bench */
export function mountStage(bench) {
  const host = find("#stage", HTMLElement);
  const stage = createStage(host, { onChoose: (spec) => bench.send({ type: "scene", spec }) });
  const enlarge = find("#enlarge", HTMLElement);
  const enlarged = () => enlarge.ariaPressed === "true";
  enlarge.addEventListener("click", () => {
    enlarge.ariaPressed = String(!enlarged());
    if (enlarged()) host.scrollLeft = (host.scrollWidth - host.clientWidth) / 2;
    follow(host, bench.selected);
  });
  let drawn = "";
  bench.onView((view) => {
    const scene = JSON.stringify(view.scene);
    if (scene === drawn) return;
    drawn = scene;
    const { playing = false, speed = 1 } = bench.controls ?? {};
    stage.draw(view.scene, { animate: bench.adjacent && (!playing || speed <= MAX_ANIMATED_SPEED) });
    if (enlarged()) setTimeout(() => follow(host, bench.selected), MOVE_MS);
  });
}

/**
 * Slides a picture that is wider than its frame to what went wrong, or else to a thread.
 * @param {HTMLElement} host
 * @param {number} thread
 */
function follow(host, thread) {
  const subject = host.querySelector("[data-callout]") ?? host.querySelector(`[data-thread="${thread}"]`);
  if (!subject) return;
  const [frame, box] = [host.getBoundingClientRect(), subject.getBoundingClientRect()];
  if (box.left < frame.left || box.right > frame.right) {
    host.scrollBy({ left: (box.left + box.right - frame.left - frame.right) / 2 });
  }
}
