// The tab's one WebSocket, which comes back by itself after a drop. The classroom's pages use it too, so it must not
// need any of the workbench's markup.

import { announce } from "../lib/news.js";
import { Frames } from "./frames.js";

/** @import { Command, Frame, Reply } from "./protocol.js" */

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;

/** A command that the server refused, or that a dropped socket left unanswered. */
export class CommandError extends Error {
  /** @param {string} code @param {string} message */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/**
 * @typedef {object} ConnectionEvents
 * @property {() => void} [opened] runs on every connection, the first and the later ones
 * @property {() => void} [dropped]
 * @property {(reason: string) => void} [refused] runs for a refusal that answers no command
 * @property {(frame: Frame) => void} [frame]
 */

export class Connection {
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: CommandError) => void}>} */
  #unanswered = new Map();
  #frames = new Frames();
  #lastId = 0;
  #closed = false;
  #retryMs = FIRST_RETRY_MS;
  #url;
  #events;
  #offlineMessage;

  /** @param {string} path @param {string} offlineMessage @param {ConnectionEvents} events */
  constructor(path, offlineMessage, events) {
    this.#url = new URL(path, location.href);
    this.#url.protocol = location.protocol === "https:" ? "wss:" : "ws:";
    this.#url.searchParams.set("changes", "");
    this.#offlineMessage = offlineMessage;
    this.#events = events;
    this.#connect();
  }

  /**
   * Sends a command. By the time that its reply comes, so has the frame that shows its effect.
   * @param {Command} command
   * @returns {Promise<any>}
   */
  ask(command) {
    return new Promise((resolve, reject) => {
      if (this.#socket?.readyState !== WebSocket.OPEN) {
        reject(new CommandError("offline", this.#offlineMessage));
        return;
      }
      const id = ++this.#lastId;
      this.#unanswered.set(id, { resolve, reject });
      this.#socket.send(JSON.stringify({ ...command, id }));
    });
  }

  /** Drops the connection, to make it again after a while. */
  retryLater() {
    this.#socket?.close();
  }

  /** Ends the connection for good. */
  close() {
    this.#closed = true;
    const socket = this.#socket;
    // Closing a socket that is still connecting is logged as an error.
    if (socket?.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket?.close();
  }

  #connect() {
    if (this.#closed) return;
    const socket = new WebSocket(this.#url);
    this.#socket = socket;
    this.#frames = new Frames();
    socket.onopen = () => this.#events.opened?.();
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = () => this.#retry();
  }

  /** @param {Frame | Reply} message */
  #receive(message) {
    if (this.#closed) return;
    if (message.type === "frame") {
      this.#retryMs = FIRST_RETRY_MS;
      const frame = this.#frames.complete(message);
      this.#events.frame?.(frame);
      return;
    }
    if (message.type !== "reply") {
      announce(message);
      return;
    }
    // Replies come in order, so one with no id is for the oldest command, which the server would not read.
    const id = message.id || (this.#unanswered.keys().next().value ?? 0);
    const waiting = this.#unanswered.get(id);
    this.#unanswered.delete(id);
    if (message.error && !waiting) this.#events.refused?.(message.error.message);
    if (message.error) waiting?.reject(new CommandError(message.error.code, message.error.message));
    else waiting?.resolve(message.result);
  }

  #retry() {
    for (const { reject } of this.#unanswered.values()) reject(new CommandError("offline", this.#offlineMessage));
    this.#unanswered.clear();
    if (this.#closed) return;
    this.#events.dropped?.();
    // The jitter keeps a whole lab from coming back in the same instant.
    setTimeout(() => this.#connect(), this.#retryMs * (0.5 + Math.random()));
    this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
  }
}
