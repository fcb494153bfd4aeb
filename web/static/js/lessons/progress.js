// Which parts of the lessons are done. The server keeps a student's ticks, and the browser a visitor's.
//
// An element whose data-parts lists keys gets a data-state of new, begun or done. Inside it, data-says is given the
// words for that state, and a data-resume link leads to the first part left. A data-tally counts the data-counted
// lessons of the data-course around it.

import { find } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { browserStorage } from "../lib/storage.js";
import { url } from "../lib/urls.js";

const KEY = "ticks";

/** @type {string[] | null} */
const students = JSON.parse(find("#progress", HTMLScriptElement).text);
const ticks = new Set(students);

/** @param {string} key */
export function isTicked(key) {
  return ticks.has(key);
}

/** @param {string} key */
export function tick(key) {
  ticks.add(key);
  paint();
  if (!students) browserStorage.write(KEY, JSON.stringify([...ticks]));
}

/** @param {Element} element @param {string} selector */
function own(element, selector) {
  const found = [element, ...element.querySelectorAll(selector)];
  return found.filter((inner) => inner.matches(selector) && inner.closest("[data-parts]") === element);
}

function paint() {
  if (!students) for (const key of JSON.parse(browserStorage.read(KEY) ?? "[]")) ticks.add(key);
  for (const element of document.querySelectorAll("[data-parts]")) {
    const parts = element.getAttribute("data-parts")?.split(" ") ?? [];
    const left = parts.filter((key) => !ticks.has(key));
    const state = left.length === 0 ? "done" : left.length < parts.length ? "begun" : "new";
    element.setAttribute("data-state", state);
    for (const label of own(element, "[data-says]"))
      label.textContent = t(`lesson.${label.getAttribute("data-says")}-${state}`);
    for (const link of own(element, "[data-resume]")) link.setAttribute("href", url(`/lessons/${left[0] ?? parts[0]}`));
  }
  for (const tally of document.querySelectorAll("[data-tally]")) {
    const lessons = [...(tally.closest("[data-course]")?.querySelectorAll("[data-counted]") ?? [])];
    const done = lessons.filter((lesson) => lesson.matches("[data-state=done]")).length;
    tally.textContent = t("lesson.tally", { done, all: lessons.length });
    tally.classList.toggle("complete", done === lessons.length);
  }
}

paint();
addEventListener("pageshow", paint);
addEventListener("storage", paint);
