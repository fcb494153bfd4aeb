// The slate that hangs in the barber's shop, the bakery and the library.

import { group, piece } from "./shape.js";
import { fitted, fonts, shrink, text } from "./text.js";

/**
 * @param {import("../view.js").Board} board
 * @param {number} x
 * @param {number} y
 * @returns {import("./shape.js").Shape}
 */
export function hangingBoard({ label, value, bad }, x, y) {
  return group(
    { transform: `translate(${x} ${y})`, "data-board": value },
    piece("shop", "board"),
    fitted(label, fonts.label, 164, { y: -12, tone: "chalk" }),
    text(value, shrink({ size: 22, weight: 750 }, value, 160), { y: 10, tone: bad ? "chalk-bad" : "chalk" }),
  );
}
