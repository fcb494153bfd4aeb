// Small pieces that several panels draw.

import { badge, threadClass } from "../lib/badge.js";
import { html } from "../lib/dom.js";

/** @import { Command, Span, View } from "./protocol.js" */

/**
 * Attributes that make a button send a command. A button that cannot be used stays focusable, so that the keyboard
 * does not lose its place when a thread blocks.
 * @param {Command} command
 * @param {boolean} [enabled]
 */
export function sends(command, enabled = true) {
  return { type: "button", "data-send": JSON.stringify(command), "aria-disabled": !enabled };
}

/** @param {Span[]} spans */
export function richText(spans) {
  return spans.map((span) =>
    html(span.code ? "code" : "span", { class: [span.strong && "strong", span.alert && "alert"] }, span.text),
  );
}

/** A thread's badge and name on its tint. @param {View} view @param {number} id */
export function threadTag(view, id) {
  const name = view.threads.find((thread) => thread.id === id)?.name;
  return html("span", { class: ["thread-tag", threadClass(id)] }, badge(id, 18), name);
}
