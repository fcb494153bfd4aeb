// The dashboard's side pane: one student's run as it moves, their attempts and earlier runs, and hints for them.

import { fill, find, html, icon, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { url } from "../lib/urls.js";
import { patch } from "../workbench/patch.js";
import { clock, LOOKS } from "./looks.js";
import { Preview } from "./preview.js";

/** @import { Detail, Hint, Outcome, Tile } from "./types.js" */

/** @param {string} route @param {unknown} [body] */
const call = (route, body) => request(route, body, t("dashboard.unreachable"));

export class Pane {
  #preview = new Preview();
  #assignment;
  /** @type {Tile | undefined} */
  #tile;
  /** @type {Outcome[]} */
  #attempts = [];
  /** The attempt that is shown in place of the live run, or nothing. */
  #attempt = "";

  /** @param {string} assignment */
  constructor(assignment) {
    this.#assignment = assignment;
    onClick("#pane-live", () => this.#choose(""));
    onClick("#pane-hand", () => call(`${this.#route}/hand`, { up: false }).catch((error) => alert(error.message)));
    onClick("#pane-attempts button", (button) =>
      this.#choose(button.ariaPressed === "true" ? "" : (button.getAttribute("value") ?? "")),
    );
    onClick("#pane-runs summary, #pane-hint", () => this.#load());
    find("#hint-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#sendHint();
    });
  }

  get #route() {
    return `/api/v1/students/${this.#tile?.id}`;
  }

  /** @param {Tile | undefined} tile */
  show(tile) {
    const before = this.#tile;
    if (JSON.stringify(tile) === JSON.stringify(before)) return;
    this.#tile = tile;
    find("#pane").hidden = !tile;
    find("#pane-empty").hidden = Boolean(tile);
    if (!tile) return this.#preview.close();
    if (tile.id !== before?.id) this.#turnTo(tile);
    else this.#load();
    this.#draw();
  }

  /** One who is not connected has nothing live to watch, so their last attempt is shown. @param {Tile} tile */
  async #turnTo(tile) {
    this.#attempts = [];
    this.#preview.showDraft(undefined);
    this.#choose("");
    await this.#load();
    const last = this.#attempts.at(-1);
    if (last && !tile.online && tile.id === this.#tile?.id && !this.#attempt) this.#choose(last.id);
  }

  /** @param {string} attempt */
  async #choose(attempt) {
    this.#attempt = attempt;
    this.#draw();
    if (!attempt) return this.#preview.watch(this.#tile?.id ?? "");
    const judged = await call(`/api/v1/attempts/${attempt}`).catch((error) => alert(error.message));
    if (judged && attempt === this.#attempt) this.#preview.replay(judged);
  }

  async #load() {
    const route = this.#route;
    /** @type {Detail | undefined} */
    const detail = await call(`${route}?assignment=${this.#assignment}`).catch(() => undefined); // The board says why.
    if (!detail || route !== this.#route) return;
    const grown = detail.attempts.length > this.#attempts.length;
    this.#attempts = detail.attempts;
    this.#preview.showDraft(detail.draft);
    this.#draw();
    if (grown) find("#pane-attempts").scrollLeft = find("#pane-attempts").scrollWidth;
    const runs = detail.runs.map(({ id, at, title, steps }) =>
      html(
        "a",
        { href: url(`/teacher/runs/${id}`) },
        `${clock(at)} · ${title} · ${t("common.steps", { count: steps })}`,
      ),
    );
    patch(
      find("#pane-runs .menu-items"),
      runs.length > 0 ? runs : [html("p", { class: "muted" }, t("dashboard.no-runs"))],
    );
    fill(find("#earlier-hints"), detail.hints.slice(-3).map(drawHint));
  }

  #draw() {
    if (!this.#tile) return;
    const { id, name, online, hand } = this.#tile;
    set(find("#pane-name"), { title: name }).textContent = name;
    const back = online ? "dashboard.back-to-run" : "dashboard.last-work";
    const live = this.#attempt ? back : online ? "dashboard.live" : "dashboard.offline";
    fill(set(find("#pane-live"), { class: ["pill", online && !this.#attempt && "holds"] }), icon("dot"), t(live));
    fill(set(find("#pane-hand"), { hidden: !hand }), icon("hand"), t("dashboard.hand-up", { count: (hand ?? 1) - 1 }));
    const page = url(this.#attempt ? `/teacher/attempts/${this.#attempt}` : `/teacher/students/${id}`);
    set(find("#pane-open"), { href: page });
    set(find("#pane-project"), { href: `${page}?projector` });
    find("#hint-title").textContent = t("dashboard.hint-for", { name });
    find("#pane-count").textContent = this.#assignment ? String(this.#attempts.length) : "";
    const attempts = this.#attempts.map((attempt) => drawAttempt(attempt, attempt.id === this.#attempt));
    const none = t(this.#assignment ? "dashboard.no-attempts" : "dashboard.attempts-elsewhere");
    patch(find("#pane-attempts"), attempts.length > 0 ? attempts : [html("p", { class: "muted" }, none)]);
  }

  async #sendHint() {
    const text = find("#hint-text", HTMLTextAreaElement);
    try {
      await call(`${this.#route}/hints`, { text: text.value });
      text.value = "";
      fill(find("#hint-problem"));
      find("#hint-dialog", HTMLDialogElement).close();
    } catch (error) {
      if (error instanceof Error) fill(find("#hint-problem"), error.message);
    }
  }
}

/** @param {Outcome} attempt @param {boolean} chosen */
function drawAttempt({ id, at, status, label }, chosen) {
  return html(
    "button",
    { type: "button", value: id, class: LOOKS[status].tone, "aria-pressed": chosen, title: label },
    html("i", {}, icon(LOOKS[status].icon)),
    html("b", {}, label),
    html("span", {}, clock(at)),
  );
}

/** @param {Hint} hint */
function drawHint({ at, read, text }) {
  const when = html("span", { class: "muted" }, `${clock(at)} · ${t(read ? "dashboard.read" : "dashboard.unread")} · `);
  return html("p", { class: "written" }, when, text);
}
