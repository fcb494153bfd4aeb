// A visitor's work, which the browser keeps. It follows the server's rules, since two tabs can clash here too.

import { sameText } from "./text.js";

/** @import { Storage } from "../lib/storage.js" */
/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { Entry, SaveRequest, SaveResult, Store, Stored } from "./types.js" */

/** @typedef {Stored & {title: string, writer: string, seq: number}} Copy */
/** @typedef {Entry & {title: string, document: RunDocument}} Kept */

// seat.js leaves alone the keys that begin with "work.".
const COPY = "work.copy:";
const HISTORY = "work.history:";
const KEPT_RUNS = 20;

const now = () => Math.floor(Date.now() / 1000);

/** @implements {Store} */
export class BrowserStore {
  delay = 300;
  #storage;

  /** @param {Storage} storage */
  constructor(storage) {
    this.#storage = storage;
  }

  /** It has done its work by the time that it returns, so it serves a page that is closing. @param {SaveRequest} save @returns {Promise<SaveResult>} */
  async save(save) {
    const { key, title, writer, seq, document } = save;
    if (save.keep === "run") return this.#keepIfRoom(save);
    if (save.keep) return this.#keep(save, save.keep);
    const stored = this.peek(key);
    const sameWriter = stored?.writer === writer;
    if (sameWriter && seq < stored.seq) return {};
    const changes = !stored || !sameText(stored.document, document);
    if (stored && changes && !sameWriter && save.base !== stored.version) {
      this.#keep(save, "conflict");
      this.#write(COPY + key, { ...stored, rival: document });
      return { conflict: stored };
    }
    const version = changes ? Math.max(stored?.version ?? 0, save.base) + 1 : stored.version;
    const author = changes || sameWriter ? { writer, seq } : {};
    const [original, rival] = [save.original ?? stored?.original, save.resolves ? undefined : stored?.rival];
    this.#write(COPY + key, { ...stored, ...author, title, version, at: now(), document, original, rival });
    return { version };
  }

  /** @param {string} key @returns {Copy | null} */
  peek(key) {
    return JSON.parse(this.#storage.read(COPY + key) ?? "null");
  }

  /** @param {string} key */
  async load(key) {
    return this.peek(key);
  }

  /** The programs, the one that was saved last first. */
  programs() {
    const keys = [COPY, HISTORY].flatMap((prefix) => this.#storage.keys(prefix).map((key) => key.slice(prefix.length)));
    const listed = [...new Set(keys)].map((key) => {
      const { title, at } = this.peek(key) ?? this.#history(key)[0];
      return { key, title, at };
    });
    return listed.sort((a, b) => b.at - a.at);
  }

  async list() {
    return this.programs();
  }

  /** @param {string} key */
  async history(key) {
    return this.#history(key);
  }

  /** @param {string} key @param {string} id */
  async entry(key, id) {
    const found = this.#history(key).find((entry) => entry.id === id);
    if (!found) throw new Error("", { cause: "not_found" });
    return found.document;
  }

  /** @param {string} key @param {string} [id] */
  async remove(key, id) {
    if (!id) this.#storage.write(COPY + key, undefined);
    this.#setHistory(key, id ? this.#history(key).filter((entry) => entry.id !== id) : []);
  }

  /** @param {string} key @returns {Kept[]} */
  #history(key) {
    return JSON.parse(this.#storage.read(HISTORY + key) ?? "[]");
  }

  /** @param {string} key @param {Kept[]} entries */
  #setHistory(key, entries) {
    if (entries.length > 0) this.#write(HISTORY + key, entries);
    else this.#storage.write(HISTORY + key, undefined);
  }

  /** @param {SaveRequest} save @param {string} reason */
  #keep({ key, title, writer, seq, document }, reason) {
    const spelled = JSON.stringify(document);
    const entry = { id: `${writer}-${seq}`, reason, title, at: now(), steps: document.moves?.length, document };
    const others = this.#history(key).filter((other) => JSON.stringify(other.document) !== spelled);
    let runs = 0;
    this.#setHistory(
      key,
      [entry, ...others].filter((kept) => kept.reason !== "run" || ++runs <= KEPT_RUNS),
    );
    return {};
  }

  /** A run that does not fit must not hold up the texts that are waiting behind it. @param {SaveRequest} save */
  #keepIfRoom(save) {
    try {
      return this.#keep(save, "run");
    } catch {
      return {};
    }
  }

  /** When the browser is full, runs make way. No text does. @param {string} key @param {unknown} value */
  #write(key, value) {
    if (this.#storage.write(key, JSON.stringify(value))) return;
    for (const other of this.#storage.keys(HISTORY)) {
      const texts = this.#history(other.slice(HISTORY.length)).filter(({ reason }) => reason !== "run");
      this.#storage.write(other, texts.length > 0 ? JSON.stringify(texts) : undefined);
    }
    if (!this.#storage.write(key, JSON.stringify(value))) throw new Error("", { cause: "full" });
  }
}
