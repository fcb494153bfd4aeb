// Links that still work when the site is served under a path prefix.

const prefix = new URL("../../..", import.meta.url).pathname.slice(0, -1);

/**
 * @param {string} route such as "/play"
 * @returns {string}
 */
export function url(route) {
  return prefix + route;
}

/**
 * @param {string} sheet a file in static/art, without its extension
 * @param {string} symbol
 * @returns {string} the href for a `use` element
 */
export function art(sheet, symbol) {
  return url(`/static/art/${sheet}.svg#${symbol}`);
}
