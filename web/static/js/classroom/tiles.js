// The grid of students, with its search and filters. Tiles keep their places, so a teacher can learn them.

import { fill, find, html, icon, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { patch } from "../workbench/patch.js";
import { LOOKS, tagOf } from "./looks.js";
import { RovingFocus } from "./roving-focus.js";

/** @import { State, Tile } from "./types.js" */

/** @type {State[]} */
const STATES = ["solved", "failing", "compile", "working", "idle"];

/** The most tiles that each size shows in a window of 1366 by 768. Past the last, a tile is one line. */
const SIZES = { roomy: 30, compact: 63 };

/** The height of all that stands above and below the tiles. */
const TRIMMINGS = 380;

/** The largest size at which so many tiles fit this window. @param {number} count */
function sizeFor(count) {
  const room = Math.max(1, (innerWidth / 1366) * ((innerHeight - TRIMMINGS) / (768 - TRIMMINGS)) * 0.9);
  return Object.entries(SIZES).find(([, most]) => count <= most * room)?.[0] ?? "dense";
}

/** @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class Tiles {
  /** A state, "hand", or "stuck:" and a bar's key. Empty shows everyone. */
  filter = "";

  #grid = find("#tiles");
  #focus = new RovingFocus(this.#grid);
  #search = find("#search", HTMLInputElement);
  /** @type {Map<string, {element: HTMLElement, drawn: string}>} */
  #drawn = new Map();
  /** @type {Tile[]} */
  #tiles = [];
  #chosen = location.hash.slice(1);
  #graded;
  #onChosen;

  /**
   * @param {boolean} graded whether the board is an assignment's, and so has tries
   * @param {(tile: Tile | undefined) => void} onChosen is given the chosen student's tile after every drawing
   */
  constructor(graded, onChosen) {
    this.#graded = graded;
    this.#onChosen = onChosen;
    this.#search.addEventListener("input", () => this.draw(this.#tiles));
    onClick("[data-student]", ({ dataset: { student: id = "" } }) => {
      this.#chosen = id;
      history.replaceState(null, "", `#${id}`);
      this.draw(this.#tiles);
      find("#pane-name").closest("aside")?.scrollIntoView({ block: "nearest" });
    });
  }

  /** @param {Tile[]} tiles */
  draw(tiles) {
    this.#tiles = tiles;
    const sought = folded(this.#search.value.trim());
    const shown = new Set(tiles.filter((tile) => this.#passes(tile) && folded(tile.name).includes(sought)));
    const present = new Set(tiles.map(({ id }) => id));
    for (const [id, { element }] of this.#drawn) if (!present.has(id) && this.#drawn.delete(id)) element.remove();
    for (const tile of tiles) this.#drawOne(tile, shown.has(tile));
    this.#grid.className = sizeFor(shown.size);
    this.#focus.settle();
    find("#no-tiles").hidden = tiles.length > 0;
    find("#no-match").hidden = shown.size > 0 || tiles.length === 0;
    this.#search.hidden = tiles.length === 0;
    this.#drawFilters();
    this.#onChosen(tiles.find(({ id }) => id === this.#chosen));
  }

  /** @param {Tile} tile @param {string} filter */
  #passes(tile, filter = this.filter) {
    return ["", tile.state, tile.hand && "hand", `stuck:${tile.stuck}`].includes(filter);
  }

  /** @param {Tile} tile @param {boolean} shown */
  #drawOne(tile, shown) {
    const entry = this.#drawn.get(tile.id) ?? {
      element: this.#grid.appendChild(html("button", { type: "button", "data-student": tile.id })),
      drawn: "",
    };
    const chosen = tile.id === this.#chosen;
    const wanted = JSON.stringify([tile, shown, chosen]);
    this.#drawn.set(tile.id, entry);
    if (entry.drawn === wanted) return;
    entry.drawn = wanted;
    const { tone, icon: name } = LOOKS[tile.state];
    const state = t(`dashboard.state-${tile.state}`);
    const hand = tile.hand ? t("dashboard.hand-up", { count: tile.hand - 1 }) : undefined;
    const title = [tile.name, state, tile.detail, hand, drawLessons(tile)?.title].filter(Boolean).join(" · ");
    set(entry.element, {
      class: ["tile", tone],
      hidden: !shown,
      "aria-pressed": chosen,
      title,
      "data-state": tile.state,
    });
    patch(entry.element, [
      html("b", { class: "name" }, tile.name),
      html(
        "span",
        { class: "state" },
        icon(name),
        tagOf(tile.state, tile.stuck),
        html("span", { class: "word" }, state),
      ),
      html("span", { class: "detail" }, tile.detail),
      this.#graded ? drawTries(tile) : drawLessons(tile),
      hand !== undefined &&
        html("span", { class: "raised", "data-key": "hand", role: "img", "aria-label": hand }, icon("hand")),
    ]);
  }

  #drawFilters() {
    /** @param {string} filter @param {string} tone @param {string} name */
    const pill = (filter, tone, name) => {
      const count = this.#tiles.filter((tile) => this.#passes(tile, filter)).length;
      const pressed = this.filter === filter;
      const attributes = {
        type: "button",
        class: ["pill", tone],
        "data-filter": filter,
        "aria-pressed": pressed,
        hidden: !count && !pressed,
      };
      return fill(html("button", attributes), icon(name), t(`dashboard.count-${filter}`, { count }));
    };
    const states = STATES.map((state) => pill(state, LOOKS[state].tone, LOOKS[state].icon));
    patch(find("#filters"), [...states, pill("hand", "hand", "hand")]);
  }
}

/** @param {Tile} tile */
function drawTries({ tries = [], count = 0 }) {
  const marks = tries.map((status) => html("i", { class: ["try", LOOKS[status].tone] }));
  const words = count ? t("dashboard.tries", { count }) : t("dashboard.no-tries");
  return html("span", { class: "tries" }, html("span", {}, marks), words);
}

/** @param {Tile} tile */
function drawLessons({ lessons }) {
  if (!lessons) return undefined;
  const { done = [], begun = [], of } = lessons;
  const title = t("dashboard.lessons-detail", { done: done.join(", ") || "–", begun: begun.join(", ") || "–" });
  return html("span", { class: "tries lessons-done", title }, t("dashboard.lessons", { done: done.length, of }));
}
