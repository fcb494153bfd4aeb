// The Machine tab: cores with their store buffers and caches, main memory, and the bus under them.

import { badge, threadClass } from "../../lib/badge.js";
import { html, icon } from "../../lib/dom.js";
import { lang, t } from "../../lib/i18n.js";
import { sends } from "../parts.js";
import { patch } from "../patch.js";
import { mountCoreSlider } from "./cores.js";
import { sendPackets } from "./packets.js";

/** @import { Buffered, CacheLine, Cell, Core, Hardware, View } from "../protocol.js" */

/** @type {import("./tabs.js").Tab} */
export const machineTab = {
  id: "machine",
  label: "bench.machine",
  mount({ bench, panel, aside }) {
    for (const state of "MESI")
      aside.append(html("span", { class: "legend" }, drawState(state), t(`bench.mesi-${state}`)));
    const slide = mountCoreSlider(panel, aside);
    let drawn = 0;
    return (view) => {
      const { machine } = view;
      const more = machine.more_cores
        ? html("p", { class: "muted" }, t("bench.more-cores", { count: machine.more_cores }))
        : null;
      const cores = machine.cores.map((core) => drawCore(machine, core));
      patch(panel, [
        html(
          "div",
          { class: "units", tabindex: 0, role: "group", "aria-label": t("bench.cores") },
          cores,
          more,
          drawMemory(machine),
        ),
        drawBus(view),
      ]);
      const follows = bench.adjacent && (!bench.controls?.playing || bench.controls.speed <= 1);
      const busy = machine.cores.find(({ thread }) => thread === view.narration.thread);
      slide(machine.more_cores ?? 0, follows ? busy?.id : undefined);
      if (bench.adjacent && view.step > drawn) sendPackets(panel, machine);
      drawn = view.step;
    };
  },
};

/** @param {string} state */
function drawState(state) {
  return html("span", { class: `mesi mesi-${state}`, "data-key": state, title: t(`bench.mesi-${state}`) }, state);
}

/** @param {number} cycles */
function cyclesText(cycles) {
  return t("bench.cycles", { count: cycles, cycles: cycles.toLocaleString(lang) });
}

/** @param {Hardware} machine @param {Core} core */
function drawCore(machine, core) {
  const sending = machine.bus.some((message) => message.core === core.id);
  const lines =
    core.lines.length > 0
      ? core.lines.map(drawLine)
      : [html("div", { class: "slot" }, t(machine.buffered ? "bench.empty" : "bench.cache-empty"))];
  const title = html(
    "h3",
    {},
    core.thread >= 0 && badge(core.thread, 20),
    t("bench.core", core),
    html("span", { class: "muted", title: cyclesText(core.cycles) }, cyclesText(core.cycles)),
  );
  return html(
    "section",
    {
      class: [
        "unit",
        "core",
        machine.buffered && "buffered",
        threadClass(Math.max(0, core.thread)),
        sending && "sending",
      ],
      "data-core": core.id,
    },
    html("div", { class: "core-side" }, title, machine.buffered && drawBuffer(core)),
    html("div", { class: "rows cache" }, machine.buffered && html("h4", {}, t("bench.cache")), lines),
  );
}

/** @param {Core} core */
function drawBuffer({ thread, buffer, stale }) {
  const entries =
    buffer.length > 0
      ? buffer.map((entry, index) => drawBuffered(entry, thread, index))
      : [html("div", { class: "slot" }, t("bench.empty"))];
  const olds = stale.map(({ name, value }) => html("div", { class: "slot stale" }, t("bench.stale", { name, value })));
  return html("div", { class: "rows" }, html("h4", {}, t("bench.store-buffer")), entries, olds);
}

/** @param {Buffered} buffered @param {number} thread @param {number} entry */
function drawBuffered({ name, value, may_drain: drain }, thread, entry) {
  const text = `${name} ← ${value}`;
  const title = t(drain ? "bench.drain" : "bench.drain-later", { store: text });
  const attributes = { class: "entry", "data-key": text, title, "aria-label": title };
  const command = sends({ type: "drain", thread, entry }, drain);
  return html("button", { ...attributes, ...command }, html("code", {}, text), drain && icon("arrow-right"));
}

/** @param {CacheLine} line */
function drawLine({ state, address, cells, note, touched }) {
  const title = `${address}: ${cells.map(({ name, value }) => `${name} = ${value}`).join(", ")}`;
  return html(
    "div",
    { class: ["row", state === "I" && "invalid", touched && "touched"], title },
    drawState(state),
    html("span", { class: "cells" }, cells.map(drawCell)),
    html("span", { class: "muted" }, note),
  );
}

/** @param {Cell} cell */
function drawCell({ name, value }) {
  return html("code", {}, `${name} `, html("b", {}, value));
}

/** @param {Hardware} machine */
function drawMemory({ memory }) {
  const rows = memory.map((cell) =>
    html(
      "div",
      { class: "row" },
      html("span", { class: "cells" }, drawCell(cell)),
      html("span", { class: "muted" }, cell.note),
    ),
  );
  return html(
    "section",
    { class: "unit memory" },
    html("h3", {}, t("bench.memory")),
    html("div", { class: "rows" }, rows),
  );
}

/** @param {View} view */
function drawBus({ step, machine }) {
  const [first] = machine.bus;
  const thread = machine.cores.find((core) => core.id === first?.core)?.thread ?? 0;
  const story = machine.bus.map(({ text }) => text).join(" · ");
  const message =
    first &&
    html(
      "span",
      { class: ["bus-message", threadClass(Math.max(0, thread))], "data-key": step, title: story },
      html("code", {}, html("b", {}, `${first.kind} ${first.name}`)),
      html("span", {}, story),
    );
  const traffic = t("bench.traffic", { count: machine.traffic, messages: machine.traffic.toLocaleString(lang) });
  return html(
    "div",
    { class: "bus" },
    html("b", {}, t("bench.bus")),
    html("div", { class: "bus-story" }, message),
    html(
      "span",
      { class: "muted", id: "traffic", title: t("bench.totals") },
      t("bench.in-all", { traffic, cycles: cyclesText(machine.cycles) }),
    ),
  );
}
