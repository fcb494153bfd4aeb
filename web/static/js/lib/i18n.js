// The browser's side of the message catalogue. The page embeds the areas that its Head names.

/** @typedef {{one?: string, other: string}} Forms */

/** @type {Record<string, Forms>} */
const texts = JSON.parse(document.getElementById("texts")?.textContent ?? "{}");

/** The page's language: "en", "es" or "pt". */
export const lang = document.documentElement.lang;

/**
 * Translates a message. An id that the page lacks comes back as it is.
 * @param {string} id
 * @param {Record<string, unknown>} [args] fill the placeholders; `count` also picks the plural form
 * @returns {string}
 */
export function t(id, args = {}) {
  const forms = texts[id];
  if (!forms) return id;
  const text = forms.one && Number(args.count) === 1 ? forms.one : forms.other;
  return text.replace(/\{\{\.(\w+)\}\}/g, (_, name) => String(args[name] ?? ""));
}

/**
 * Joins items as "a, b and c".
 * @param {string[]} items
 * @returns {string}
 */
export function list(items) {
  if (items.length < 2) return items.join("");
  return t("common.and", { first: items.slice(0, -1).join(", "), last: items.at(-1) });
}
