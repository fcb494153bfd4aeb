// A small view of one run: its scene, what has just happened, and its code. While the student edits, it shows that.

import { badge } from "../lib/badge.js";
import { fill, find, html, icon, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { stepNumber } from "../lib/steps.js";
import { url } from "../lib/urls.js";
import { createStage } from "../scenes/index.js";
import { highlight } from "../workbench/code/highlight.js";
import { Connection } from "../workbench/connection.js";
import { richText } from "../workbench/parts.js";
import { LOOKS } from "./looks.js";

/** @import { Frame, View } from "../workbench/protocol.js" */
/** @import { Draft, Judged } from "./types.js" */

const MAX_LINES = 2000;

export class Preview {
  #host = find("#pane-stage");
  #stage = createStage(this.#host);
  #verdict = find("#pane-verdict");
  #code = find("#pane-code");
  /** @type {Connection | undefined} */
  #connection;
  /** @type {Judged | undefined} */
  #attempt;
  /** @type {Draft | undefined} */
  #draft;
  /** @type {Frame["program"]} */
  #program;
  /** @type {View | undefined} */
  #view;
  /** The source that is listed. */
  #listed = "";

  /** @param {string} student */
  watch(student) {
    this.#connect(`watch=${student}`, undefined);
  }

  /** Shows an attempt at the end of its run. @param {Judged} attempt */
  replay(attempt) {
    this.#connect("private", attempt);
  }

  /** @param {Draft | undefined} draft */
  showDraft(draft) {
    if (JSON.stringify(draft) === JSON.stringify(this.#draft)) return;
    this.#draft = draft;
    this.#describe();
  }

  close() {
    this.#connection?.close();
  }

  /** @param {string} query @param {Judged | undefined} attempt */
  #connect(query, attempt) {
    this.close();
    this.#attempt = attempt;
    this.#host.hidden = true;
    this.#program = undefined;
    this.#list("");
    this.#say("neutral", html("p", {}, t("dashboard.nothing-yet")));
    const connection = new Connection(url(`/ws?${query}`), "", {
      opened: () => attempt && connection.ask({ type: "open", document: attempt.run }).catch(() => {}),
      frame: (frame) => this.#draw(frame),
    });
    this.#connection = connection;
  }

  /** @param {string} tone @param {...HTMLElement} parts */
  #say(tone, ...parts) {
    fill(set(this.#verdict, { class: tone }), parts);
  }

  /** @param {Frame} frame */
  #draw({ program, view }) {
    this.#program = program ?? this.#program;
    this.#view = view;
    this.#host.hidden = !view;
    if (view) this.#stage.draw(view.scene, { animate: !program });
    this.#describe();
  }

  /** @param {string} source */
  #list(source) {
    if (source !== this.#listed) fill(this.#code, source ? highlight(source).slice(0, MAX_LINES).map(drawLine) : []);
    this.#listed = source;
  }

  #describe() {
    if (!this.#program) return;
    const { document: run, diagnostics } = this.#program;
    if (this.#draft && !this.#attempt) return this.#describeDraft(this.#draft, run.source);
    const view = this.#view;
    const error = diagnostics.find(({ warning }) => !warning);
    this.#list(run.source);
    if (this.#attempt) {
      const { tone, icon: name } = LOOKS[this.#attempt.status];
      this.#say(tone, html("b", {}, icon(name), this.#attempt.label), html("p", {}, this.#attempt.text));
    } else if (view?.ending) {
      this.#say("neutral", html("b", {}, view.ending.title), html("p", {}, view.ending.sentences.join(" ")));
    } else if (view) {
      const step = stepNumber(view);
      // Before the first step, the narration speaks to the student.
      const text = step > 0 ? richText(view.narration.text) : t("dashboard.not-begun");
      this.#say("neutral", html("b", {}, t("dashboard.step", { step })), html("p", {}, text));
    } else if (error) {
      this.#say("warning", html("b", {}, icon("code"), t("dashboard.state-compile")), html("p", {}, error.message));
    }
    this.#mark(view, error?.line);
  }

  /** @param {Draft} draft @param {string} running the source that it was made from */
  #describeDraft({ source, error_line: errorLine }, running) {
    this.#list(source);
    const [tone, name, title] = errorLine
      ? ["warning", "code", t("dashboard.error-on-line", { count: errorLine })]
      : ["busy", "edit", t("dashboard.editing")];
    this.#say(tone, html("b", {}, icon(name), title), html("p", {}, t("dashboard.not-run")));
    const before = running.split("\n");
    this.#mark(undefined, errorLine ?? 1 + source.split("\n").findIndex((line, index) => line !== before[index]));
  }

  /**
   * Puts each thread's badge on its line, and brings a line into view.
   * @param {View | undefined} view
   * @param {number} [wanted] the line, if not that of the thread that moved last
   */
  #mark(view, wanted) {
    for (const old of this.#code.querySelectorAll(".badge")) old.remove();
    this.#code.querySelector(".here")?.classList.remove("here");
    const threads = (view?.threads ?? []).filter(({ at, aside, state }) => !at.file && !aside && state !== "finished");
    for (const { id, at } of threads) this.#code.children[at.line - 1]?.append(badge(id, 16));
    const focus = threads.find(({ id }) => id === view?.narration.thread) ?? threads[0];
    const line = this.#code.children[(wanted ?? focus?.at.line ?? 0) - 1];
    if (!(line instanceof HTMLElement)) return;
    line.classList.add("here");
    const top = line.offsetTop - this.#code.scrollTop;
    if (top < 0 || top > this.#code.clientHeight - line.offsetHeight)
      this.#code.scrollTop = line.offsetTop - this.#code.clientHeight / 2;
  }
}

/** @param {import("../workbench/code/highlight.js").Line} line @param {number} index */
function drawLine({ indent, tokens }, index) {
  const spans = tokens.map(({ text, kind }) => html("span", { class: kind && `c-${kind}` }, text));
  return html("div", {}, html("span", { class: "number" }, index + 1), html("code", {}, " ".repeat(indent), spans));
}
