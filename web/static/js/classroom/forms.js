// What the classroom's plain markup asks for by attributes: dialogs, confirmations, copying and local times.

import { copyField } from "../lib/clipboard.js";
import { find, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { localiseTimes } from "./looks.js";

const COPIED_MS = 2500;

localiseTimes(document);

for (const link of document.querySelectorAll("a[data-zoned]")) {
  const address = new URL(link.getAttribute("href") ?? "", location.href);
  address.searchParams.set("zone", Intl.DateTimeFormat().resolvedOptions().timeZone);
  link.setAttribute("href", address.href);
}

onClick("button", (button, event) => {
  const { confirm: question, opens, close, copies } = button.dataset;
  if (question && !confirm(question)) event.preventDefault();
  if (opens) find(`#${opens}`, HTMLDialogElement).showModal();
  if (close !== undefined) button.closest("dialog")?.close();
  if (copies) copy(find(`#${copies}`, HTMLInputElement), find("span", HTMLElement, button));
});

/** @param {HTMLInputElement} field @param {HTMLElement} label */
async function copy(field, label) {
  label.textContent = t((await copyField(field)) ? "teacher.copied" : "teacher.copy-by-hand");
  setTimeout(() => label.replaceChildren(t("teacher.copy")), COPIED_MS);
}
