// The Share dialog: a frozen link to the run as it stands, with its QR code.

import { copyField } from "../lib/clipboard.js";
import { find, onClick } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { stepNumber } from "../lib/steps.js";
import { url } from "../lib/urls.js";
import { downloadSource } from "./download.js";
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
  onClick("#share", async () => {
    if (!(await settle())) return;
    if (bench.controls?.playing) await bench.send({ type: "pause" });
    const shared = await store(bench.document());
    if (!shared) return;
    link.value = shared.url;
    embed.value = `<iframe src="${shared.url}?embed" width="100%" height="700" title="Molinete"></iframe>`;
    find("#share-qr", HTMLImageElement).src = url(`/api/v1/qr?path=/s/${shared.id}`);
    find("#share-about").textContent = t("bench.share-about", { step: stepNumber(bench.view) });
    find("#share-status").textContent = "";
    dialog.showModal();
    link.select();
  });
  onClick("#go-live", () => openAs("/api/v1/live", bench.document()));
  onClick("#copy-link", () => copy(link));
  onClick("#copy-embed", () => copy(embed));
  onClick("#share-download", () => downloadSource(bench.document()));
  onClick("[data-save-timeline]", () => saveTimeline(bench).catch((error) => notify(error.message)));
}

/** Stores a run, and goes to its page. @param {string} route @param {RunDocument} run */
export async function openAs(route, run) {
  const stored = await store(run, route);
  if (stored) location.assign(new URL(stored.url).pathname);
}

/** @param {RunDocument} run @returns {Promise<{id: string, url: string} | undefined>} */
function store(run, route = "/api/v1/sessions") {
  return request(route, run, t("bench.share-failed")).catch((error) => notify(error.message));
}

/** @param {HTMLInputElement} field */
async function copy(field) {
  const copied = await copyField(field);
  find("#share-status").textContent = t(copied ? "bench.copied" : "bench.copy-by-hand");
}
