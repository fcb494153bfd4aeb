// Messages that the server sends unasked, such as how the class stands. The latest of each type is kept, so a
// script that starts late misses nothing.

/** @type {Map<string, unknown>} */
const latest = new Map();
/** @type {{type: string, listener: (message: any) => void}[]} */
const listeners = [];

/** @param {{type: string}} message */
export function announce(message) {
  latest.set(message.type, message);
  for (const { type, listener } of listeners) if (type === message.type) listener(message);
}

/** @param {string} type @param {(message: any) => void} listener */
export function onNews(type, listener) {
  listeners.push({ type, listener });
  if (latest.has(type)) listener(latest.get(type));
}
