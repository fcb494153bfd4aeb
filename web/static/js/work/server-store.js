// A student's work, which the server keeps.

/** @import { SaveRequest, Store } from "./types.js" */

const TIMEOUT_MS = 20_000;
/** A browser sends 64 KiB in all for a page that has closed. */
const MAX_KEEPALIVE_BYTES = 60_000;

/**
 * @param {(route: string, options: RequestInit) => Promise<Response>} send
 * @returns {Store}
 */
export function serverStore(send) {
  /** @param {string} route @param {Record<string, string>} query @param {RequestInit} [options] */
  async function call(route, query, options) {
    let answer;
    try {
      const path = `/api/v1/class/work${route}?${new URLSearchParams(query)}`;
      answer = await (await send(path, { signal: AbortSignal.timeout(TIMEOUT_MS), ...options })).json();
    } catch {
      throw new Error("");
    }
    if (answer.error) throw new Error(answer.error.message, { cause: answer.error.code });
    return answer;
  }
  return {
    delay: 1000,
    save(/** @type {SaveRequest} */ request, closing = false) {
      const body = new Blob([JSON.stringify(request)], { type: "application/json" });
      return call("", {}, { method: "POST", body, keepalive: closing && body.size < MAX_KEEPALIVE_BYTES });
    },
    load: async (key) => (await call("/copy", { key })).copy,
    list: async () => (await call("", {})).programs,
    history: async (key) => (await call("/history", { key })).history,
    entry: async (key, id) => (await call("/history", { key, id })).document,
    remove: (key, id = "") => call("/delete", { key, id }, { method: "POST" }),
  };
}
