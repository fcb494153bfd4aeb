// Short messages over the page: a refused command, a dropped connection.

import { find } from "../lib/dom.js";

const SHOWN_MS = 9000;

const notice = find("#notice");
let timer = 0;

notice.addEventListener("click", dismiss);

export function dismiss() {
  notice.replaceChildren();
}

/** @param {string} message */
export function notify(message) {
  notice.textContent = message;
  clearTimeout(timer);
  timer = window.setTimeout(dismiss, SHOWN_MS);
}

/** @param {boolean} offline */
export function showOffline(offline) {
  find("#offline").hidden = !offline;
  document.body.dataset.connection = offline ? "offline" : "online";
}
