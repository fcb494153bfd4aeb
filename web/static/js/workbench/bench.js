// The tab's copy of its session. Panels subscribe to it and send commands through it; they never talk to each other.

import { t } from "../lib/i18n.js";
import { url } from "../lib/urls.js";
import { CommandError, Connection } from "./connection.js";
import { Keeper } from "./keeper.js";
import { dismiss, notify, showOffline } from "./notice.js";
import { limitControls, limited } from "./powers.js";

/** @import { Change, Command, Controls, Frame, Printed, Program, RunDocument, View } from "./protocol.js" */
/** @import { Powers } from "./powers.js" */

/** @typedef {{document: RunDocument, controls?: Controls, stepped?: boolean}} Kept */

const ANIMATED_STEPS = 6;
const REST_MS = 350;

export class Bench {
  /** Is given a run that the user has stepped, just before something replaces it. @type {(run: RunDocument) => void} */
  onReplace = () => {};
  /** Runs whenever the tab has its run again after connecting. @type {() => unknown} */
  onResume = () => {};
  /** @type {Program | undefined} */
  program;
  /** @type {Controls | undefined} */
  controls;
  /** @type {View | undefined} */
  view;
  /** @type {Printed[]} */
  output = [];
  /** The thread that Step and the keys act on. It follows the thread that moved last. */
  selected = -1;
  /** Whether the last frame was one or a few steps from the one before, so that a move can be animated. */
  adjacent = false;

  /** @type {string[]} */
  #moves = [];
  /** @type {((frame: Frame) => void)[]} */
  #listeners = [];
  /** @type {Keeper<Kept> | undefined} */
  #keeper;
  /** @type {Kept} */
  #start;
  #connection;
  /** @type {Frame | undefined} */
  #undrawn;
  #drawnStep = 0;
  /** @type {Powers} */
  #powers = { drives: true };
  /** The view as it came, before what this user may not do was taken out. @type {View | undefined} */
  #whole;

