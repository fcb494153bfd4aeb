// The tab that tells a scenario's story in the reader's language. Other programs have none.

import { html } from "../../lib/dom.js";
import { patch } from "../patch.js";

/** @type {import("./tabs.js").Tab} */
export const aboutTab = {
  id: "about",
  label: "bench.story",
  mount({ bench, panel, button, open }) {
    button.hidden = true;
    bench.onFrame(({ program }) => {
      if (!program) return;
      button.hidden = !program.about;
      if (program.about) patch(panel, [html("h3", {}, program.title), html("p", {}, program.about)]);
      else open(false);
    });
    return () => {};
  },
};
