// What a tab keeps of its working copy. The cache is in the tab's storage, for a reload. While a student's saves are
// unacknowledged it is in the browser's too, so that if the tab closes meanwhile, their next page sends them.

import { WorkingCopy } from "./copy.js";

/** @import { Storage } from "../lib/storage.js" */
/** @import { Cache, Store } from "./types.js" */

// seat.js removes these when nobody is signed in.
const UNSAVED = "unsaved:";

/** @param {Storage} tab @param {string} path @returns {Cache | undefined} */
export function readCache(tab, path) {
  return JSON.parse(tab.read(`copy:${path}`) ?? "null") ?? undefined;
}

/** @param {WorkingCopy} copy @param {Storage} tab @param {Storage} browser @param {string} path */
export function writeCache({ cache, writer }, tab, browser, path) {
  const spelled = JSON.stringify(cache);
  // No cache is better than an old one.
  if (!tab.write(`copy:${path}`, spelled)) tab.write(`copy:${path}`, undefined);
  if (cache.student) browser.write(UNSAVED + writer, cache.queue.length > 0 ? spelled : undefined);
}

/**
 * Sends what other tabs have left unsaved. One that is still open sends the same, which does no harm.
 * @param {Store} store
 * @param {Storage} browser
 * @param {string} [writer] whose saves to leave alone
 * @returns {Promise<boolean>} whether nothing is left
 */
export async function sendLeftovers(store, browser, writer) {
  let sent = true;
  for (const key of browser.keys(UNSAVED)) {
    const spelled = browser.read(key);
    if (!spelled || key === UNSAVED + writer) continue;
    const copy = new WorkingCopy(store, JSON.parse(spelled));
    const settled = await copy.settle();
    copy.stop();
    if (settled && browser.read(key) === spelled) browser.write(key, undefined);
    sent &&= settled;
  }
  return sent;
}
