// A thread keeps its colour, letter and shape everywhere. Thread 1 is A; thread 0, main, is grey and has no letter.

import { svg } from "./dom.js";
import { t } from "./i18n.js";
import { art } from "./urls.js";

const shapes = ["a-circle", "b-square", "c-hexagon", "d-diamond", "e-shield", "f-pentagon"];
const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const fontSizes = [0, 12, 9.5, 7];

/**
 * @param {number} thread
 * @returns {string} "A" to "Z", then "AA" and so on; "main" for thread 0
 */
export function threadLetter(thread) {
  let letters = "";
  for (let rest = thread; rest > 0; rest = Math.floor((rest - 1) / alphabet.length)) {
    letters = alphabet[(rest - 1) % alphabet.length] + letters;
  }
  return letters || "main";
}

/**
 * @param {number} thread
 * @returns {string} the class that sets --thread, --thread-ink, --thread-tint and --thread-text
 */
export function threadClass(thread) {
  return thread === 0 ? "thread-main" : `thread-${(thread - 1) % shapes.length}`;
}

/**
 * The badge as a piece of a drawing: 24 by 24, centred on the origin.
 * @param {number} thread
 * @returns {SVGGElement}
 */
export function badgeMark(thread) {
  const shape = thread === 0 ? "main" : shapes[(thread - 1) % shapes.length];
  const letter = threadLetter(thread);
  return svg(
    "g",
    { class: ["badge", threadClass(thread)] },
    svg("use", { href: art("icons", `badge-${shape}`), x: -12, y: -12, width: 24, height: 24 }),
    thread > 0 && svg("text", { dy: "0.36em", "font-size": fontSizes[letter.length] ?? 6 }, letter),
  );
}

/**
 * The badge as an image of its own, to stand in text.
 * @param {number} thread
 * @param {number} [size] in pixels
 * @returns {SVGSVGElement}
 */
export function badge(thread, size = 24) {
  const label = thread === 0 ? t("shell.main-thread") : t("shell.thread", { letter: threadLetter(thread) });
  return svg(
    "svg",
    { class: "badge", viewBox: "-12 -12 24 24", width: size, height: size, role: "img", "aria-label": label },
    badgeMark(thread),
  );
}
