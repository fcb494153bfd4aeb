// The general scene: a hall where threads are people, critical sections are rooms, and shared data hangs on the wall.

import { legend, wall } from "./general-wall.js";
import { arrow } from "./kit/arrows.js";
import { badges, callout, card, hang, pill, tag } from "./kit/labels.js";
import { edgeOf, nameAndStatus, PERSON_HEIGHT, person, standingPose, stateMark } from "./kit/people.js";
import { backdrop, clamp, coloured, group, piece, placed, shape, spread, WIDTH } from "./kit/shape.js";
import { fitted, fonts, measure, reduced } from "./kit/text.js";

/** @typedef {import("./kit/shape.js").Shape} Shape */
/** @typedef {import("./kit/arrows.js").Point} Point */
/** @typedef {{text: string, kind: "read" | "write" | "sync" | "pose", cell?: string, buffered?: boolean, stale?: boolean}} Deed */
/** @typedef {import("./view.js").Figure & {room?: number, deed?: Deed, waitsAt?: string, holds?: number}} Actor */
/** @typedef {{section: number, title: string, note: string, inside: import("./view.js").Crowd, overfull?: boolean}} Room */

/**
 * @typedef {object} Hall
 * @property {Actor[]} actors
 * @property {Room[]} rooms
 * @property {import("./general-wall.js").Slate[]} slates
 * @property {number} unlisted
 * @property {{buffered?: string, stale?: string}} legend
 * @property {{from: number, to: number, inCycle?: boolean}[]} waits
 * @property {boolean} chairs
 * @property {string} [more]
 */

/** @typedef {{actor: Actor, x: number, home: number, width: number, scale: number}} Stance */

const FLOOR = 282;
const ROOF = 126;
const CALLOUT_WIDTH = 310;
const CALLOUT_LEFT = WIDTH - CALLOUT_WIDTH - 72;
const MOST_ARROWS = 4;
const MAIN_LANE = 136;

/**
 * @param {import("./view.js").View} view
 * @returns {Shape}
 */
export function general(view) {
  const hall = /** @type {Hall} */ (view.picture);
  const roomsFrom = hall.rooms.length === 0 ? WIDTH - 20 : 680 - 70 * Math.min(2, hall.rooms.length - 1);
  const stances = arrange(hall, roomsFrom);
  const board = wall(hall.slates, hall.unlisted, view.callout ? CALLOUT_LEFT : WIDTH - 44, stances);
  const mover = hall.actors.find(({ moved }) => moved)?.id;
  const waits = hall.waits.filter(({ from, inCycle }) => hall.waits.length <= MOST_ARROWS || inCycle || from === mover);
  const talkers = stances.filter(({ actor, width }) => actor.moved || width >= 110);
  return group(
    {},
    backdrop("hall"),
    group(
      {},
      hall.rooms.map((each, i) => room(each, roomBounds(i, hall.rooms.length, roomsFrom))),
    ),
    group({}, hall.chairs && stances.map(({ actor, home, scale }) => actor.id > 0 && chair(actor.id, home, scale))),
    board.shape,
    legend(hall.legend),
    group(
      {},
      stances.map((stance) => waitLine(stance, board.anchors)),
    ),
    group(
      {},
      talkers.map((stance) => deedArrow(stance, board.anchors)),
    ),
    group({}, stances.map(actorFigure)),
    group(
      {},
      waits.map((wait) => waitArrow(wait, stances)),
    ),
    group(
      {},
      stances.map(({ actor, x, scale }) => stateMark(actor, x + 14 + 22 * scale, FLOOR - 138 * scale)),
    ),
    group({}, talkers.map(speech)),
    group({}, nameTags(stances)),
    hall.more &&
      group(
        { key: "more", at: { x: roomsFrom / 2, y: 132 }, "data-more": true },
        pill(hall.more, { room: roomsFrom - 20 }),
      ),
    callout(view.callout, { x: CALLOUT_LEFT, width: CALLOUT_WIDTH, top: 18 }),
  );
}

/**
 * @param {number} index
 * @param {number} count
 * @param {number} from
 * @returns {{left: number, width: number}}
 */
function roomBounds(index, count, from) {
  const each = (WIDTH - 6 - from) / count;
  return { left: from + each * index + 6, width: each - 12 };
}

