// The Output tab: what the program has printed up to the step shown, each line marked with its thread.

import { threadClass, threadLetter } from "../../lib/badge.js";
import { html } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { AnsiReader } from "./ansi.js";

/** @import { Printed } from "../protocol.js" */

/** Past this many pieces only the latest are drawn, so that a flood cannot freeze the page. */
const MAX_DRAWN = 3000;

class Terminal {
  element = html("pre", { class: "terminal", "data-empty": t("bench.no-output") });
  /** How many pieces of the output have been drawn. */
  drawn = 0;
  #ansi = new AnsiReader();
  /** @type {HTMLElement | undefined} */
  #line;

  clear() {
    this.element.replaceChildren();
    this.drawn = 0;
    this.#ansi = new AnsiReader();
    this.#line = undefined;
  }

  /** @param {Printed[]} output */
  catchUp(output) {
    if (output.length - this.drawn > MAX_DRAWN) this.clear();
    for (const piece of output.slice(Math.max(this.drawn, output.length - MAX_DRAWN))) this.#write(piece);
    while (this.element.childElementCount > MAX_DRAWN) this.element.firstElementChild?.remove();
    this.drawn = output.length;
  }

  /** @param {Printed} piece */
  #write({ thread, text, error }) {
    for (const run of this.#ansi.read(text)) {
      for (const part of run.text.split(/(?<=\n)/)) {
        this.#line ??= this.element.appendChild(
          html("div", { class: threadClass(thread), "data-by": threadLetter(thread) }),
        );
        this.#line.append(html("span", { class: [error && "stderr", run.classes] }, part));
        if (part.endsWith("\n")) this.#line = undefined;
      }
    }
  }
}

/** @type {import("./tabs.js").Tab} */
export const outputTab = {
  id: "output",
  label: "bench.output",
  mount({ bench, panel, aside, count, open }) {
    const terminal = new Terminal();
    panel.append(terminal.element);
    let ended = false;
    bench.onFrame(({ output, view }) => {
      if (output && output.keep < terminal.drawn) terminal.clear();
      count.textContent = bench.output.length > 0 ? String(bench.output.length) : "";
      if (ended === (view?.ending?.kind === "exited" && bench.output.length > 0)) return;
      ended = !ended;
      open(ended);
    });
    return (view) => {
      const following = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 24;
      terminal.catchUp(bench.output);
      const cut = view.output_cut ? t("bench.output-cut") : bench.output.length > MAX_DRAWN && t("bench.output-tail");
      aside.textContent = cut || (view.ending?.title ?? "");
      if (following) panel.scrollTop = panel.scrollHeight;
    };
  },
};
