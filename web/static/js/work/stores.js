// The stores that this page can reach, and the saves that it has under way.

import { browserStorage, tabStorage } from "../lib/storage.js";
import { url } from "../lib/urls.js";
import { BrowserStore } from "./browser-store.js";
import { sendLeftovers } from "./outbox.js";
import { serverStore } from "./server-store.js";

/** @import { WorkingCopy } from "./copy.js" */

export const onServer = serverStore((route, options) => fetch(url(route), options));
export const inBrowser = new BrowserStore(browserStorage);
export const inTab = new BrowserStore(tabStorage);

/** The working copy of this page, if it has one. @type {{copy?: WorkingCopy}} */
export const thisPage = {};

/** Saves all that a student has typed in any tab of this browser. @returns {Promise<boolean>} whether it could */
export async function saveEverything() {
  const saved = await Promise.all([
    thisPage.copy?.settle() ?? true,
    sendLeftovers(onServer, browserStorage, thisPage.copy?.writer),
  ]);
  return saved.every(Boolean);
}

/** Where a program is worked on. @param {string} key */
export function addressOf(key) {
  return url(key.startsWith("own/") ? `/play?program=${key.slice("own/".length)}` : `/${key}`);
}
