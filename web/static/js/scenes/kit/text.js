// SVG does not lay text out, so the scenes measure, shorten and wrap it themselves.

import { shape } from "./shape.js";

/** @typedef {import("./shape.js").Shape} Shape */
/** @typedef {{size: number, weight: number, mono?: boolean, least?: number}} Font least is its size before enlarging */
/** @typedef {import("./shape.js").Props & {tone?: string, anchor?: "start" | "middle" | "end"}} TextProps */

/** @satisfies {Record<string, Font>} */
export const fonts = {
  small: { size: 12, weight: 450 },
  label: { size: 12, weight: 600 },
  body: { size: 13, weight: 450 },
  strong: { size: 13, weight: 650 },
  title: { size: 15, weight: 700 },
  code: { size: 12, weight: 500, mono: true },
  value: { size: 18, weight: 700, mono: true },
};

const SMALLEST_PIXELS = 12;
/** The cards have room for no larger type than this. */
const LARGEST_SMALL_SIZE = 17.5;

/**
 * Enlarges the fonts, so that their text stays readable in a picture that is shown smaller than it is drawn.
 * @param {number} scale pixels to a unit of the picture
 */
export function suitFontsTo(scale) {
  const floor = scale > 0.98 ? 0 : Math.min(LARGEST_SMALL_SIZE, Math.ceil((2 * SMALLEST_PIXELS) / scale) / 2);
  for (const font of /** @type {Font[]} */ (Object.values(fonts))) {
    font.least ??= font.size;
    font.size = Math.max(font.least, floor);
  }
}

/**
 * @param {Font} font
 * @param {number} [size]
 * @returns {Font} the font at no more than `size`, though never smaller than it was designed
 */
export function reduced(font, size = 0) {
  return { ...font, size: Math.max(font.least ?? font.size, Math.min(font.size, size)) };
}

const MOST_REMEMBERED = 4000;
const ruler = document.createElement("canvas").getContext("2d");
/** @type {Map<string, number>} */
const widths = new Map();

/** Call when a web font has arrived, since every width changes. */
export function forgetWidths() {
  widths.clear();
}

/**
 * @param {string} words
 * @param {Font} font
 * @returns {number}
 */
export function measure(words, font) {
  const name = `${font.size} ${font.weight} ${font.mono} ${words}`;
  let width = widths.get(name);
  if (width === undefined && ruler) {
    const family = getComputedStyle(document.documentElement).getPropertyValue(font.mono ? "--mono" : "--sans");
    ruler.font = `${font.weight} ${font.size}px ${family}`;
    width = Math.ceil(ruler.measureText(words).width);
    if (widths.size > MOST_REMEMBERED) forgetWidths();
    widths.set(name, width);
  }
  return width ?? words.length * font.size * 0.6;
}

/**
 * @param {string} words
 * @param {Font} font
 * @param {number} room
 * @returns {string} the words, cut short with an ellipsis if they are wider than `room`
 */
export function shorten(words, font, room) {
  const width = measure(words, font);
  if (width <= room) return words;
  const letters = [...words];
  letters.length = Math.max(1, Math.floor((letters.length * room) / width));
  while (letters.length > 1 && measure(`${letters.join("")}…`, font) > room) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/**
 * @param {Font} font
 * @param {string} words
 * @param {number} room
 * @returns {Font} the font, made smaller if need be: a number must never be cut short
 */
export function shrink(font, words, room) {
  return { ...font, size: Math.min(font.size, Math.floor((font.size * room) / measure(words, font))) };
}

/**
 * Makes words fit. An enlarged font gives way before any of them are cut.
 * @param {string} words
 * @param {Font} wanted
 * @param {number} room
 * @returns {{words: string, font: Font, width: number}}
 */
export function fit(words, wanted, room) {
  const font = reduced(wanted, Math.floor((2 * wanted.size * (room - 1)) / measure(words, wanted)) / 2);
  const shown = shorten(words, font, room);
  return { words: shown, font, width: measure(shown, font) };
}

/**
 * One line of text, made to fit.
 * @param {string} words
 * @param {Font} font
 * @param {number} room
 * @param {TextProps} props
 * @returns {Shape}
 */
export function fitted(words, font, room, props) {
  const line = fit(words, font, room);
  return text(line.words, line.font, props);
}

/**
 * @param {string} words
 * @param {Font} font
 * @param {number} room
 * @returns {string[]} lines no wider than `room`
 */
export function wrap(words, font, room) {
  /** @type {string[]} */
  const lines = [];
  for (const word of words.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && measure(longer, font) <= room) lines[lines.length - 1] = longer;
    else lines.push(shorten(word, font, room));
  }
  return lines;
}

/**
 * One line of text, whose vertical middle is on `y`.
 * @param {string} words
 * @param {Font} font
 * @param {TextProps} props a tone names a `scene-` class that gives the colour
 * @returns {Shape}
 */
export function text(words, font, { tone = "ink", anchor = "middle", ...props }) {
  const attributes = {
    class: [`scene-${tone}`, font.mono && "scene-mono"],
    "font-size": font.size,
    "font-weight": font.weight,
    "text-anchor": anchor,
    dy: "0.35em",
  };
  return { ...shape("text", { ...attributes, ...props }), text: words };
}
