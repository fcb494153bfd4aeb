// Hands each step's scene to the stage.

import { find } from "../lib/dom.js";
import { createStage, MOVE_MS } from "../scenes/index.js";
import { findingOf } from "./check/finding.js";

/** @import { Bench } from "./bench.js" */
/** @import { Checker } from "./check/checker.js" */

/** Past this speed, steps come faster than a move can be shown. */
const MAX_ANIMATED_SPEED = 4;

/**
 * @param {Bench} bench
 * @param {Checker} [checker] has a callout for a run that it found, where the scene has none of its own
 */
export function mountStage(bench, checker) {
  const host = find("#stage");
  const stage = createStage(host, { onChoose: (spec) => bench.send({ type: "scene", spec }) });
  const enlarge = find("#enlarge");
  const enlarged = () => enlarge.ariaPressed === "true";
  enlarge.addEventListener("click", () => {
    enlarge.ariaPressed = String(!enlarged());
    if (enlarged()) host.scrollLeft = (host.scrollWidth - host.clientWidth) / 2;
    follow(host, bench.selected);
  });
  let drawn = "";
  const draw = () => {
    if (!bench.view) return;
    const shown = withCallout(bench.view.scene, checker && findingOf(checker));
    const scene = JSON.stringify(shown);
    if (scene === drawn) return;
    drawn = scene;
    const { playing = false, speed = 1 } = bench.controls ?? {};
    stage.draw(shown, { animate: bench.adjacent && (!playing || speed <= MAX_ANIMATED_SPEED) });
    if (enlarged()) setTimeout(() => follow(host, bench.selected), MOVE_MS);
  };
  bench.onView(draw);
  checker?.onChange(draw);
}

/** @param {import("../scenes/view.js").View} scene @param {import("../scenes/view.js").Callout | undefined} callout */
function withCallout(scene, callout) {
  if (!callout || scene.callout) return scene;
  return { ...scene, callout, summary: `${scene.summary} ${callout.title}. ${callout.text}` };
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
