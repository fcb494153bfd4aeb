// The tab that explains a run that ended badly. It is there only while that step is shown.

import { html } from "../../lib/dom.js";
import { patch } from "../patch.js";

/** @type {import("./tabs.js").Tab} */
export const endingTab = {
  id: "ending",
  label: "bench.ending",
  mount({ bench, panel, button, open }) {
    let shown = "";
    button.hidden = true;
    bench.onFrame(({ view }) => {
      const ending = view?.ending?.kind === "exited" ? undefined : view?.ending;
      const text = ending?.sentences.join(" ") ?? "";
      if (text === shown) return;
      shown = text;
      button.hidden = !ending;
      button.textContent = ending?.title ?? "";
      open(Boolean(ending));
    });
    return ({ ending }) => {
      const sentences = ending?.sentences.map((sentence) => html("li", {}, sentence));
      patch(panel, [html("ul", { class: "ending", role: "list", "data-kind": ending?.kind }, sentences)]);
    };
  },
};
