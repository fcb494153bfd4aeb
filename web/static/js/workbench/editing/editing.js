// The editing panel. It holds a draft, which the server reads as it is typed, and which becomes the run on Run,
// on closing the panel, or before anything else is done with the program. So there is one current program.

import { openRegions } from "../../editor/regions.js";
import { find, onClick, set } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { downloadSource } from "../download.js";
import { Keeper } from "../keeper.js";
import { notify } from "../notice.js";
import { patch } from "../patch.js";
import {
  adopt,
  applyEdits,
  define,
  differs,
  documentOf,
  draftOf,
  joinArguments,
  lacksInput,
  retype,
  splitArguments,
  wantsInput,
} from "./draft.js";
import { fileEditors } from "./editors.js";
import { mountFileOpening } from "./files.js";
import { drawConstants, drawFileTabs, drawFixes, showWarningCount } from "./panel.js";

/** @import { Bench } from "../bench.js" */
/** @import { Analysis, Program, RunDocument } from "../protocol.js" */
/** @import { Draft } from "./draft.js" */

/** @typedef {(before: RunDocument, after: RunDocument, reason?: string) => void} EditListener an edit with no reason was typed */

const ANALYSIS_DELAY_MS = 350;

export class Editing {
  #bench;
  #editorOf;
  #editor;
  #draft;
  /** The draft as it was after the last change. */
  #before;
  #file = 0;
  /** @type {EditListener[]} */
  #listeners = [];
  #timer = 0;
  #inputOffered = false;
  /** Counts changes to the draft, so that an analysis of an older one is dropped. */
  #revision = 0;
  /** Whether the draft has edits that have not been run. Otherwise it follows the run. */
  #unrun = false;
  /** @type {Analysis} */
  #analysis = { diagnostics: [], constants: [], compiles: true };
  /** @type {Keeper<{draft: Draft, open: boolean, unrun?: boolean}>} */
  #keeper = new Keeper("draft", () => notify(t("bench.storage-full")));
  #panel = find("#editing");
  #args = find("#arguments", HTMLInputElement);
  #input = find("#input", HTMLTextAreaElement);

