// The stage: draws the scene views that the server sends. It works nothing out; it only lays out and animates.

import { fill, html, icon, set, svg } from "../lib/dom.js";
import { barber } from "./barber.js";
import { buffer } from "./buffer.js";
import { garden } from "./garden.js";
import { general } from "./general.js";
import { intervals } from "./intervals.js";
import { paint } from "./kit/paint.js";
import { group, HEIGHT, WIDTH } from "./kit/shape.js";
import { forgetWidths, suitFontsTo } from "./kit/text.js";
import { order } from "./order.js";
import { philosophers } from "./philosophers.js";
import { readers } from "./readers.js";

/** @typedef {import("./view.js").View} View */

const scenes = { garden, philosophers, barber, buffer, readers, intervals, order, general };

export const MOVE_MS = 300;
const SHORTEST_MOVE_MS = 70;

/**
 * @param {HTMLElement} host the stage fills it
 * @param {{onChoose?: (spec: string) => void}} [options] without `onChoose` there is no control to choose the scene
 * @returns {{draw: (view: View, how?: {animate?: boolean}) => void}}
 */
export function createStage(host, { onChoose } = {}) {
  const picture = svg("svg", { class: "scene", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img" });
  const chooser = onChoose && createChooser(onChoose);
  const frame = html("div", { class: "stage-frame" }, picture, chooser?.element);
  host.append(html("div", { class: "stage" }, frame));

  /** @type {import("./kit/paint.js").Painted} */
  let painted = new Map();
  /** @type {View | undefined} */
  let shown;
  let drawnAt = Number.NEGATIVE_INFINITY;
  let scale = 1;

  /**
   * @param {View} view
   * @param {number} duration
   */
  function show(view, duration) {
    const fadeOnly = matchMedia("(prefers-reduced-motion: reduce)").matches;
    suitFontsTo(scale);
    const shapes = group({ key: view.kind }, (scenes[view.kind] ?? general)(view));
    painted = paint(picture, painted, [shapes], { duration: view.kind === shown?.kind ? duration : 0, fadeOnly });
    set(picture, { "data-scene": view.kind, "aria-label": view.summary });
    chooser?.show(view.chooser);
    shown = view;
  }

  new ResizeObserver(([{ contentRect }]) => {
    scale = contentRect.width / WIDTH || 1;
    if (shown) show(shown, 0);
  }).observe(frame);

  document.fonts.addEventListener("loadingdone", () => {
    forgetWidths();
    if (shown) show(shown, 0);
  });

  return {
    draw(view, { animate = false } = {}) {
      if (JSON.stringify(view) === JSON.stringify(shown)) return;
      // A move lasts no longer than the time between pictures, so the eye is never behind the machine.
      const duration = Math.min(MOVE_MS, performance.now() - drawnAt);
      drawnAt = performance.now();
      show(view, animate && duration >= SHORTEST_MOVE_MS ? duration : 0);
    },
  };
}

/**
 * @param {(spec: string) => void} onChoose
 * @returns {{element: HTMLElement, show: (chooser: import("./view.js").Chooser) => void}}
 */
function createChooser(onChoose) {
  const select = html("select", { "data-scene-chooser": true, onchange: () => onChoose(select.value) });
  const element = html("label", { class: "stage-chooser" }, icon("projector"), icon("chevron-down"), select);
  let listed = "";
  return {
    element,
    show(chooser) {
      const listing = JSON.stringify(chooser);
      if (listing === listed) return;
      listed = listing;
      fill(
        set(select, { "aria-label": chooser.label, title: chooser.label }),
        chooser.choices.map(({ spec, label }) =>
          html("option", { value: spec, selected: spec === chooser.chosen }, label),
        ),
      );
    },
  };
}
