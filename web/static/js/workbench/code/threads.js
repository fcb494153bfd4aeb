// The code column. Up to three threads get a card each; more share one listing and a list.

import { badge, threadClass, threadLetter } from "../../lib/badge.js";
import { find, html, icon } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { sends } from "../parts.js";
import { patch } from "../patch.js";
import { drawListing, filesOf, isAt, reveal } from "./listing.js";

/** @import { Bench } from "../bench.js" */
/** @import { Place, Program, Thread, View } from "../protocol.js" */
/** @typedef {{program: Program, view: View, breakpoints: Place[], selected: number, stuck: boolean,
 *   unfolded: Set<number>}} Column */

const MAX_CARDS = 3;
const MAX_QUICK_STEPS = 8;

/** @type {Record<string, string>} */
const STATE_ICONS = { ran: "play", blocked: "lock", finished: "check", stopped: "cross", faulted: "alert" };

/** @param {Bench} bench */
export function mountThreads(bench) {
  const host = find("#threads");
  const quick = find("#quick-steps");
  /** @type {Set<number>} */
  const unfolded = new Set();
  let shown = "";
  bench.onFrame(({ view, controls, program: changed }) => {
    const { program, selected } = bench;
    patch(quick, view ? drawQuickSteps(view) : []);
    if (!view || !program) return patch(host, []);
    if (changed) unfolded.clear();
    const stuck = view.ending?.kind === "deadlock";
    patch(host, drawColumn({ program, view, breakpoints: controls.breakpoints, selected, stuck, unfolded }));
    // A frame that moves nobody leaves the listings where the reader scrolled them.
    if (changed || shown !== `${view.step}:${selected}`) revealAll(host);
    shown = `${view.step}:${selected}`;
  });
  new ResizeObserver(() => revealAll(host)).observe(host);
  host.addEventListener("click", ({ target }) => target instanceof Element && clicked(bench, target, unfolded));
}

/** @param {Bench} bench @param {Element} target @param {Set<number>} unfolded */
function clicked(bench, target, unfolded) {
  /** @param {string} name */
  const numbers = (name) => target.closest(`[${name}]`)?.getAttribute(name)?.split(":").map(Number);
  const [breakpoint, fold, thread] = ["data-breakpoint", "data-unfold", "data-select"].map(numbers);
  if (breakpoint) {
    toggleBreakpoint(bench, { file: breakpoint[0], line: breakpoint[1] });
  } else if (fold) {
    for (let line = fold[0]; line <= fold[1]; line++) unfolded.add(line);
    bench.select(bench.selected);
  } else if (thread && !target.closest("[data-send]")) {
    bench.select(thread[0]);
  }
}

/** @param {Bench} bench @param {Place} place */
export function toggleBreakpoint(bench, place) {
  const present = bench.controls?.breakpoints ?? [];
  const others = present.filter((breakpoint) => !isAt(breakpoint, place.file ?? 0, place.line));
  bench.control({ breakpoints: others.length < present.length ? others : [...present, place] });
}

/** @param {HTMLElement} host */
function revealAll(host) {
  for (const listing of host.querySelectorAll(".listing")) reveal(listing);
  const [list, row] = [host.querySelector(".thread-rows"), host.querySelector(".thread-rows .selected")];
  if (!list || !row) return;
  const [frame, box] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(0, box.top - frame.top) + Math.max(0, box.bottom - frame.bottom);
}

/** @param {Column} column */
function drawColumn(column) {
  const { threads } = column.view;
  const front = threads.filter((thread) => !thread.aside);
  const aside = threads.filter((thread) => thread.aside && thread.can_step);
  if (front.length > MAX_CARDS) return [drawSharedListing(column, front), drawList(column, [...front, ...aside])];
  return [
    ...front.map((thread) => (isSpent(column.view, thread) ? drawSlim(column, thread) : drawCard(column, thread))),
    ...aside.map((thread) => drawSlim(column, thread)),
  ];
}

/** A thread that finished earlier gives its room to the others. @param {View} view @param {Thread} thread */
function isSpent(view, thread) {
  return thread.state === "finished" && thread.id !== view.narration.thread;
}

/** @param {Column} column @param {Thread} thread */
function drawSlim(column, thread) {
  return html("section", { class: "card thread-aside" }, drawRow(column, thread));
}

/** @param {Column} column @param {Thread} thread */
function drawCard(column, thread) {
  const classes = ["card", "thread-card", threadClass(thread.id), thread.id === column.selected && "selected"];
  return html(
    "section",
    { class: classes, "data-key": thread.id, "data-select": thread.id, "data-state": thread.state },
    html("header", {}, badge(thread.id), drawName("h2", thread), drawStatus(column, thread), drawStep(thread, false)),
    drawListing({ ...column, focus: thread, threads: [thread], shared: false }),
    drawChoices(thread),
    drawFooter(thread),
  );
}

