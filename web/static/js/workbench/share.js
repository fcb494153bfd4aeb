// The Share dialog: a frozen link to the run as it stands, with its QR code.

import { find } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { url } from "../lib/urls.js";
import { download } from "./download.js";
import { notify } from "./notice.js";
import { saveTimeline } from "./timeline/export.js";

/** @import { Bench } from "./bench.js" */
/** @import { RunDocument } from "./protocol.js" */

/**
 * @param {Bench} bench
 * @param {() => Promise<boolean>} settle runs any edits first, and says whether there is a program to share
 */
export function mountShare(bench, settle) {
  const dialog = find("#share-dialog", HTMLDialogElement);
  const link = find("#share-link", HTMLInputElement);
  const embed = find("#share-embed", HTMLInputElement);
  find("#share", HTMLElement).addEventListener("click", async () => {
    if (!(await settle())) return;
    if (bench.controls?.playing) await bench.send({ type: "pause" });
    const shared = await store(bench.document());
    if (!shared) return;
    link.value = shared.url;
    embed.value = `<iframe src="${shared.url}?embed" width="100%" height="700" title="Molinete"></iframe>`;
    find("#share-qr", HTMLImageElement).src = url(`/api/v1/qr?path=/s/${shared.id}`);
    find("#share-about", HTMLElement).textContent = t("bench.share-about", { step: bench.view?.step });
    find("#share-status", HTMLElement).textContent = "";
    dialog.showModal();
    link.select();
  });
  find("#copy-link", HTMLElement).addEventListener("click", () => copy(link));
  find("#copy-embed", HTMLElement).addEventListener("click", () => copy(embed));
  find("#share-download", HTMLElement).addEventListener("click", () => downloadSource(bench.document()));
  for (const button of document.querySelectorAll("[data-save-timeline]")) {
    button.addEventListener("click", () => saveTimeline(bench).catch((error) => notify(error.message)));
  }
}

/** @param {RunDocument} run */
export function downloadSource({ name = "main.c", source, files = [] }) {
  for (const file of [{ name, text: source }, ...files]) download(file.name, file.text, "text/x-c");
}

/** @param {RunDocument} run @returns {Promise<{id: string, url: string} | undefined>} */
async function store(run) {
  try {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(run) };
    const answer = await (await fetch(url("/api/v1/sessions"), request)).json();
    if (!answer.error) return answer;
    notify(answer.error.message);
  } catch {
    notify(t("bench.share-failed"));
  }
  return undefined;
}

/** A lab's plain HTTP has no clipboard API, so the older command stands in. @param {HTMLInputElement} field */
async function copy(field) {
  field.select();
  const copied = await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand("copy"),
  );
  find("#share-status", HTMLElement).textContent = t(copied ? "bench.copied" : "bench.copy-by-hand");
}
