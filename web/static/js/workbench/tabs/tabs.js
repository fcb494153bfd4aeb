// The tabs under the scene. To add one, write its module and list it in TABS.

import { find, html, set } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { Keeper } from "../keeper.js";
import { aboutTab } from "./about.js";
import { endingTab } from "./ending.js";
import { machineTab } from "./machine.js";
import { optimiserTab } from "./optimiser.js";
import { outputTab } from "./output.js";
import { variablesTab } from "./variables.js";

/** @import { Bench } from "../bench.js" */
/** @import { View } from "../protocol.js" */

/**
 * @typedef {object} TabParts
 * @property {Bench} bench
 * @property {HTMLElement} panel
 * @property {HTMLElement} aside stands at the right of the tab bar while the tab is open
 * @property {HTMLElement} button
 * @property {HTMLElement} count stands beside the tab's name
 * @property {(wanted: boolean) => void} open brings the tab to the front, or gives that back to the user's choice
 */

/**
 * @typedef {object} Tab
 * @property {string} id
 * @property {string} label a message id
 * @property {boolean} [stays] while the user has it open, no other tab comes to the front by itself
 * @property {(parts: TabParts) => (view: View) => void} mount gives the function that draws the tab while it is open
 */

/** @typedef {Tab & TabParts & {draw: (view: View) => void}} Mounted */

/** @type {Tab[]} */
const TABS = [machineTab, variablesTab, outputTab, optimiserTab];

/** Opens a tab as a click on it does. @param {string} id */
export function openTab(id) {
  find(`#tab-${id}`).click();
}

/** @param {Bench} bench @param {Tab[]} more those that an embedded run lacks */
export function mountTabs(bench, more) {
  /** @type {Keeper<string>} */
  const keeper = new Keeper("tab", () => {});
  const tabs = [...TABS, ...more, aboutTab, endingTab].map((tab) =>
    build(tab, bench, (wanted) => interrupt(tab.id, wanted)),
  );
  let chosen = tabs.find((tab) => tab.id === keeper.read() && !tab.button.hidden) ?? tabs[0];
  let front = chosen;
  /** @param {Mounted} tab */
  const show = (tab) => {
    front = tab;
    for (const other of tabs) reveal(other, other === front);
    if (bench.view) front.draw(bench.view);
  };
  /** @param {string} id @param {boolean} wanted */
  const interrupt = (id, wanted) => {
    if (chosen.button.hidden) chosen = tabs[0];
    if (wanted && !front.stays) show(tabs.find((tab) => tab.id === id) ?? chosen);
    else if (!wanted && front.id === id) show(chosen);
  };
  for (const tab of tabs) {
    tab.button.addEventListener("click", () => {
      chosen = tab;
      keeper.keep(() => chosen.id);
      show(tab);
    });
  }
  find("#tab-list").addEventListener("keydown", moveAlong);
  show(chosen);
  bench.onView((view) => front.draw(view));
}

/** @param {Mounted} tab @param {boolean} open */
function reveal({ button, panel, aside }, open) {
  set(button, { "aria-selected": open, tabindex: open ? 0 : -1 });
  panel.hidden = !open;
  aside.hidden = !open;
}

/** @param {KeyboardEvent} event */
function moveAlong(event) {
  const shift = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!shift) return;
  event.preventDefault();
  const buttons = [...document.querySelectorAll("[role=tab]:not([hidden])")];
  const next = buttons.at((buttons.findIndex((button) => button.ariaSelected === "true") + shift) % buttons.length);
  if (!(next instanceof HTMLElement)) return;
  next.click();
  next.focus();
}

/** @param {Tab} tab @param {Bench} bench @param {(wanted: boolean) => void} open @returns {Mounted} */
function build(tab, bench, open) {
  const [buttonId, panelId] = [`tab-${tab.id}`, `panel-${tab.id}`];
  const count = html("span", { class: "tab-count" });
  const button = html(
    "button",
    { type: "button", role: "tab", id: buttonId, "aria-controls": panelId },
    `${t(tab.label)} `,
    count,
  );
  const panel = html("div", { role: "tabpanel", id: panelId, tabindex: 0, "aria-labelledby": buttonId });
  const aside = html("div", { class: "tab-aside" });
  find("#tab-list").append(button);
  find("#tab-panels").append(panel);
  find("#tab-asides").append(aside);
  const parts = { bench, panel, aside, button, count, open };
  return { ...tab, ...parts, draw: tab.mount(parts) };
}