/**
 * Each thread keeps a lane of its own, steps towards the rooms when it is trying, and leaves the lane only to go in.
 * @param {Hall} hall
 * @param {number} roomsFrom
 * @returns {Stance[]}
 */
function arrange({ actors, rooms, chairs }, roomsFrom) {
  const others = actors.filter(({ id }) => id > 0);
  const lane = (roomsFrom - MAIN_LANE) / Math.max(1, others.length);
  const scale = clamp(lane / 110, 0.5, 0.68);
  return actors.map((actor) => {
    const isMain = actor.id === 0;
    const width = isMain && others.length > 0 ? MAIN_LANE : Math.min(lane, 260);
    const sidestep = chairs && !isMain ? Math.max(0, width - 150) / 2 : 0;
    const middle = isMain
      ? (others.length > 0 ? MAIN_LANE : roomsFrom) / 2
      : spread(MAIN_LANE, roomsFrom, others.indexOf(actor), others.length);
    const home = middle - sidestep;
    const index = rooms.findIndex(({ section }) => section === actor.room);
    if (index < 0) {
      const x = actor.state === "resting" ? home : middle + sidestep * 0.4;
      return { actor, home, x, width: width - sidestep * 1.4, scale };
    }
    const company = actors.filter((other) => other.room === actor.room);
    const bounds = roomBounds(index, rooms.length, roomsFrom);
    const x = spread(bounds.left, bounds.left + bounds.width, company.indexOf(actor), company.length);
    return { actor, home, x, width: bounds.width / company.length, scale };
  });
}

/**
 * Where lanes are too narrow for the names, every other tag is raised, so that each can reach into the next lanes.
 * @param {Stance[]} stances
 * @returns {Shape[]}
 */
function nameTags(stances) {
  const others = stances.filter(({ actor }) => actor.id > 0);
  /** @param {Stance} stance */
  const inLane = ({ actor }) => actor.id > 0 && actor.room === undefined;
  const crowded = others.filter(inLane).some(({ actor, width }) => measure(actor.name, fonts.label) + 45 > width);
  return stances.map((stance) => {
    const { actor, x, width } = stance;
    const staggered = crowded && inLane(stance);
    const label = tag(actor.id, nameAndStatus(actor), staggered ? width * 1.5 : width - 4, edgeOf(actor));
    return hang(label, `${actor.id}`, x, staggered && others.indexOf(stance) % 2 === 0 ? 265 : 309);
  });
}

/**
 * @param {Room} section
 * @param {{left: number, width: number}} bounds
 * @returns {Shape}
 */
function room({ section, title, note, inside, overfull }, { left, width }) {
  const state = overfull ? "overfull" : inside.count > 0 ? "taken" : "empty";
  const occupants = badges(inside, width > 200 ? 3 : 2);
  const free = width - 20 - occupants.width;
  const words = measure(`${title} · ${note}`, reduced(fonts.label)) < free ? `${title} · ${note}` : title;
  const height = FLOOR + 6 - ROOF;
  return group(
    {
      key: `${section}`,
      class: `scene-room scene-room-${state}`,
      at: { x: left, y: ROOF },
      "data-room": section,
      "data-occupancy": state,
    },
    shape("rect", { class: "scene-room-wall", width, height }),
    shape("rect", { class: "scene-room-floor", y: height - 30, width, height: 30 }),
    piece("hall", "room-lamp", { x: width / 2, y: 10 }),
    shape("path", { class: "scene-room-frame", d: `M0 ${height}V0H${width}V${height}` }),
    shape("path", { class: "scene-room-roof", d: `M-8 12L4-14H${width - 4}L${width + 8} 12Z` }),
    fitted(words, fonts.label, free, { x: (width - occupants.width) / 2, y: -1, tone: "chalk" }),
    inside.count > 0 &&
      placed(width - 10 - occupants.width / 2, -1, card(occupants.width + 4, 22, "plain"), occupants.shape),
  );
}

/**
 * @param {number} thread
 * @param {number} x
 * @param {number} scale
 * @returns {Shape}
 */
function chair(thread, x, scale) {
  return group(
    { key: `${thread}`, at: { x, y: FLOOR, scale } },
    piece("shop", "waiting-chair", { transform: "scale(-1 1)" }),
  );
}

/**
 * @param {Stance} stance
 * @returns {Shape}
 */