  /** @param {Bench} bench @param {{open: boolean, fresh: boolean, pasted: boolean}} start fresh ignores any draft that the tab kept */
  constructor(bench, start) {
    this.#bench = bench;
    const kept = start.pasted ? undefined : this.#keeper.read();
    this.#draft = kept && !start.fresh && kept.unrun !== false ? kept.draft : draftOf(bench.document());
    this.#before = this.document();
    this.#unrun = differs(this.#draft, bench.document());
    this.#editorOf = fileEditors(find("#editor"), {
      onChange: (text) => this.#typed(text),
      onSubmit: () => this.run(),
    });
    this.#editor = this.#editorOf(this.#draft.files, 0);
    this.#listen();
    const starving = start.pasted && wantsInput(this.#draft);
    this.#show(kept?.open ?? (start.open || starving));
    this.#fillFields();
    if (this.#unrun && this.#panel.hidden) notify(t("bench.draft-kept"));
    if (starving) notify(t("bench.wants-input"));
    bench.onFrame(({ program, view }) => {
      if (!view && this.#panel.hidden) this.#show(true);
      if (program) this.#follow(program);
    });
  }

  /** Runs the draft if it has edits. @returns {Promise<boolean>} whether there is a program that compiles */
  async settle() {
    // Someone who follows a live session cannot change its program.
    if (this.#unrun && !find("#edit").inert) return this.run();
    if (!this.#bench.view) notify(t("bench.not-compiled"));
    return Boolean(this.#bench.view);
  }

  /** Makes the draft the run, unless it has errors. */
  async run() {
    const analysis = await this.#analyse().catch((error) => notify(error.message));
    if (!analysis?.compiles) {
      if (analysis) this.#pointAtError();
      return false;
    }
    if (!this.#bench.view || differs(this.#draft, this.#bench.document())) {
      const sent = this.#revision;
      const lines = [this.#draft.files[0].text, this.#bench.document().source].map((text) => text.split("\n").length);
      if (lines[0] !== lines[1]) this.#bench.control({ breakpoints: [] });
      // The server drops the scenario when the source is another program's, so it comes back with its own.
      const { scenario, scene = this.#bench.original.scene } = { ...this.#bench.original, ...this.#bench.document() };
      if (!(await this.#bench.reopen({ ...documentOf(this.#draft), scenario, scene }))) return false;
      this.#unrun = sent !== this.#revision;
    } else {
      this.#unrun = false;
    }
    if (!this.#unrun && this.#bench.program) this.#follow(this.#bench.program);
    this.#show(false);
    if (lacksInput(this.#draft)) notify(t("bench.no-input"));
    find("#step").focus();
    return true;
  }

  /**
   * Opens the editor on the draft with a change made to it, for panels that offer an edit.
   * @param {(draft: Draft) => void} change
   * @param {string} [reason] why the text before it is in the history: see work/versions.js
   */
  edit(change, reason = "fix") {
    this.#show(true);
    this.#apply(change, reason);
  }

  /**
   * Makes another run the current program, in the editor too.
   * @param {RunDocument} run
   * @param {string | undefined} reason as for edit, or nothing if it is the working copy's own new text
   * @param {"open" | "trace"} [type]
   * @returns {Promise<boolean>} whether it is running
   */
  async load(run, reason, type = "open") {
    const losesText = differs(this.#draft, run) && differs(this.#draft, this.#bench.original);
    this.#apply((draft) => Object.assign(draft, draftOf(run)), reason);
    const revision = this.#revision;
    if (!(await this.#bench.send({ type, document: run }))) return false;
    this.#unrun = revision !== this.#revision;
    if (this.#bench.program) this.#follow(this.#bench.program);
    if (losesText && reason) notify(t("work.kept-in-history"));
    return true;
  }

  close() {
    this.#show(false);
  }

  /** @param {(draft: Draft) => void} change @param {string} [reason] */
  #apply(change, reason) {
    change(this.#draft);
    this.#file = Math.min(this.#file, this.#draft.files.length - 1);
    this.#fillFields();
    this.#changed({}, reason);
  }

  /** Opens the editor at the end of the first open region. */
  async openRegion() {
    this.#show(true);
    await this.#editor.ready;
    const [first] = openRegions(this.#editor.getText().split("\n"));
    if (first && !this.#unrun) this.#editor.focus(first.end - 1);
  }

  /** The program as it stands in the editor, whether or not it compiles. */
  document() {
    return { ...this.#bench.document(), ...documentOf(this.#draft), moves: [], step: undefined, loop_from: undefined };
  }

  /** Whether the draft is another program than the one that runs. */
  hasEdits() {
    return this.#unrun && differs(this.#draft, this.#bench.document());
  }

  /** @param {EditListener} listener runs after each change to the draft */
  onEdit(listener) {
    this.#listeners.push(listener);
  }

  #listen() {
    onClick("#edit", () => this.#toggle());
    onClick("#run", () => this.run());
    onClick("#download", () => downloadSource(documentOf(this.#draft)));
    onClick("#new-file", () => this.#addFile(prompt(t("bench.name-file"), "common.h")?.trim()));
    onClick("#editing button", (button) => this.#clicked(button));
    this.#args.addEventListener("input", () => this.#changed({ args: splitArguments(this.#args.value) }));
    this.#input.addEventListener("input", () => this.#changed({ input: this.#input.value }));
    find("#constants").addEventListener("input", ({ target }) => {
      if (!(target instanceof HTMLInputElement) || !target.validity.valid) return;
      this.#apply((draft) => define(draft, target.name, target.value));
    });
    this.#panel.addEventListener(
      "keydown",
      ({ key, target }) => key === "Enter" && target instanceof HTMLInputElement && this.run(),
    );
    mountFileOpening(this.#bench, (files) => {
      this.edit((draft) => adopt(draft, files), "opened");
      this.#showFile(this.#draft.files.findIndex(({ name }) => name === files[0].name));
    });
  }

  /** Closing runs the edits. Those that do not compile wait in the draft. */
  async #toggle() {
    this.#show(Boolean(this.#panel.hidden));
    if (!this.#panel.hidden) return this.#editor.focus();
    if (!this.hasEdits()) return;
    const analysis = await this.#analyse().catch(() => undefined);
    if (!this.#panel.hidden || !this.hasEdits()) return;
    if (analysis?.compiles) await this.run();
    else notify(t("bench.draft-kept"));
  }

  /** @param {HTMLOrSVGElement} button */
  #clicked(button) {
    const { file, remove, mend: index } = button.dataset;
    if (file) this.#showFile(Number(file));
    if (remove && confirm(t("bench.confirm-remove", this.#draft.files[Number(remove)]))) {
      this.edit((draft) => draft.files.splice(Number(remove), 1), "deleted");
    }
    const diagnostic = index ? this.#analysis.diagnostics[Number(index)] : undefined;
    const broken = this.#draft.files.find(({ name }) => name === diagnostic?.file);
    if (broken)
      this.edit(() => Object.assign(broken, { text: applyEdits(broken.text, diagnostic?.mend?.edits ?? []) }));
  }

  /** @param {string | undefined} name */
  #addFile(name) {
    if (!name) return;
    if (!/^[^/\\]+\.[ch]$/.test(name)) return notify(t("bench.not-c-file", { name }));
    if (!this.#draft.files.some((file) => file.name === name))
      this.#apply((draft) => draft.files.push({ name, text: "" }));
    this.#showFile(this.#draft.files.findIndex((file) => file.name === name));
  }

  /** @param {string} text */
  #typed(text) {
    retype(this.#draft.files[this.#file], text);
    this.#changed();
  }

  /** @param {Partial<Draft>} [changes] @param {string} [reason] */
  #changed(changes, reason) {
    Object.assign(this.#draft, changes);
    this.#unrun = true;
    this.#revision++;
    const before = this.#before;
    this.#before = this.document();
    for (const listener of this.#listeners) listener(before, this.#before, reason);
    // A fix's places are those of the text that it was made for.
    patch(find("#mends"), []);
    this.#keep();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#analyseQuietly(), ANALYSIS_DELAY_MS);
  }

  /** @param {Program} program */
  #follow(program) {
    if (this.#unrun) {
      this.#analyseQuietly();
      return;
    }
    this.#draft = draftOf(program.document);
    this.#before = this.document();
    this.#analysis = program;
    this.#keep();
    this.#file = Math.min(this.#file, this.#draft.files.length - 1);
    this.#fillFields();
  }

  /** @returns {Promise<Analysis>} */
  async #analyse() {
    clearTimeout(this.#timer);
    const revision = this.#revision;
    const analysis = await this.#bench.ask({ type: "analyse", document: documentOf(this.#draft) });
    if (revision === this.#revision) {
      this.#analysis = analysis;
      this.#drawAnalysis();
    }
    return analysis;
  }

  #analyseQuietly() {
    this.#analyse().catch((error) => error.code !== "offline" && notify(error.message));
  }

  #pointAtError() {
    this.#show(true);
    const error = this.#analysis.diagnostics.find(({ warning }) => !warning);
    this.#showFile(this.#draft.files.findIndex(({ name }) => name === error?.file));
    const first = this.#panel.querySelector(".editor-problems button:not(.warning)");
    if (first instanceof HTMLElement) first.click();
  }

  /** @param {number} index */
  #showFile(index) {
    this.#file = Math.max(0, index);
    this.#fillFields();
  }

  /** @param {boolean} open */
  #show(open) {
    this.#panel.hidden = !open;
    document.body.classList.toggle("editing", open);
    set(find("#edit"), { "aria-expanded": open });
    this.#keep();
  }

  #keep() {
    this.#keeper.keep(() => ({ draft: this.#draft, open: !this.#panel.hidden, unrun: this.#unrun }));
  }

  #fillFields() {
    const { files, args, input } = this.#draft;
    this.#editor = this.#editorOf(files, this.#file);
    this.#args.value = joinArguments(args);
    this.#input.value = input;
    this.#drawAnalysis();
  }

  #drawAnalysis() {
    const { diagnostics, constants } = this.#analysis;
    const names = this.#draft.files.map(({ name }) => name);
    this.#editor.setDiagnostics(diagnostics.filter(({ file }) => Math.max(0, names.indexOf(file)) === this.#file));
    patch(find("#file-tabs"), drawFileTabs(this.#draft, this.#file, diagnostics));
    patch(find("#mends"), drawFixes(diagnostics));
    showWarningCount(diagnostics);
    const { args, input } = this.#draft;
    const needed = args.length > 0 || input !== "" || wantsInput(this.#draft);
    if (needed && !this.#inputOffered) find("#program-input", HTMLDetailsElement).open = true;
    this.#inputOffered = needed;
    const fields = find("#constants");
    patch(fields, drawConstants(constants));
    for (const field of fields.querySelectorAll("input:not(:focus)")) {
      if (field instanceof HTMLInputElement) field.value = field.defaultValue;
    }
  }
}
