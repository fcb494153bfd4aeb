// The dock's right side: the sentence for the step, the swim lanes and the scrubber.

import { badge } from "../../lib/badge.js";
import { find, html, set } from "../../lib/dom.js";
import { lang, t } from "../../lib/i18n.js";
import { richText } from "../parts.js";
import { patch } from "../patch.js";
import { drawLanes } from "./lanes.js";

/** @import { Bench } from "../bench.js" */

/** @param {Bench} bench */
export function mountTimeline(bench) {
  mountNarration(bench);
  mountLanes(bench);
  mountScrubber(bench);
}

/** @param {Bench} bench */
function mountNarration(bench) {
  const host = find("#narration");
  bench.onFrame(({ view, controls }) => {
    // A screen reader cannot keep up with a fast run, so it hears where that stops.
    set(host, { "aria-busy": controls.playing && (controls.speed > 1 || !bench.adjacent) });
    if (!view) return patch(host, [html("span", {}, t("bench.not-compiled"))]);
    const { thread, text } = view.narration;
    const title = text.map((span) => span.text).join("");
    patch(host, [thread >= 0 && badge(thread, 20), html("span", { title }, richText(text))]);
  });
}

/** @param {Bench} bench */
function mountLanes(bench) {
  const host = find("#lanes");
  const range = find("#step-range");
  const draw = () => {
    const { view } = bench;
    if (!view) return patch(host, []);
    const scale = Number(getComputedStyle(host).getPropertyValue("--scale")) || 1;
    const room = { width: host.clientWidth / scale, height: host.clientHeight / scale };
    const { drawing, ...inSight } = drawLanes(view.timeline, view.step, room);
    patch(host, [set(drawing, { width: host.clientWidth, height: drawing.height.baseVal.value * scale })]);
    const [first, last] = [inSight.first, inSight.last].map((step) => step - view.set_up);
    const figures = { first: first.toLocaleString(lang), last: last.toLocaleString(lang) };
    range.textContent = first > 0 && first < last ? t("bench.step-range", figures) : t("bench.timeline");
    const row = view.timeline.lanes.findIndex((lane) => lane.thread === view.narration.thread);
    if (row >= 0)
      host.scrollTop = ((row + 0.5) / view.timeline.lanes.length) * host.scrollHeight - host.clientHeight / 2;
  };
  host.addEventListener("scroll", () => set(host, { style: { "--scrolled": `${host.scrollTop}px` } }));
  bench.onFrame(draw);
  new ResizeObserver(draw).observe(host);
}

/** @param {Bench} bench */
function mountScrubber(bench) {
  const slider = find("#scrubber", HTMLInputElement);
  const label = find("#step-label");
  let seeking = false;
  // One jump at a time: a drag asks for far more than need to be shown.
  slider.addEventListener("input", async () => {
    if (seeking) return;
    seeking = true;
    for (let step = -1; step !== slider.valueAsNumber; ) {
      step = slider.valueAsNumber;
      await bench.send({ type: "seek", step });
    }
    seeking = false;
  });
  bench.onFrame(({ view }) => {
    const { step, steps, set_up: setUp } = view ?? { step: 0, steps: 0, set_up: 0 };
    // Only Back leads into the set-up. Once there, the scrubber covers it too.
    const inSetUp = step < setUp;
    const min = inSetUp || (seeking && slider.min === "0") ? 0 : setUp;
    const number = (step - setUp).toLocaleString(lang);
    label.textContent = inSetUp ? t("bench.in-set-up") : t("bench.at-step", { step: number });
    const spoken = inSetUp
      ? t("bench.step-of-set-up", { step, steps: setUp })
      : t("bench.step-of", { step: step - setUp, steps: steps - setUp });
    set(slider, { min, max: steps, "aria-valuetext": spoken });
    if (!seeking) slider.valueAsNumber = step;
    const filled = steps > min ? (step - min) / (steps - min) : 0;
    set(find(".scrubber"), { "data-step": step, style: { "--filled": filled } });
  });
}