  /**
   * @param {RunDocument} original the program that the page is about
   * @param {object} options
   * @param {boolean} options.keep
   * @param {RunDocument} [options.run] is opened if the tab has kept no run
   * @param {boolean} [options.fresh] opens it even if the tab has
   * @param {string} [options.socket] the WebSocket's query
   * @param {boolean} [options.follows] the server has the run already, and others may move it
   */
  constructor(original, { keep, run = original, fresh, socket, follows }) {
    this.original = original;
    if (follows) this.limit({ drives: false });
    else if (keep) this.#keeper = new Keeper("run", () => notify(t("bench.storage-full")));
    this.#start = (!fresh && this.#keeper?.read()) || { document: run };
    this.#keeper?.keep(() => this.#start);
    this.#connection = new Connection(url(socket ? `/ws?${socket}&saves` : "/ws?saves"), t("bench.offline"), {
      opened: () => (follows ? showOffline(false) : this.#resume()),
      dropped: () => showOffline(true),
      refused: notify,
      frame: (frame) => this.#receive(frame),
    });
  }

  /** @param {(frame: Frame) => void} listener runs after each frame, with the fields above up to date */
  onFrame(listener) {
    this.#listeners.push(listener);
  }

  /** @param {(view: View) => void} listener runs after each frame of a program that compiles */
  onView(listener) {
    this.onFrame(({ view }) => view && listener(view));
  }

  /** @param {() => void} listener runs a moment after the run has come to rest at another step */
  onRest(listener) {
    let [timer, last] = [0, ""];
    this.onFrame(({ view, controls }) => {
      const state = `${view?.step} ${view?.steps}`;
      if (controls.playing || state === last) return;
      clearTimeout(timer);
      if (last) timer = window.setTimeout(listener, REST_MS);
      last = state;
    });
  }

  /** Sends a command and gives its result, or fails with a CommandError. @param {Command} command */
  ask(command) {
    // Only a Restart at the start forgets the steps.
    const forgets = command.type === "restart" && this.view !== undefined && this.view.step <= this.view.set_up;
    if (this.#stepped() && (forgets || ["open", "trace"].includes(command.type))) this.onReplace(this.document());
    return this.#connection.ask(command);
  }

  /**
   * Sends a command, and tells the user if it is refused.
   * @param {Command} command
   * @returns {Promise<boolean>} whether it was done
   */
  async send(command) {
    dismiss();
    try {
      await this.ask(command);
      return true;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      notify(error.message);
      return false;
    }
  }

  /** The run as it stands, ready to be saved. @returns {RunDocument} */
  document() {
    if (!this.program) return this.#start.document;
    return { ...this.program.document, moves: this.#moves, step: this.view?.step, loop_from: this.view?.loop_from };
  }

  /** Starts a new run of the program with some of its settings or source changed. @param {Partial<RunDocument>} changes */
  reopen(changes) {
    const document = { ...this.document(), moves: undefined, step: undefined, loop_from: undefined, ...changes };
    return this.send({ type: "open", document });
  }

  /** @param {Partial<Controls>} changes */
  control(changes) {
    // A second key press builds on the first, even before the server has answered it.
    if (this.controls) this.controls = { ...this.controls, ...changes };
    return this.send({ type: "controls", ...changes });
  }

  /** @param {number} thread */
  select(thread) {
    this.selected = thread;
    this.adjacent = false;
    if (this.controls) this.#announce({ type: "frame", controls: this.controls, view: this.view });
  }

  /** Offers only what this user may do in a run that is shared. The server holds them to it. @param {Powers} powers */
  limit(powers) {
    this.#powers = powers;
    limitControls(powers);
    if (!this.#whole) return;
    this.view = limited(this.#whole, powers);
    this.select(powers.thread ?? this.selected);
  }

  /** Stops the tab from connecting again. */
  close() {
    this.#connection.close();
  }

  async #resume() {
    const controls = this.controls ?? this.#start.controls;
    try {
      await this.#connection.ask({ type: "open", document: this.document(), controls });
    } catch (error) {
      if (!(error instanceof CommandError) || error.code === "offline") return;
      if (error.code === "unavailable" || error.code === "too_many_requests") {
        notify(error.message);
        this.#connection.retryLater();
        return;
      }
      // The source matters more than the moves, so try it alone.
      await this.reopen({});
      notify(error.message);
    }
    showOffline(false);
    this.onResume();
  }

  #stepped() {
    return this.view ? this.view.steps > this.view.set_up : Boolean(!this.program && this.#start.stepped);
  }

  /**
   * While a run plays, frames are drawn no faster than the screen can take them. Otherwise a slow computer would
   * fall behind its socket, and Pause would seem not to work.
   * @param {Frame} frame
   */
  #receive(frame) {
    this.program = frame.program ?? this.program;
    this.controls = frame.controls;
    this.#whole = frame.view;
    frame.view = frame.view && limited(frame.view, this.#powers);
    this.view = frame.view;
    applyChange(this.#moves, frame.moves);
    applyChange(this.output, frame.output);
    this.#keeper?.keep(() => ({ document: this.document(), controls: this.controls, stepped: this.#stepped() }));
    if (frame.notice) notify(frame.notice);
    if (!this.#undrawn) requestAnimationFrame(() => this.#draw());
    const kept = Math.min(frame.output?.keep ?? 0, this.#undrawn?.output?.keep ?? Infinity);
    this.#undrawn = { ...frame, output: frame.output && { keep: kept, add: this.output.slice(kept) } };
    if (!frame.controls.playing || frame.program) this.#draw();
  }

  #draw() {
    const frame = this.#undrawn;
    if (!frame) return;
    const distance = Math.abs((frame.view?.step ?? 0) - this.#drawnStep);
    this.#undrawn = undefined;
    this.#drawnStep = frame.view?.step ?? 0;
    this.adjacent = !frame.program && distance > 0 && distance <= ANIMATED_STEPS;
    if (frame.view && (distance > 0 || frame.program)) this.selected = frame.view.narration.thread;
    this.#announce(frame);
  }

  /** @param {Frame} frame */
  #announce(frame) {
    for (const listener of this.#listeners) listener(frame);
  }
}

/** @template T @param {T[]} items @param {Change<T> | undefined} change */
function applyChange(items, change) {
  if (!change) return;
  items.length = change.keep;
  for (const item of change.add) items.push(item);
}
