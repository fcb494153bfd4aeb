// More cores than fit slide sideways under main memory. This keeps the busy one in sight and counts the hidden ones.

import { html } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";

/**
 * @param {HTMLElement} panel
 * @param {HTMLElement} aside gets the button that slides to the next cores
 * @returns {(unlisted: number, busy?: number) => void} to call after each drawing, with the number of cores that it
 *   left out, and a core to bring into sight
 */
export function mountCoreSlider(panel, aside) {
  const button = html("button", { type: "button", id: "hidden-cores", class: "button small", hidden: true });
  const cores = () => [...panel.querySelectorAll(".core")];
  let undrawn = 0;
  const count = () => {
    const hidden = cores().filter((core) => !isInSight(core)).length;
    button.hidden = hidden === 0;
    button.textContent = t("bench.hidden-cores", { count: hidden + undrawn });
  };
  button.addEventListener("click", () => {
    const all = cores();
    slideTo(all[all.findLastIndex(isInSight) + 1] ?? all[0]);
  });
  aside.prepend(button);
  panel.addEventListener("scroll", count, { capture: true });
  new ResizeObserver(count).observe(panel);
  return (unlisted, busy) => {
    undrawn = unlisted;
    const core = panel.querySelector(`[data-core="${busy}"]`);
    if (core && !isInSight(core)) slideTo(core);
    count();
  };
}

/** The span that cores can be seen in, which ends at main memory. @param {Element} core */
function windowOf(core) {
  const [row, memory] = [core.parentElement, core.parentElement?.lastElementChild];
  const { left = 0, right = 0 } = row?.getBoundingClientRect() ?? {};
  return { left, right: Math.min(right, memory?.getBoundingClientRect().left ?? right) };
}

/** Nearly all of it, or as much as there is room for. @param {Element} core */
function isInSight(core) {
  const [box, { left, right }] = [core.getBoundingClientRect(), windowOf(core)];
  return Math.min(box.right, right) - Math.max(box.left, left) >= 0.9 * Math.min(box.width, right - left);
}

/** @param {Element} core */
function slideTo(core) {
  core.parentElement?.scrollBy({ left: core.getBoundingClientRect().left - windowOf(core).left });
}
