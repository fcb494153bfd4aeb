// Builds HTML and SVG without parsing markup, so that users' text stays text.

import { art } from "./urls.js";

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child false, null and undefined are left out */

/**
 * An attribute that is true is set empty, and one that is false, null or undefined is removed; `aria-*` takes booleans
 * as words. `class` may be a list with gaps, `style` is an object of CSS properties, and `onclick` and the like are
 * listeners.
 * @typedef {Record<string, unknown>} Attributes
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  return fill(set(document.createElement(tag), attributes), ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 * @returns {SVGElementTagNameMap[Tag]}
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);
}

/**
 * Sets attributes.
 * @template {HTMLElement | SVGElement} Target
 * @param {Target} element
 * @param {Attributes} attributes
 * @returns {Target}
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) setOne(element, name, value);
  return element;
}

/**
 * @param {HTMLElement | SVGElement} element
 * @param {string} name
 * @param {unknown} value
 */
function setOne(element, name, value) {
  if (typeof value === "function") {
    element.addEventListener(name.slice("on".length), /** @type {EventListener} */ (value));
  } else if (value === null || value === undefined) {
    element.removeAttribute(name);
  } else if (name === "style") {
    // The content security policy refuses the style attribute, but not the style object.
    for (const [property, setting] of Object.entries(value)) element.style.setProperty(property, setting);
  } else if (typeof value === "boolean" && !name.startsWith("aria-")) {
    element.toggleAttribute(name, value);
  } else {
    element.setAttribute(name, Array.isArray(value) ? value.filter(Boolean).join(" ") : String(value));
  }
}

/**
 * Replaces an element's children.
 * @template {Element} Target
 * @param {Target} element
 * @param {...Child} children
 * @returns {Target}
 */
export function fill(element, ...children) {
  const present = children.flat().filter((child) => child !== false && child !== null && child !== undefined);
  element.replaceChildren(...present.map((child) => (child instanceof Node ? child : String(child))));
  return element;
}

/**
 * Finds an element that the page's template is known to have.
 * @template {Element} [Kind=HTMLElement]
 * @param {string} selector
 * @param {new () => Kind} [kind] such as HTMLButtonElement
 * @param {ParentNode} [within]
 * @returns {Kind}
 */
export function find(selector, kind = /** @type {any} */ (HTMLElement), within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} at ${selector}`);
  return element;
}

/**
 * Acts on a click in any element that matches, now or later.
 * @param {string} selector
 * @param {(element: HTMLElement | SVGElement, event: Event) => unknown} act
 */
export function onClick(selector, act) {
  addEventListener("click", (event) => {
    const element = event.composedPath().find((node) => node instanceof Element && node.matches(selector));
    if (element instanceof HTMLElement || element instanceof SVGElement) act(element, event);
  });
}

/**
 * @param {string} name an interface icon of art/icons.svg, such as "share"
 * @returns {SVGSVGElement}
 */
export function icon(name) {
  return svg("svg", { class: "icon", "aria-hidden": true }, svg("use", { href: art("icons", `icon-${name}`) }));
}
