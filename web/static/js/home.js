// "Paste your C" hands its text to the workbench through the tab's session storage.

import { find } from "./lib/dom.js";
import { tabStorage } from "./lib/storage.js";

const maxRows = 10;
const form = find("#paste", HTMLFormElement);
const source = find("#paste-source", HTMLTextAreaElement);

function fitToText() {
  source.rows = source.value.split("\n", maxRows).length;
}

source.addEventListener("input", fitToText);
addEventListener("pageshow", fitToText);

source.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!source.value.trim() || tabStorage.write("paste", source.value)) location.assign(form.action);
  else find("#paste-failed").hidden = false;
});
