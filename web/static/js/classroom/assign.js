// The form that sets an assignment: its due time in the teacher's zone, and marking open regions.

import { find } from "../lib/dom.js";

const due = find("#due", HTMLInputElement);
const dueSeconds = find("[name=due]", HTMLInputElement);

if (Number(dueSeconds.value)) {
  const when = new Date(Number(dueSeconds.value) * 1000);
  due.valueAsNumber = when.getTime() - when.getTimezoneOffset() * 60_000;
}
due.addEventListener("change", () => {
  dueSeconds.value = String(due.value ? new Date(due.value).getTime() / 1000 : 0);
});

const source = find("#source", HTMLTextAreaElement);
const mark = find("#mark-region");

mark.addEventListener("click", () => {
  const { value, selectionStart, selectionEnd } = source;
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const end = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
  const lines = value.slice(start, end);
  const indent = lines.match(/^[ \t]*/)?.[0] ?? "";
  source.setRangeText(`${indent}${mark.dataset.begin}\n${lines}\n${indent}${mark.dataset.end}`, start, end, "select");
  source.dispatchEvent(new Event("input", { bubbles: true }));
  source.focus();
});

const from = document.querySelector("#from");
if (from instanceof HTMLSelectElement) {
  // With nothing typed there is nothing to lose, so choosing is enough. The arrow keys only pass through.
  let browsing = false;
  let typed = document.querySelector(".form-problem") !== null;
  find("#assignment", HTMLFormElement).addEventListener("input", () => {
    typed = true;
  });
  from.addEventListener("keydown", ({ key }) => {
    browsing = key !== "Enter";
  });
  from.addEventListener("pointerdown", () => {
    browsing = false;
  });
  from.addEventListener("change", () => typed || browsing || from.form?.submit());
}
