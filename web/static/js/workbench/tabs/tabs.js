// The tabs under the scene. To add one, write its module and list it in TABS.

import { fill, find, html, set } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { Keeper } from "../keeper.js";
import { machineTab } from "./machine.js";
import { outputTab } from "./output.js";
import { variablesTab } from "./variables.js";

/** @import { Bench } from "../bench.js" */
/** @import { View } from "../protocol.js" */

/**
 * What a tab draws in. The aside stands at the right of the tab bar, and the count beside the tab's name.
 * @typedef {{bench: Bench, panel: HTMLElement, aside: HTMLElement, count: HTMLElement}} TabParts
 */

/**
 * @typedef {object} Tab
 * @property {string} id
 * @property {string} label a message id
 * @property {(parts: TabParts) => (view: View) => void} mount gives the function that draws the tab while it is open
 */

/** @type {Tab[]} */
const TABS = [machineTab, variablesTab, outputTab];

/** Opens a tab from elsewhere in the page. @param {string} id */
export function openTab(id) {
  find(`#tab-${id}`, HTMLElement).click();
}

/** @param {Bench} bench */
export function mountTabs(bench) {
  /** @type {Keeper<string>} */
  const keeper = new Keeper("tab", () => {});
  const tabs = TABS.map((tab) => build(tab, bench));
  let open = tabs.find((tab) => tab.id === keeper.read()) ?? tabs[0];
  /** @param {typeof open} chosen */
  const show = (chosen) => {
    open = chosen;
    for (const tab of tabs) {
      set(tab.button, { "aria-selected": tab === open, tabindex: tab === open ? 0 : -1 });
      tab.panel.hidden = tab.aside.hidden = tab !== open;
    }
    keeper.keep(() => open.id);
    if (bench.view) open.draw(bench.view);
  };
  const list = fill(
    find("#tab-list", HTMLElement),
    tabs.map((tab) => tab.button),
  );
  fill(
    find("#tab-asides", HTMLElement),
    tabs.map((tab) => tab.aside),
  );
  fill(
    find("#tab-panels", HTMLElement),
    tabs.map((tab) => tab.panel),
  );
  for (const tab of tabs) tab.button.addEventListener("click", () => show(tab));
  list.addEventListener("keydown", (event) => {
    const shift = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
    if (!shift) return;
    event.preventDefault();
    show(tabs[(tabs.indexOf(open) + shift) % tabs.length]);
    open.button.focus();
  });
  show(open);
  bench.onView((view) => open.draw(view));
}

/** @param {Tab} tab @param {Bench} bench */
function build({ id, label, mount }, bench) {
  const count = html("span", { class: "tab-count" });
  const button = html(
    "button",
    { type: "button", role: "tab", id: `tab-${id}`, "aria-controls": `panel-${id}` },
    t(label),
    count,
  );
  const panel = html("div", { role: "tabpanel", id: `panel-${id}`, tabindex: 0, "aria-labelledby": `tab-${id}` });
  const aside = html("div", { class: "tab-aside" });
  return { id, button, panel, aside, draw: mount({ bench, panel, aside, count }) };
}
