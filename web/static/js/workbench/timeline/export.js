// Saves the timeline as an SVG that stands alone: its colours and badges are written into it.

import { html, set, svg } from "../../lib/dom.js";
import { download } from "../download.js";
import { drawLanes } from "./lanes.js";

/** @import { Bench } from "../bench.js" */

const PAINT = `color fill stroke stroke-width stroke-dasharray stroke-linecap opacity font-family font-size font-weight
  text-anchor`.split(/\s+/);

/** @param {Bench} bench */
export async function saveTimeline(bench) {
  const step = bench.view?.step ?? 0;
  const { drawing } = drawLanes(await bench.ask({ type: "timeline" }), step);
  const holder = html("div", { class: "visually-hidden" }, drawing);
  document.body.append(holder);
  drawing.prepend(svg("rect", { class: "paper", width: "100%", height: "100%" }));
  fixPaint(drawing);
  holder.remove();
  await embedSymbols(drawing);
  const name = (bench.document().name ?? "main.c").replace(/\.(c|litmus)$/, "");
  download(`${name}-timeline.svg`, new XMLSerializer().serializeToString(drawing), "image/svg+xml");
}

/** @param {SVGSVGElement} drawing */
function fixPaint(drawing) {
  const elements = [...drawing.querySelectorAll("g, rect, line, text, use")];
  for (const element of elements) {
    const style = getComputedStyle(element);
    for (const property of PAINT) element.setAttribute(property, style.getPropertyValue(property));
  }
  for (const element of elements) {
    element.removeAttribute("class");
    element.removeAttribute("data-send");
  }
}

/** @param {SVGSVGElement} drawing */
async function embedSymbols(drawing) {
  const uses = [...drawing.querySelectorAll("use")];
  if (uses.length === 0) return;
  const response = await fetch(uses[0].href.baseVal);
  const sheet = new DOMParser().parseFromString(await response.text(), "image/svg+xml");
  const symbols = new Set();
  for (const use of uses) {
    const [, id] = use.href.baseVal.split("#");
    set(use, { href: `#${id}` });
    symbols.add(sheet.getElementById(id));
  }
  drawing.prepend(svg("defs", {}, [...symbols]));
}
