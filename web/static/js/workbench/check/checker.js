// What the last check found, and whether it still speaks of the program on the page.

import { lang, t } from "../../lib/i18n.js";
import { documentOf, draftOf } from "../editing/draft.js";
import { Keeper } from "../keeper.js";
import { notify } from "../notice.js";
import { Job } from "./job.js";
import { BUFFER_SIZE, MODELS, PROPERTIES, spellSizes } from "./verdicts.js";

/** @import { Bench } from "../bench.js" */
/** @import { Editing } from "../editing/editing.js" */
/** @import { Constant, RunDocument } from "../protocol.js" */
/** @import { Column, Run } from "./types.js" */

/**
 * What the tab keeps of a check. Without its columns, it is made again.
 * @typedef {Pick<Checker, "picked" | "watched" | "waitFree" | "fullSize" | "shrunk">} Choices
 * @typedef {{checked: RunDocument, constants: Constant[], choices: Choices, lang: string, covered: string[],
 *   columns?: Column[]}} Kept
 */

const USUAL_BUFFER = 4;

/** Larger results are not kept, which leaves the tab's storage to the run and the draft. */
const MOST_KEPT_CHARACTERS = 400_000;

export class Checker {
  /** The program and machine that were checked, without moves. @type {RunDocument | undefined} */
  checked;
  /** @type {Map<string, Column>} */
  columns = new Map();
  /** @type {Job | undefined} */
  job;
  /** The cell that the user picked. @type {{row: string, model: string} | undefined} */
  picked;
  /** The cell whose run was last loaded. @type {{row: string, model: string} | undefined} */
  watched;
  waitFree = false;
  /** Whether to ignore the scenario's smaller sizes. */
  fullSize = false;
  /** Whether the program or the machine has changed since. */
  stale = false;
  /** What the table should say of sizes that were shrunk for this check. */
  shrunk = "";
  /** Further questions about this check, by name. @type {Map<string, Job<any>>} */
  followUps = new Map();

  /** @type {(() => void)[]} */
  #listeners = [];
  /** @type {Constant[]} */
  #constants = [];
  /** @type {Keeper<Kept>} */
  #keeper = new Keeper("check", () => {});
  /** Until the first program arrives. */
  #kept = this.#keeper.read();

