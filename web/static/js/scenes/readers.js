// Readers and writers: the critical section is a library's reading room, with a lobby to wait in.

import { hangingBoard } from "./kit/board.js";
import { callout, hang, pill, tag } from "./kit/labels.js";
import { edgeOf, nameAndStatus, person, standingPose, stateMark } from "./kit/people.js";
import { backdrop, group, HEIGHT, piece, placed, shape, spread } from "./kit/shape.js";
import { syncStrip } from "./kit/sync.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {import("./view.js").Figure & {writes: boolean, spot: "lobby" | "door" | "room"}} Patron */

/**
 * @typedef {object} Library
 * @property {Patron[]} patrons
 * @property {import("./view.js").Board} board
 * @property {boolean} shut
 * @property {string} [more]
 * @property {import("./view.js").Cell[]} sync
 */

/** @typedef {{patron: Patron, x: number, scale: number, labelY: number, room: number}} Stance */

const FLOOR = 298;

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function readers(view) {
  const library = /** @type {Library} */ (view.picture);
  const stances = arrange(library.patrons);
  return group(
    {},
    backdrop("library", library.shut && piece("library", "door-shut", { key: "door" })),
    library.board.bad && shape("rect", { key: "alarm", class: "scene-alarm", x: 500, width: 470, height: HEIGHT }),
    hangingBoard(library.board, 735, 52),
    group(
      {},
      stances.map(
        ({ patron, scale }, i) =>
          !patron.writes && piece("shop", "waiting-chair", { at: { x: roomX(i, stances.length), y: FLOOR, scale } }),
      ),
    ),
    group({}, stances.map(patronFigure)),
    group(
      {},
      stances.map(({ patron, x, scale }) => stateMark(patron, x + 32 * scale, FLOOR - 146 * scale)),
    ),
    group(
      {},
      stances.map(({ patron, x, labelY, room }) =>
        hang(tag(patron.id, nameAndStatus(patron), room, edgeOf(patron)), `${patron.id}`, x, labelY),
      ),
    ),
    library.more && placed(270, 24, pill(library.more)),
    syncStrip(library.sync),
    callout(view.callout, { x: 12, bottom: 300, width: 440 }),
  );
}

/**
 * @param {number} index
 * @param {number} count
 * @returns {number} where a patron's own seat in the room is
 */
function roomX(index, count) {
  return spread(540, 965, index, count);
}

/**
 * Those who rest keep to the far end of the lobby, and those who are trying crowd by the door.
 * @param {Patron[]} patrons
 * @returns {Stance[]}
 */
function arrange(patrons) {
  const count = patrons.length;
  const scale = count > 4 ? Math.max(0.5, 4 / count) : 0.88;
  const step = Math.min(96, 400 / count);
  const resting = patrons.filter(({ spot }) => spot === "lobby");
  const trying = patrons.filter(({ spot }) => spot === "door");
  return patrons.map((patron, i) => {
    const place = { lobby: resting.indexOf(patron), door: count - 1 - trying.indexOf(patron), room: i }[patron.spot];
    const x = { lobby: 56 + step * place, door: 426 - step * trying.indexOf(patron), room: roomX(i, count) }[
      patron.spot
    ];
    const raised = count <= 5 && (patron.spot !== "room" || count > 3) && place % 2 === 1;
    return {
      patron,
      x,
      scale,
      labelY: FLOOR - 168 * scale - 26 - (raised ? 46 : 0),
      room: count > 5 ? 0 : 2 * step - 8,
    };
  });
}

/**
 * @param {Stance} stance
 * @returns {Shape}
 */
function patronFigure({ patron, x, scale }) {
  const inside = patron.spot === "room";
  return person(
    patron,
    {
      pose: inside && !patron.writes ? "customer-seated-reading" : standingPose(patron),
      facesRight: !inside,
      at: { x, y: FLOOR, scale },
      "data-spot": patron.spot,
      "data-role": patron.writes ? "writer" : "reader",
    },
    inside && patron.writes && piece("library", "writing-desk", { key: "desk" }),
    !inside && piece("library", patron.writes ? "quill" : "book", { key: "tool" }),
  );
}
