// Makes whole frames of those that a socket sends, which have only what has changed since the one before.
// internal/session/delta defines the changes.

/** @import { Chip, Controls, Frame, View } from "./protocol.js" */

/** One connection's frames. Those of a new connection start afresh, with everything. */
export class Frames {
  /** @type {Chip[]} */
  #chips = [];
  /** @type {View | undefined} */
  #view;
  /** @type {Controls | undefined} */
  #controls;

  /**
   * The view is a copy, so the caller may keep it.
   * @param {Frame & {changes?: object}} sent
   * @returns {Frame}
   */
  complete({ changes, ...frame }) {
    this.#view = changes ? apply(this.#view, changes) : frame.view;
    this.#controls = frame.controls ?? this.#controls;
    frame.controls = /** @type {Controls} */ (structuredClone(this.#controls));
    if (!this.#view || !frame.chips) return frame;
    const { from, to, set } = frame.chips;
    const byStep = new Map([...this.#chips, ...set].map((chip) => [chip.step, chip]));
    this.#chips = [...byStep.values()].filter(({ step }) => step >= from && step <= to).sort((a, b) => a.step - b.step);
    frame.view = structuredClone(this.#view);
    frame.view.timeline.chips = this.#chips;
    return frame;
  }
}

/**
 * Gives a value after a change, which an object or an array takes in place.
 * @param {any} value
 * @param {any} change
 */
function apply(value, change) {
  if (Array.isArray(change)) return change[0];
  if (change === null || typeof change !== "object") return change;
  for (const [key, inner] of Object.entries(change)) {
    const changed = apply(value[key], inner);
    if (changed === undefined) delete value[key];
    else value[key] = changed;
  }
  return value;
}