  /** @param {Bench} bench @param {Editing} editing */
  constructor(bench, editing) {
    this.bench = bench;
    this.editing = editing;
    bench.onFrame(({ program }) => program && (this.#kept ? this.#resume(this.#kept) : this.#review()));
    editing.onEdit(() => this.#review());
  }

  /** The model that the top bar shows. */
  get model() {
    return this.bench.document().machine?.model ?? "sc";
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  announce() {
    if (this.checked) this.#keeper.keep(() => this.#toKeep());
    for (const listener of this.#listeners) listener();
  }

  /** Checks the program on the page, after running any edits. @returns {Promise<boolean>} whether it compiles */
  async start(shrunk = "") {
    if (!(await this.editing.settle())) return false;
    this.#adopt(shrunk);
    this.repeat();
    return true;
  }

  /** Makes the program on the page the one to check. @param {string} shrunk */
  #adopt(shrunk) {
    const { moves, step, loop_from, ...document } = this.bench.document();
    if (!this.checked || identity(this.checked) !== identity(document)) {
      this.shrunk = shrunk;
      this.fullSize = false;
    }
    this.checked = document;
    const buffer = { name: BUFFER_SIZE, value: String(document.machine?.buffer || USUAL_BUFFER) };
    this.#constants = [...(this.bench.program?.constants ?? []), buffer];
  }

  /** If some model was checked with smaller sizes, gives this model's values for them. @param {string} model */
  sizesOn(model) {
    const columns = [...this.columns.values()];
    const varied = this.#constants.filter(({ name }) => columns.some(({ sizes }) => sizes?.[name]));
    const own = this.columns.get(model)?.sizes;
    return spellSizes(Object.fromEntries(varied.map(({ name, value }) => [name, own?.[name] ?? value])));
  }

  /** Brings back the program that was checked, if a run at smaller sizes has taken its place. */
  async restore() {
    const shown = this.bench.document();
    if (this.checked && identity(this.checked) !== identity(shown)) {
      const machine = { ...this.checked.machine, model: this.model };
      await this.bench.send({
        type: "open",
        document: { ...this.checked, machine, scene: shown.scene },
      });
    }
  }

  cancel() {
    for (const job of [this.job, ...this.followUps.values()]) job?.cancel();
  }

  /**
   * Asks a further question about the check on one model, in place of any of that name.
   * @param {string} name the route, and after a space anything that tells its uses apart
   * @param {string} model
   * @param {object} [details]
   * @param {(result: any) => void} [answered]
   */
  followUp(name, model, details = {}, answered = () => {}) {
    this.followUps.get(name)?.cancel();
    const job = Job.ask(name.split(" ")[0], { ...this.documentFor(model), ...details }, ({ result }) => {
      if (result && !this.stale) answered(result);
      this.announce();
    });
    this.followUps.set(name, job);
    this.announce();
  }

  /** The program and machine that were checked on a model, with any smaller sizes as overrides. @param {string} model */
  overridden(model) {
    const checked = this.checked ?? this.bench.document();
    const { [BUFFER_SIZE]: entries, ...macros } = this.columns.get(model)?.sizes ?? {};
    const buffer = entries ? Number(entries) : checked.machine?.buffer;
    return { ...checked, defines: { ...checked.defines, ...macros }, machine: { ...checked.machine, model, buffer } };
  }

  /** The same with the sizes written into the text, so that the listing says what runs. @param {string} model */
  documentFor(model) {
    const run = this.overridden(model);
    return { ...run, ...documentOf(draftOf(run)) };
  }

  /** The model whose search answered for one. @param {string} model */
  searchedOn(model) {
    return this.columns.get(model)?.as_sc ? "sc" : model;
  }

  /**
   * Puts a run that was found on a model into the scene and the timeline.
   * @param {string} model
   * @param {Run} run
   * @param {boolean} exact whether it must not be carried on into a deadlock that follows
   * @returns {Promise<boolean>} whether it is there
   */
  async load(model, { too_long, length, moves, loop_from }, exact = false) {
    if (too_long) {
      notify(t("checking.too-long", { count: length.toLocaleString(lang) }));
      return false;
    }
    const { scene } = this.bench.document();
    const document = { ...this.documentFor(model), scene, moves, loop_from };
    return this.bench.send({ type: "trace", document, exact });
  }

  /** Checks the same program again. */
  repeat() {
    this.cancel();
    this.columns = new Map();
    this.followUps = new Map();
    this.picked = undefined;
    this.watched = undefined;
    const properties = this.waitFree ? PROPERTIES : undefined;
    const question = { ...this.documentFor(this.model), properties, full_size: this.fullSize };
    this.job = Job.ask("table", question, ({ column }) => {
      if (column) this.columns.set(column.model, column);
      this.announce();
    });
    this.#review();
  }

  /** A run that is watched at a smaller size leaves the results standing. @param {RunDocument} checked */
  #covered(checked) {
    return [...new Set([checked, ...MODELS.map((model) => this.documentFor(model))].map(identity))];
  }

  /** @returns {Kept | undefined} */
  #toKeep() {
    const { checked, job, picked, watched, waitFree, fullSize, shrunk } = this;
    if (!checked || job?.state === "cancelled") return undefined;
    const choices = { picked, watched, waitFree, fullSize, shrunk };
    const question = { checked, constants: this.#constants, choices, lang, covered: this.#covered(checked) };
    const answered = job?.state === "done" ? { ...question, columns: [...this.columns.values()] } : question;
    return [answered, question].find((kept) => JSON.stringify(kept).length <= MOST_KEPT_CHARACTERS);
  }

  /** Takes up the check from before a reload, if it is of the program shown. @param {Kept} kept */
  #resume(kept) {
    this.#kept = undefined;
    if (!kept.covered.includes(identity(this.bench.document()))) return this.#keeper.keep(() => undefined);
    Object.assign(this, kept.choices);
    this.checked = kept.checked;
    this.#constants = kept.constants;
    if (kept.columns && kept.lang === lang) {
      this.columns = new Map(kept.columns.map((column) => [column.model, column]));
      this.job = Job.done();
      return this.#review();
    }
    // The sizes of a run that is being watched are known only from the columns, so the new check is of that run.
    if (identity(kept.checked) !== identity(this.bench.document())) this.#adopt("");
    this.repeat();
  }

  #review() {
    if (!this.checked) return;
    const changed = !this.#covered(this.checked).includes(identity(this.bench.document()));
    this.stale = changed || this.editing.hasEdits();
    if (changed) this.cancel();
    this.announce();
  }
}

/** All that a verdict depends on but the model, since the table has each of those. @param {RunDocument} run */
function identity(run) {
  const { cores, buffer, wake, spurious, sched, quantum } = run.machine ?? {};
  const machine = [cores || 0, buffer || USUAL_BUFFER, wake || "any", Boolean(spurious), sched || "any", quantum || 4];
  return JSON.stringify([draftOf(run), Boolean(run.optimise), machine]);
}