/** @param {Column} column @param {Thread[]} threads */
function drawSharedListing(column, threads) {
  const focus = column.view.threads.find((thread) => thread.id === column.selected) ?? threads[0];
  const { name } = filesOf(column.program)[focus.at.file ?? 0];
  return html(
    "section",
    { class: "card thread-card shared", "data-key": "shared" },
    html(
      "header",
      {},
      html("h2", { class: "mono" }, name),
      html(
        "span",
        { class: "muted" },
        t("bench.share-code", { count: threads.length + (column.view.more_threads ?? 0) }),
      ),
    ),
    drawListing({ ...column, focus, threads, shared: true, partial: Boolean(column.view.more_threads) }),
    drawChoices(focus),
    drawFooter(focus, badge(focus.id, 18)),
  );
}

/** @param {Column} column @param {Thread[]} threads */
function drawList(column, threads) {
  const { summary, more_threads: more } = column.view;
  return html(
    "section",
    { class: "card thread-list", "data-key": "list" },
    html(
      "header",
      {},
      html("h2", {}, t("bench.threads")),
      html("span", { class: column.stuck ? "alert" : "muted" }, summary),
    ),
    html(
      "div",
      { class: "thread-rows" },
      threads.map((thread) => drawRow(column, thread)),
      more ? html("p", { class: "muted" }, t("bench.more-threads", { count: more })) : null,
    ),
  );
}

/** @param {Column} column @param {Thread} thread */
function drawRow(column, thread) {
  const classes = ["thread-row", threadClass(thread.id), thread.id === column.selected && "selected"];
  return html(
    "div",
    { class: classes, "data-key": thread.id, "data-select": thread.id, "data-state": thread.state },
    badge(thread.id, 20),
    drawName("b", thread),
    drawStatus(column, thread),
    drawStep(thread, true),
  );
}

/** @param {"h2" | "b"} tag @param {Thread} thread */
function drawName(tag, thread) {
  return html(tag, { class: "thread-name", title: thread.name }, thread.name);
}

/** @param {Column} column @param {Thread} thread */
function drawStatus({ stuck }, { state, status }) {
  const alarming = state === "faulted" || (stuck && state === "blocked");
  const classes = ["pill", "status", state, state === "ran" && "holds", alarming && "violated"];
  return html("span", { class: classes, title: status }, icon(STATE_ICONS[state] ?? "ring"), html("span", {}, status));
}

/** @param {Thread} thread @param {boolean} small */
function drawStep(thread, small) {
  const label = t("bench.step-thread", { letter: threadLetter(thread.id) });
  const attributes = {
    class: ["button", "thread", "step", small && "small"],
    "aria-label": label,
    "data-step": thread.id,
  };
  const command = sends({ type: "step", thread: thread.id }, thread.can_step);
  return html("button", { ...attributes, ...command }, icon("step"), small ? t("bench.step") : label);
}

/** On a phone the cards are far from the scene, so each thread has a Step beside the transport too. @param {View} view */
function drawQuickSteps(view) {
  const threads = view.threads.filter((thread) => !thread.aside).slice(0, MAX_QUICK_STEPS);
  return threads.map(({ id, can_step }) => {
    const label = t("bench.step-thread", { letter: threadLetter(id) });
    const attributes = { class: ["button", "thread", threadClass(id)], "aria-label": label, "data-quick-step": id };
    const command = sends({ type: "step", thread: id }, can_step);
    return html("button", { ...attributes, ...command }, threads.length > MAX_CARDS ? threadLetter(id) : label);
  });
}

/** @param {Thread} thread */
function drawChoices({ id, choices }) {
  const buttons = choices?.map(({ label, choice }) =>
    html("button", { class: "button small", ...sends({ type: "step", thread: id, choice }) }, label),
  );
  return buttons && html("div", { class: "choices" }, html("span", { class: "muted" }, t("bench.choose")), buttons);
}

/** @param {Thread} thread @param {Node} [lead] */
function drawFooter(thread, lead) {
  const { id, register, locals = [], core, can_stop: stoppable = false } = thread;
  const stop = t("bench.stop-thread", { letter: threadLetter(id) });
  const stopper = { class: "button quiet small icon-only stop", title: stop, "aria-label": stop };
  const values = [
    register &&
      html(
        "span",
        { title: t("bench.register") },
        locals.length < 2 && `${t("bench.register")} `,
        drawValue("register", "eax", register),
      ),
    ...locals.map(({ name, value }) => drawValue("local", name, value)),
  ];
  return html(
    "footer",
    {},
    lead,
    html("div", { class: "values", tabindex: 0, role: "group", "aria-label": t("bench.values-of", thread) }, values),
    html("span", {}, core),
    html("button", { ...stopper, ...sends({ type: "stop", thread: id }, stoppable) }),
  );
}

/** @param {string} kind @param {string} name @param {string} value */
function drawValue(kind, name, value) {
  return html("code", { class: kind }, `${name} = `, html("b", {}, value));
}
