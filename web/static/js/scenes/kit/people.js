// The people who stand for threads. A thread looks the same in every scene.

import { coloured, group, piece } from "./shape.js";

/** @typedef {import("./shape.js").Shape} Shape */
/** @typedef {import("../view.js").Figure} Figure */

/** @type {Record<string, string>[]} */
const looks = [
  { "--skin": "#F3CBA8", "--hair": "#8F8A84", "--trousers": "#4B5A52" },
  { "--skin": "#F3CBA8", "--hair": "#7A4524" },
  { "--skin": "#C98F62", "--hair": "#3A2A22", "--curly": "1", "--trousers": "#4B5A52" },
  { "--skin": "#8D5B3C", "--hair": "#1F1B1C", "--trousers": "#6A5543" },
  { "--skin": "#F3CBA8", "--hair": "#A0522D", "--bob": "1" },
  { "--skin": "#A9724B", "--hair": "#1F1B1C", "--bun": "1", "--trousers": "#4B5A52" },
  { "--skin": "#E8B48C", "--hair": "#C9954A", "--ponytail": "1", "--trousers": "#6A5543" },
];

const marked = ["spinning", "blocked", "asleep", "done", "stopped", "trying"];

/** How tall a standing person is at scale 1. */
export const PERSON_HEIGHT = 168;

/**
 * The attributes by which a browser test finds a thread.
 * @param {Figure} figure
 * @returns {import("./shape.js").Props}
 */
export function identity(figure) {
  return { "data-thread": figure.id, "data-state": figure.state, "data-stuck": figure.stuck ?? false };
}

/**
 * @param {Figure} figure
 * @returns {string} the standing pose that suits its state
 */
export function standingPose(figure) {
  if (figure.state === "asleep") return "customer-dozing";
  if (figure.id === 0 && !figure.stuck) return "customer-standing";
  return figure.stuck || ["blocked", "spinning"].includes(figure.state) ? "customer-waiting" : "customer-standing";
}

/**
 * A person, who strides while moving from one place to another.
 * @param {Figure} figure
 * @param {import("./shape.js").Props & {pose: string, facesRight?: boolean}} props the pose is a symbol of shop.svg
 * @param {...import("./shape.js").Part} outfit drawn over the person, facing the same way
 * @returns {Shape}
 */
export function person(figure, { pose, facesRight, ...props }, ...outfit) {
  const stride = pose.startsWith("customer-leaving") ? pose : "customer-walking";
  return coloured(
    figure.id,
    { key: `person ${figure.id}`, style: looks[figure.id % looks.length], ...identity(figure), ...props },
    group(
      { class: ["scene-body", isOver(figure) && "scene-over"], transform: facesRight ? "scale(-1 1)" : undefined },
      piece("shop", pose, { class: "scene-still" }),
      piece("shop", stride, { class: "scene-stride" }),
      ...outfit,
    ),
  );
}

/**
 * @param {Figure} figure
 * @returns {boolean}
 */
function isOver(figure) {
  return figure.state === "done" || figure.state === "stopped";
}

/**
 * The sign of a thread's state, to go beside its head.
 * @param {Figure} figure
 * @param {number} x
 * @param {number} y
 * @returns {Shape | false}
 */
export function stateMark(figure, x, y) {
  return (
    marked.includes(figure.state) &&
    group(
      { key: `mark ${figure.id} ${figure.state}`, at: { x, y } },
      piece("hall", `mark-${figure.state}`, { class: figure.state === "spinning" && !figure.stuck && "scene-spins" }),
    )
  );
}

/**
 * @param {Figure} figure
 * @returns {import("../view.js").Line[]} its name, and under that what it is doing
 */
export function nameAndStatus(figure) {
  return [{ text: figure.name }, { text: figure.status, tone: figure.stuck ? "bad" : "muted" }];
}

/**
 * @param {Figure} figure
 * @returns {string} the edge of its tag
 */
export function edgeOf(figure) {
  if (figure.stuck) return "bad";
  return figure.moved ? "thread" : "plain";
}
