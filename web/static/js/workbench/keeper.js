// What the tab keeps across a reload: its run, its controls and the editor's draft.

import { tabStorage } from "../lib/storage.js";

const SAVE_DELAY_MS = 400;

/** @param {string} name @returns {any} what a keeper of that name has kept for this page */
export function readKept(name) {
  return JSON.parse(tabStorage.read(`${name}:${location.pathname}`) ?? "null") ?? undefined;
}

/** @template T */
export class Keeper {
  #key;
  #onFull;
  /** @type {(() => T | undefined) | undefined} */
  #unsaved;

  /**
   * @param {string} name
   * @param {() => void} onFull runs when the browser refuses to store more
   */
  constructor(name, onFull) {
    this.#key = `${name}:${location.pathname}`;
    this.#onFull = onFull;
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  /** @returns {T | undefined} */
  read() {
    return JSON.parse(tabStorage.read(this.#key) ?? "null") ?? undefined;
  }

  /**
   * Saves soon. A long run is costly to write out, so the value is only asked for then.
   * @param {() => T | undefined} value gives undefined to forget what was kept
   */
  keep(value) {
    if (!this.#unsaved) setTimeout(() => this.flush(), SAVE_DELAY_MS);
    this.#unsaved = value;
  }

  flush() {
    if (!this.#unsaved) return;
    const value = this.#unsaved();
    this.#unsaved = undefined;
    if (!tabStorage.write(this.#key, JSON.stringify(value))) this.#onFull();
  }
}
