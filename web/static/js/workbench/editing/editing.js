// The editing panel. It holds a draft, which the server reads as it is typed, and which becomes the run on Run.

import { createEditor } from "../../editor/editor.js";
import { openRegions } from "../../editor/regions.js";
import { find, onClick, set } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { Keeper } from "../keeper.js";
import { notify } from "../notice.js";
import { patch } from "../patch.js";
import { downloadSource } from "../share.js";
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
import { mountFileOpening } from "./files.js";
import { drawConstants, drawFileTabs, drawFixes, showWarningCount } from "./panel.js";

/** @import { Bench } from "../bench.js" */
/** @import { Analysis, Program } from "../protocol.js" */
/** @import { Draft } from "./draft.js" */

const ANALYSIS_DELAY_MS = 350;

export class Editing {
  #bench;
  #editor;
  #draft;
  #file = 0;
  /** @type {(() => void)[]} */
  #listeners = [];
  #timer = 0;
  #inputOffered = false;
  /** Counts changes to the draft, so that an analysis of an older one is dropped. */
  #revision = 0;
  /** Whether the draft has edits that have not been run. Otherwise it follows the run. */
  #unrun = false;
  /** @type {Analysis} */
  #analysis = { diagnostics: [], constants: [], compiles: true };
  /** @type {Keeper<{draft: Draft, open: boolean}>} */
  #keeper = new Keeper("draft", () => notify(t("bench.storage-full")));
  #panel = find("#editing");
  #args = find("#arguments", HTMLInputElement);
  #input = find("#input", HTMLTextAreaElement);

  /** @param {Bench} bench @param {{open: boolean, fresh: boolean}} start fresh ignores any draft that the tab kept */
  constructor(bench, start) {
    this.#bench = bench;
    const kept = start.fresh ? undefined : this.#keeper.read();
    this.#draft = kept?.draft ?? draftOf(bench.document());
    this.#unrun = differs(this.#draft, bench.document());
    this.#editor = createEditor(find("#editor"), {
      onChange: (text) => this.#typed(text),
      onSubmit: () => this.run(),
    });
    this.#listen();
    const starving = start.fresh && wantsInput(this.#draft);
    this.#show(kept?.open ?? (start.open || starving));
    this.#fillFields();
    if (this.#unrun && this.#panel.hidden) notify(t("bench.draft-kept"));
    if (starving) notify(t("bench.wants-input"));
    bench.onFrame(({ program, view }) => {
      if (!view && this.#panel.hidden) this.#show(true);
      if (program) this.#follow(program);
    });
  }

  /** Runs the draft if the editor is open on edits. @returns {Promise<boolean>} whether there is a program that compiles */
  async settle() {
    if (!this.#panel.hidden && this.#unrun) return this.run();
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

  /** Opens the editor on the draft with a change made to it, for panels that offer an edit. @param {(draft: Draft) => void} change */
  edit(change) {
    change(this.#draft);
    this.#file = Math.min(this.#file, this.#draft.files.length - 1);
    this.#show(true);
    this.#fillFields();
    this.#changed();
  }

  /** Opens the editor at the end of the first open region. */
  async openRegion() {
    this.#show(true);
    await this.#editor.ready;
    const [first] = openRegions(this.#editor.getText().split("\n"));
    if (first && !this.#unrun) this.#editor.focus(first.end - 1);
  }

  /** Closes the editor, and lets the next run that is opened replace the draft. */
  discard() {
    this.#unrun = false;
    this.#show(false);
  }

  /** The program as it stands in the editor, whether or not it compiles. */
  document() {
    return { ...this.#bench.document(), ...documentOf(this.#draft), moves: [], step: undefined, loop_from: undefined };
  }

  /** Whether the draft is another program than the one that runs. */
  hasEdits() {
    return this.#unrun && differs(this.#draft, this.#bench.document());
  }

  /** @param {() => void} listener runs after each change to the draft */
  onEdit(listener) {
    this.#listeners.push(listener);
  }

  #listen() {
    onClick("#edit", () => {
      this.#show(Boolean(this.#panel.hidden));
      if (!this.#panel.hidden) this.#editor.focus();
      else if (differs(this.#draft, this.#bench.document())) notify(t("bench.draft-kept"));
    });
    onClick("#run", () => this.run());
    onClick("#download", () => downloadSource(documentOf(this.#draft)));
    onClick(
      "#revert",
      () =>
        confirm(t("bench.confirm-revert")) && this.edit((draft) => Object.assign(draft, draftOf(this.#bench.original))),
    );
    onClick("#new-file", () => this.#addFile(prompt(t("bench.name-file"), "common.h")?.trim()));
    onClick("#editing button", (button) => this.#clicked(button));
    this.#args.addEventListener("input", () => this.#changed({ args: splitArguments(this.#args.value) }));
    this.#input.addEventListener("input", () => this.#changed({ input: this.#input.value }));
    find("#constants").addEventListener("input", ({ target }) => {
      if (!(target instanceof HTMLInputElement) || !target.validity.valid) return;
      this.edit((draft) => define(draft, target.name, target.value));
    });
    this.#panel.addEventListener(
      "keydown",
      ({ key, target }) => key === "Enter" && target instanceof HTMLInputElement && this.run(),
    );
    mountFileOpening(this.#bench, (files) => {
      this.edit((draft) => adopt(draft, files));
      this.#showFile(this.#draft.files.findIndex(({ name }) => name === files[0].name));
    });
  }

  /** @param {HTMLElement} button */
  #clicked(button) {
    const { file, remove, mend: index } = button.dataset;
    if (file) this.#showFile(Number(file));
    if (remove && confirm(t("bench.confirm-remove", this.#draft.files[Number(remove)]))) {
      this.edit((draft) => draft.files.splice(Number(remove), 1));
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
      this.edit((draft) => draft.files.push({ name, text: "" }));
    this.#showFile(this.#draft.files.findIndex((file) => file.name === name));
  }

  /** @param {string} text */
  #typed(text) {
    retype(this.#draft.files[this.#file], text);
    this.#changed();
  }

  /** @param {Partial<Draft>} [changes] */
  #changed(changes) {
    Object.assign(this.#draft, changes);
    this.#unrun = true;
    this.#revision++;
    for (const listener of this.#listeners) listener();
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
    this.#analysis = program;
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
    this.#keeper.keep(() => ({ draft: this.#draft, open: !this.#panel.hidden }));
  }

  #fillFields() {
    const { files, args, input } = this.#draft;
    this.#editor.setText(files[this.#file].text);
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
