// Brings in files by the Open button or by a drop. The server reads their bytes, whatever their encoding.

import { find, onClick } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { notify } from "../notice.js";

/** @import { Bench } from "../bench.js" */
/** @import { SourceFile } from "../protocol.js" */

/** Twice the limit on a source, since UTF-16 takes two bytes for each letter. */
const MAX_FILE_BYTES = 2 << 20;

/** @param {Bench} bench @param {(files: SourceFile[]) => void} onOpened */
export function mountFileOpening(bench, onOpened) {
  const picker = find("#file-picker", HTMLInputElement);
  /** @param {File[]} files */
  const open = (files) =>
    Promise.all(files.map((file) => read(bench, file))).then(onOpened, (error) => notify(error.message));
  onClick("#open-files", () => picker.click());
  picker.addEventListener("change", async () => {
    if (picker.files?.length) await open([...picker.files]);
    picker.value = "";
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  /** @param {DragEvent} event */
  const drop = (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    open([...event.dataTransfer.files]);
  };
  // On the way down, before the editor can paste the file's text at the pointer.
  addEventListener("drop", drop, { capture: true });
}

/** @param {Bench} bench @param {File} file @returns {Promise<SourceFile>} */
async function read(bench, file) {
  const name = file.name.replace(/\.([ch]|litmus)$/i, (extension) => extension.toLowerCase());
  if (!/\.([ch]|litmus)$/.test(name)) throw new Error(t("bench.not-source-file", { name }));
  if (file.size > MAX_FILE_BYTES) throw new Error(t("bench.file-too-large", { name }));
  const bytes = new Uint8Array(await file.arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return { name, text: await bench.ask({ type: "decode", bytes: btoa(binary) }) };
}
