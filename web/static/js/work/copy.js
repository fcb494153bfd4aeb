// A tab's cache of a working copy, and the queue of saves that brings the stored copy up to date with it.
//
// Saves go one at a time and in order, and each stays in the queue until the store has acknowledged it. So "saved" means
// that the queue is empty, and a text is in the history before the save that replaces it is sent. This file needs no
// page: internal/faults drives it under Node.

import { programOf, sameText } from "./text.js";

/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { Cache, Save, SaveResult, Store, Stored } from "./types.js" */

/** A save that has taken so long is reported as not made, though it may yet be. */
const SLOW_MS = 2000;
const MAX_RETRY_MS = 4000;
const KEPT_RUN_STEPS = 5000;
/** Sending these again would get the same answer. */
const FINAL_REFUSALS = ["bad_request", "too_large"];

export function randomId() {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class WorkingCopy {
  /** Names this page's saves. A tab that is reloaded or duplicated is another writer. */
  writer = randomId();
  /** The other of two texts that were written at the same time, until the user has chosen. @type {Stored | undefined} */
  rival;
  /** Why the last save failed, until one succeeds. @type {Error | undefined} */
  problem;
  /** @type {(document: RunDocument) => string} */
  titleOf = () => "";

  #store;
  #seq = 0;
  #failures = 0;
  #originalSent = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {Promise<boolean> | undefined} */
  #sending;
  /** @type {Save | undefined} */
  #inFlight;
  /** @type {(() => void)[]} */
  #listeners = [];

  /** @param {Store} store @param {Cache} cache */
  constructor(store, cache) {
    this.#store = store;
    this.cache = cache;
  }

  /** @returns {"untouched" | "saving" | "saved" | "failing" | "conflict"} */
  get state() {
    if (this.problem) return "failing";
    if (this.cache.queue.length > 0) return "saving";
    if (this.rival) return "conflict";
    return this.cache.version > 0 ? "saved" : "untouched";
  }

  /** @param {() => void} listener runs whenever the cache or the state may have changed */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** Makes a document the current text, and saves it soon. @param {RunDocument} document @param {Partial<Save>} [more] */
  change(document, more) {
    const { cache } = this;
    cache.document = programOf(document);
    const last = cache.queue.at(-1);
    const superseded =
      last?.writer === this.writer && !last.keep && last !== this.#inFlight ? cache.queue.pop() : undefined;
    const original = this.#originalSent ? {} : { original: cache.original };
    this.#originalSent = true;
    this.#timer ??= setTimeout(() => this.flush(), this.#store.delay);
    this.#enqueue({ ...superseded, ...original, ...more, document: cache.document });
  }

  /** Says what the text began as. It is stored with the next change. @param {RunDocument} document */
  setOriginal(document) {
    this.cache.original = programOf(document);
    this.#originalSent = false;
  }

  /** Puts a text in the history, or for the reason "run", a run. @param {RunDocument} document @param {string} reason */
  keep(document, reason) {
    const moves = document.moves ?? [];
    const run =
      moves.length > KEPT_RUN_STEPS ? { ...programOf(document), moves: moves.slice(0, KEPT_RUN_STEPS) } : document;
    this.#enqueue({ keep: reason, document: structuredClone(reason === "run" ? run : programOf(document)) });
    // The change that follows must be in the queue by the time that this is sent, or a second could pass before it is.
    queueMicrotask(() => this.flush());
  }

  /**
   * Takes in the stored copy, unless the tab has changes that it has not seen.
   * @param {Stored | null} stored
   * @returns {boolean} whether the text has become another
   */
  accept(stored) {
    const { cache } = this;
    if (cache.queue.length > 0 || this.rival) return false;
    if (!stored) {
      cache.version = 0;
      this.#announce();
      return false;
    }
    const follows = !sameText(stored.document, cache.document);
    // A version that has not gone up is of a copy that was deleted or restored from a backup, and may lack our text.
    if (follows && stored.version <= cache.version) this.keep(cache.document, "replaced");
    Object.assign(cache, { version: stored.version, document: programOf(stored.document), original: stored.original });
    if (stored.rival && !sameText(stored.rival, stored.document)) this.rival = { ...stored, document: stored.rival };
    this.#announce();
    return follows;
  }

  /** Looks for changes made elsewhere. @returns {Promise<boolean>} as for accept */
  async refresh() {
    const [seq, idle] = [this.#seq, this.cache.queue.length === 0];
    const stored = idle ? await this.#store.load(this.cache.key).catch(() => undefined) : undefined;
    return stored !== undefined && seq === this.#seq && this.accept(stored);
  }

  /** Settles a conflict. The text that is not chosen stays in the history. @param {"mine" | "other"} side */
  choose(side) {
    const { cache, rival } = this;
    if (!rival) return;
    const [winner, loser] = side === "mine" ? [cache.document, rival.document] : [rival.document, cache.document];
    this.rival = undefined;
    cache.version = rival.version;
    if (side === "other") cache.original = rival.original ?? cache.original;
    this.#originalSent = false;
    this.keep(loser, "conflict");
    this.change(winner, { resolves: true });
  }

  /** Sends what is waiting now. @returns {Promise<boolean>} false if a save failed, and will be tried again */
  flush() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sending ??= this.#sendQueue();
    return this.#sending;
  }

  /** @returns {Promise<boolean>} whether everything could be saved */
  async settle() {
    while (this.cache.queue.length > 0) if (!(await this.flush())) return false;
    return true;
  }

  /** For a page that is closing: sends the whole queue at once, and leaves it to be sent again by the next page. */
  sendLastWords() {
    for (const save of this.cache.queue) this.#store.save(this.#requestOf(save), true).catch(() => {});
  }

  /** Stops trying again. */
  stop() {
    clearTimeout(this.#timer);
  }

  /** @param {Partial<Save> & {document: RunDocument}} save */
  #enqueue(save) {
    this.cache.queue.push({ ...save, writer: this.writer, seq: ++this.#seq, title: this.titleOf(this.cache.document) });
    this.#announce();
  }

  /** @param {Save} save */
  #requestOf(save) {
    return { ...save, student: this.cache.student, key: this.cache.key, base: this.cache.version };
  }

  /** It stops at a change that is still waiting for its timer. */
  async #sendQueue() {
    await undefined; // so that flush has noted the promise before the end clears it
    let succeeded = true;
    while (succeeded && this.cache.queue.length > 0 && this.#timer === undefined) succeeded = await this.#sendOldest();
    this.#sending = undefined;
    if (!succeeded) {
      const wait = Math.min(this.#store.delay * 2 ** (this.#failures - 1), MAX_RETRY_MS);
      this.#timer ??= setTimeout(() => this.flush(), wait * (0.5 + Math.random() / 2));
    }
    return succeeded;
  }

  async #sendOldest() {
    const save = this.cache.queue[0];
    this.#inFlight = save;
    const slow = setTimeout(() => this.#fail(this.problem ?? new Error("")), SLOW_MS);
    try {
      this.#acknowledge(save, await this.#store.save(this.#requestOf(save)));
      return true;
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const final = FINAL_REFUSALS.includes(String(error.cause));
      if (final) this.cache.queue.shift();
      if (final) this.#originalSent = false;
      this.#failures++;
      this.#fail(error);
      return final;
    } finally {
      clearTimeout(slow);
      this.#inFlight = undefined;
    }
  }

  /** @param {Save} save @param {SaveResult} result */
  #acknowledge(save, { version, conflict }) {
    this.cache.queue.shift();
    this.#failures = 0;
    // After a text that was refused for good, only another text that is saved clears the problem.
    if (!save.keep || !FINAL_REFUSALS.includes(String(this.problem?.cause))) this.problem = undefined;
    if (version) this.cache.version = version;
    if (conflict) this.rival = conflict;
    this.#announce();
  }

  /** @param {Error} problem */
  #fail(problem) {
    this.problem = problem;
    this.#announce();
  }

  #announce() {
    for (const listener of this.#listeners) listener();
  }
}