function actorFigure({ actor, x, scale }) {
  const sits = actor.state === "resting" && actor.room === undefined && actor.id > 0;
  return person(
    actor,
    {
      pose: sits ? "customer-seated-reading" : standingPose(actor),
      facesRight: actor.room === undefined,
      at: { x, y: FLOOR, scale },
      "data-in-room": actor.room,
    },
    (actor.holds ?? 0) > 0 && piece("hall", "key", { key: "key", transform: "translate(-2 -66) scale(1.5)" }),
  );
}

/**
 * @param {Stance} stance
 * @returns {number} the middle of its speech bubble
 */
function speechY({ scale }) {
  return FLOOR - PERSON_HEIGHT * scale - 19;
}

/**
 * @param {Stance} stance
 * @returns {Shape | undefined}
 */
function speech(stance) {
  const { actor, x, width } = stance;
  if (!actor.deed) return undefined;
  const { text: words, kind, buffered, stale } = actor.deed;
  const room = Math.max(width - 4, actor.moved ? 230 : 0);
  const style = {
    edge: stale ? "warning" : "thread",
    tone: stale ? "warning" : "own",
    dashed: buffered,
    points: true,
    wraps: true,
    room,
  };
  const bubble = coloured(actor.id, { "data-deed": kind, class: !actor.moved && "scene-earlier" }, pill(words, style));
  const label = { shape: bubble, width: Math.min(room, measure(words, fonts.label) + 20) };
  return hang(label, `${actor.id}`, x, speechY(stance));
}

/**
 * The value on its way: down from the wall for a read, up to it for a write.
 * @param {Stance} stance
 * @param {Map<string, Point>} anchors
 * @returns {Shape | undefined}
 */
function deedArrow(stance, anchors) {
  const { id, deed, moved } = stance.actor;
  const anchor = anchors.get(deed?.cell ?? "");
  if (!deed || !anchor || !(moved || deed.buffered)) return undefined;
  const head = { x: stance.x, y: speechY(stance) - 13 };
  const bend = { x: (anchor.x + head.x) / 2, y: Math.abs(anchor.x - head.x) > 120 ? 128 : (anchor.y + head.y) / 2 };
  const [start, end] = deed.kind === "read" ? [anchor, head] : [head, anchor];
  return coloured(
    id,
    { key: `${id} ${deed.kind} ${deed.cell}` },
    arrow(start, bend, end, { tone: "thread", dashed: deed.buffered }),
  );
}

/**
 * A dotted line from a blocked thread to the queue that it is in.
 * @param {Stance} stance
 * @param {Map<string, Point>} anchors
 * @returns {Shape | undefined}
 */
function waitLine({ actor, x, scale }, anchors) {
  const anchor = anchors.get(actor.waitsAt ?? "");
  const head = FLOOR - PERSON_HEIGHT * scale;
  return (
    anchor &&
    coloured(
      actor.id,
      { key: `${actor.id} ${actor.waitsAt}` },
      shape("path", {
        class: "scene-tether",
        d: `M${x} ${head}C${x} ${head - 40} ${anchor.x} ${anchor.y + 40} ${anchor.x} ${anchor.y}`,
      }),
    )
  );
}

/**
 * Arrows to the right arch over and arrows to the left swing under, so two threads in deadlock make a ring.
 * @param {Hall["waits"][number]} wait
 * @param {Stance[]} stances
 * @returns {Shape | undefined}
 */
function waitArrow({ from, to, inCycle }, stances) {
  const [waiter, holder] = [from, to].map((id) => stances.find(({ actor }) => actor.id === id));
  if (!waiter || !holder) return undefined;
  const props = {
    key: `${from} ${to}`,
    tone: inCycle ? "deadlock" : "wait",
    "data-wait": inCycle ? "deadlock" : "waiting",
  };
  if (from === to)
    return arrow({ x: waiter.x - 18, y: 254 }, { x: waiter.x - 96, y: 236 }, { x: waiter.x - 18, y: 222 }, props);
  const way = Math.sign(holder.x - waiter.x);
  const y = way > 0 ? 230 : 250;
  const sag = -way * Math.min(34, Math.abs(holder.x - waiter.x) / 6);
  const gap = 32 * waiter.scale;
  return arrow(
    { x: waiter.x + way * gap, y },
    { x: (waiter.x + holder.x) / 2, y: y + sag },
    { x: holder.x - way * gap, y },
    props,
  );
}
