// Makes the SVG match a list of shapes. The elements always take their final state at once, and animations only
// lead the eye there, so a picture is true however fast the next one comes and Back is the same move reversed.

import { badgeMark } from "../../lib/badge.js";
import { set, svg } from "../../lib/dom.js";

/** @typedef {import("./shape.js").Shape} Shape */
/** @typedef {import("./shape.js").Place} Place */
/** @typedef {{duration: number, fadeOnly: boolean}} Pace a duration of 0 means no animation */
/** @typedef {{shape: Shape, element: SVGElement, children: Painted, move?: Animation}} Item */
/** @typedef {Map<string, Item>} Painted */

/** @type {Pace} */
const AT_ONCE = { duration: 0, fadeOnly: false };
const LEAVING = "scene-leaving";

/**
 * @param {Element} parent
 * @param {Painted} before what the last call for this parent returned
 * @param {Shape[]} shapes
 * @param {Pace} pace
 * @returns {Painted}
 */
export function paint(parent, before, shapes, pace) {
  /** @type {Painted} */
  const after = new Map();
  let unkeyed = 0;
  for (const shape of shapes) {
    const name = `${shape.tag} ${shape.key ?? `#${unkeyed++}`}`;
    const old = before.get(name);
    after.set(name, old ? update(old, shape, pace) : create(shape, pace));
  }
  for (const [name, item] of before) if (!after.has(name)) remove(item, pace);
  arrange(parent, after);
  return after;
}

/**
 * @param {Element} parent
 * @param {Painted} items
 */
function arrange(parent, items) {
  let next = parent.firstElementChild;
  for (const { element } of items.values()) {
    while (next?.classList.contains(LEAVING)) next = next.nextElementSibling;
    if (next === element) next = next.nextElementSibling;
    else parent.insertBefore(element, next);
  }
}

/**
 * @param {Shape} shape
 * @param {Pace} pace
 * @returns {Item}
 */
function create(shape, pace) {
  const blank = { tag: shape.tag, attributes: {}, children: [] };
  const item = update({ shape: blank, element: svg(shape.tag), children: new Map() }, shape, AT_ONCE);
  if (pace.duration === 0 || shape.key === undefined) return item;
  // What travels is solid for most of its way.
  fade(item.element, shape.from ? [0, 1, 1, 1, 1] : [0, 1], pace);
  if (shape.from && shape.at) move(item, [shape.from, shape.at], pace);
  return item;
}

/**
 * @param {Item} item
 * @param {Shape} shape
 * @param {Pace} pace
 * @returns {Item}
 */
function update(item, shape, pace) {
  const { element, shape: old } = item;
  item.shape = shape;
  setAttributes(element, old.attributes, shape.attributes);
  if (shape.text !== old.text || shape.badge !== old.badge) {
    element.replaceChildren(shape.badge === undefined ? (shape.text ?? "") : badgeMark(shape.badge));
    item.children = new Map();
  }
  item.children = paint(element, item.children, shape.children, pace);
  if (transform(shape.at) !== transform(old.at)) {
    element.style.transform = transform(shape.at);
    const detour = shape.via && shape.zone !== old.zone ? [shape.via] : [];
    move(item, [old.at ?? shape.at, ...detour, shape.at], pace);
  }
  return item;
}

/**
 * @param {SVGElement} element
 * @param {Record<string, unknown>} before
 * @param {Record<string, unknown>} after
 */
function setAttributes(element, before, after) {
  for (const name of new Set([...Object.keys(before), ...Object.keys(after)])) {
    if (JSON.stringify(before[name]) === JSON.stringify(after[name])) continue;
    if (name !== "style") {
      set(element, { [name]: after[name] });
      continue;
    }
    for (const property of Object.keys(before.style ?? {})) element.style.removeProperty(property);
    set(element, { style: after.style ?? {} });
  }
}

/**
 * @param {Item} item
 * @param {Pace} pace
 */
function remove(item, pace) {
  const { element, shape } = item;
  if (pace.duration === 0 || shape.key === undefined) {
    element.remove();
    return;
  }
  // What is only fading out is no longer part of the picture, for tests or for anyone else who reads it.
  for (const part of [element, ...element.querySelectorAll("*")]) {
    for (const name of part.getAttributeNames()) if (name.startsWith("data-")) part.removeAttribute(name);
  }
  element.classList.add(LEAVING);
  if (shape.from && shape.at) move(item, [shape.at, shape.from], pace);
  const fading = fade(element, shape.from ? [1, 1, 1, 1, 0] : [1, 0], pace);
  fading.onfinish = fading.oncancel = () => element.remove();
}

/**
 * @param {Item} item
 * @param {(Place | undefined)[]} route
 * @param {Pace} pace
 */
function move(item, route, pace) {
  const { element } = item;
  const stops = route.map(transform);
  item.move?.finish();
  if (pace.duration === 0 || new Set(stops).size === 1) return;
  if (pace.fadeOnly) {
    fade(element, [0, 1], pace);
    return;
  }
  const animation = element.animate({ transform: stops }, { duration: pace.duration, easing: "ease-out" });
  item.move = animation;
  element.toggleAttribute("data-moving", true);
  animation.onfinish = () => element.toggleAttribute("data-moving", item.move !== animation && isRunning(item.move));
}

/**
 * @param {Animation | undefined} animation
 * @returns {boolean}
 */
function isRunning(animation) {
  return animation?.playState === "running";
}

/**
 * @param {SVGElement} element
 * @param {number[]} opacity
 * @param {Pace} pace
 * @returns {Animation}
 */
function fade(element, opacity, pace) {
  return element.animate({ opacity }, { duration: pace.duration, easing: "ease-out" });
}

/**
 * @param {Place | undefined} place
 * @returns {string}
 */
function transform(place) {
  if (!place) return "";
  const { x = 0, y = 0, turn = 0, scale = 1 } = place;
  return `translate(${x}px, ${y}px) rotate(${turn}deg) scale(${scale})`;
}
