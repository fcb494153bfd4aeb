// The buttons that move the run, and the choices of speed, grain and scheduler.

import { fill, find, html, icon, set } from "../lib/dom.js";
import { lang, t } from "../lib/i18n.js";

/** @import { Bench } from "./bench.js" */

/** The slider's stops, as multiples of the usual pace. */
const SPEEDS = [0.25, 0.5, 0.75, 1, 2, 4, 10, 40, 200, 2000];

/** What the transport does, for its buttons and for the keys. @param {Bench} bench */
export function transportActions(bench) {
  /** @param {number} stops */
  const changeSpeed = (stops) => {
    const speed = SPEEDS[stopOf(bench.controls?.speed ?? 1) + stops];
    if (speed) bench.control({ speed });
  };
  return {
    restart: () => bench.send({ type: "restart" }),
    back: () => bench.send({ type: "back" }),
    step: () => bench.send({ type: "next", prefer: bench.selected }),
    play: () => bench.send({ type: bench.controls?.playing ? "pause" : "play" }),
    finish: () => bench.send({ type: "finish" }),
    faster: () => changeSpeed(1),
    slower: () => changeSpeed(-1),
    grain: () => bench.control({ by: bench.controls?.by === "line" ? "operation" : "line" }),
  };
}

/** @param {number} speed */
function stopOf(speed) {
  const stop = SPEEDS.findIndex((candidate) => candidate >= speed);
  return stop < 0 ? SPEEDS.length - 1 : stop;
}

/**
 * @param {Bench} bench
 * @param {() => Promise<boolean>} settle runs any edits first, and says whether there is a program to step
 */
export function mountTransport(bench, settle) {
  mountButtons(bench, settle);
  mountSignals(bench);
  mountSpeed(bench);
  mountGrain(bench);
  mountScheduler(bench);
}

/** @param {Bench} bench @param {() => Promise<boolean>} settle */
function mountButtons(bench, settle) {
  const actions = transportActions(bench);
  const names = /** @type {const} */ (["restart", "back", "step", "play", "finish"]);
  const [restart, back, step, play, finish] = names.map((name) => {
    const button = find(`#${name}`, HTMLButtonElement);
    button.addEventListener("click", async () => button.ariaDisabled !== "true" && (await settle()) && actions[name]());
    return button;
  });
  bench.onFrame(({ view, controls }) => {
    set(restart, { "aria-disabled": !view });
    set(back, { "aria-disabled": !view?.step });
    for (const button of [step, play, finish]) set(button, { "aria-disabled": !view?.can_step });
    const face = controls.playing ? "pause" : "play";
    if (play.dataset.face !== face) fill(set(play, { "data-face": face }), icon(face), t(`bench.${face}`));
  });
}

/** A button for each signal that the program expects from outside. @param {Bench} bench */
function mountSignals(bench) {
  const group = find("#signals");
  let shown = "";
  bench.onFrame(({ view }) => {
    const signals = view?.signals ?? [];
    const names = signals.map(({ name }) => name).join();
    if (names === shown) return;
    shown = names;
    group.hidden = signals.length === 0;
    const buttons = signals.map(({ number, name }) => {
      const label = t("bench.send-signal", { signal: name === "SIGINT" ? "Ctrl-C" : name });
      const button = html("button", { type: "button", class: "button small", "data-signal": name }, label);
      button.addEventListener("click", () => bench.send({ type: "signal", number }));
      return button;
    });
    fill(group, ...buttons);
  });
}

/** @param {Bench} bench */
function mountSpeed(bench) {
  const slider = set(find("#speed", HTMLInputElement), { max: SPEEDS.length - 1 });
  slider.addEventListener("input", () => bench.control({ speed: SPEEDS[slider.valueAsNumber] }));
  bench.onFrame(({ controls }) => {
    const label = `${controls.speed.toLocaleString(lang)}×`;
    if (!slider.matches(":active")) slider.valueAsNumber = stopOf(controls.speed);
    set(slider, { "aria-valuetext": label, style: { "--filled": stopOf(controls.speed) / (SPEEDS.length - 1) } });
    find("#speed-label").textContent = label;
  });
}

/** @param {Bench} bench */
function mountGrain(bench) {
  for (const button of document.querySelectorAll("button[data-by]")) {
    const by = button.getAttribute("data-by") ?? "";
    button.addEventListener("click", () => bench.control({ by }));
    bench.onFrame(({ controls }) => button.setAttribute("aria-pressed", String(controls.by === by)));
  }
}

/**
 * The menu joins two things: who picks the next move, and the machine's scheduling policy. A new policy or seed is a
 * new run.
 * @param {Bench} bench
 */
function mountScheduler(bench) {
  const menu = find("#scheduler", HTMLSelectElement);
  const seed = find("#seed", HTMLInputElement);
  menu.addEventListener("change", () => {
    const { machine } = bench.document();
    const byHand = menu.value === "hand";
    const sched = menu.value;
    bench.control({ scheduler: byHand ? "hand" : "auto" });
    // Priorities decide nothing while each thread has a core of its own.
    const cores = machine?.cores ?? (sched === "priority" ? 1 : undefined);
    if (!byHand && sched !== (machine?.sched ?? "any")) bench.reopen({ machine: { ...machine, sched, cores } });
  });
  seed.addEventListener("change", () => seed.reportValidity() && bench.reopen({ seed: seed.valueAsNumber || 0 }));
  let shown = "";
  bench.onFrame(({ controls, program }) => {
    const chosen = controls.scheduler === "hand" ? "hand" : (bench.document().machine?.sched ?? "any");
    if (chosen !== shown || program) menu.value = chosen;
    shown = chosen;
    find("#seed-field").hidden = chosen !== "any";
    if (program) seed.valueAsNumber = program.document.seed ?? 0;
  });
}
