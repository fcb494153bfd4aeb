// The lesson beside the workbench: its goal, hints and "Show me". The server judges; this only asks and shows.

import { fill, find, html, icon, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { request } from "../lib/request.js";
import { Keeper } from "../workbench/keeper.js";
import { bench, editing } from "../workbench/main.js";
import { openTab } from "../workbench/tabs/tabs.js";
import { isTicked, tick } from "./progress.js";

/** @import { RunDocument } from "../workbench/protocol.js" */

/** @typedef {{status?: string, text: string, answer?: string, run?: RunDocument, solution?: string}} Reply */

/** From this speed on, the scene does not pause a run, so a long one plays through. */
const BRISK = { moves: 60, speed: 10 };
/** @type {Record<string, [tone: string, icon: string]>} */
const LOOKS = { solved: ["holds", "check"], failed: ["violated", "cross"], shown: ["", "message"], busy: ["", "ring"] };

const { key = "", kind } = find("#lesson").dataset;
const hints = [...document.querySelectorAll(".lesson-hint")];
/** @type {Keeper<number>} */
const hintsKept = new Keeper("hints", () => {});

/** Counts questions to the server, so that the answer to an older one is dropped. */
let asked = 0;
let solved = false;
/**
 * The checker's run, which earns no tick until the student has gone back to its start.
 * @type {{moves?: string, start: number, played?: boolean} | undefined}
 */
let lent;

/** @param {string} status @param {string} text @param {...(HTMLElement | false | undefined)} more */
function say(status, text, ...more) {
  const [tone, name] = LOOKS[status] ?? ["warning", "alert"];
  const reply = set(find("#reply"), { class: ["reply", tone], "data-status": status });
  fill(reply, html("p", {}, icon(name), html("span", {}, text)), more).scrollIntoView({ block: "nearest" });
}

/** @param {string} id @param {string} label @param {() => unknown} onclick */
function button(id, label, onclick) {
  return html("button", { type: "button", id, class: "button small", onclick }, label);
}

function explain() {
  find("#after").hidden = false;
  find("#after").scrollIntoView({ block: "nearest" });
  find("#reply").scrollIntoView({ block: "nearest" });
}

/**
 * @param {"answer" | "show"} route
 * @param {object} body
 * @param {boolean} [quietly] says nothing while it waits, or if it fails
 * @returns {Promise<Reply | undefined>}
 */
async function ask(route, body, quietly) {
  const turn = quietly ? asked : ++asked;
  if (!quietly) say("busy", t("lesson.judging"));
  try {
    const reply = await request(`/api/v1/lessons/${key}/${route}`, body, t("lesson.offline"));
    return turn === asked ? reply : undefined;
  } catch (error) {
    if (error instanceof Error && !quietly && turn === asked) say("error", error.message);
  }
}

/** @param {Reply | undefined} reply */
function report(reply) {
  if (!reply) return;
  const { status = "", text, run, answer } = reply;
  const watch = run && button("watch-failure", t("lesson.watch-failure"), () => play(run));
  say(status, text, watch);
  if (status === "solved") {
    solved = true;
    tick(key);
    find("#next").classList.add("primary");
  }
  if (status === "solved" || answer) explain();
}

/** @param {RunDocument} run */
async function play(run) {
  editing?.close();
  if (!(await editing?.load(run, "opened", "trace"))) return;
  lent = { moves: bench.document().moves?.join(), start: bench.view?.step ?? 0 };
  await bench.control({ speed: (run.moves?.length ?? 0) > BRISK.moves ? BRISK.speed : 1 });
  await bench.send({ type: "play" });
}

/** @param {string} solution */
function adopt(solution) {
  editing?.edit(({ files }) => Object.assign(files[0], { text: solution }));
}

/** The text of a source's open regions. @param {string} source */
function regionsOf(source) {
  const regions = [...source.matchAll(/^( *)\/\/ EDIT-BEGIN\n(.*?) *\/\/ EDIT-END/gms)];
  return regions.map(([, indent, text]) => text.replace(new RegExp(`^${indent}`, "gm"), "")).join("…\n");
}

async function show() {
  const reply = await ask("show", {});
  if (!reply) return;
  const { text, run, solution, answer } = reply;
  if (solution) {
    const use = button("use-solution", t("lesson.use-solution"), () => adopt(solution));
    return say("shown", text, html("pre", {}, regionsOf(solution)), use);
  }
  say("shown", text);
  if (answer || run) explain();
  if (run) await play(run);
}

async function judge() {
  if (kind === "break") {
    if (isLent()) return say("shown", t("lesson.watch"));
    return report(await ask("answer", bench.document()));
  }
  report(await ask("answer", { source: editing?.document().source }));
}

function isLent() {
  return lent !== undefined && lent.moves === bench.document().moves?.join();
}

/** Whether the workbench holds the program and the machine that the goal is about. */
function isOriginal() {
  /** @param {RunDocument} run */
  const gist = ({ source, optimise, machine: { model, cores, wake, spurious } = {} }) =>
    JSON.stringify([source, optimise ?? false, model || "sc", cores ?? 0, wake || "any", spurious ?? false]);
  return gist(bench.document()) === gist(bench.original);
}

/** Judges the run whenever it comes to rest, so that the student is told at the step that breaks it. */
function watchTheRun() {
  bench.onRest(async () => {
    if (solved || isLent() || !isOriginal()) return;
    const reply = await ask("answer", bench.document(), true);
    if (reply?.status === "solved") report(reply);
  });
  bench.onFrame(({ view }) => {
    if (lent && view && view.step > lent.start) lent.played = true;
    else if (lent?.played) lent = undefined;
  });
}

/** @param {number} count */
function showHints(count) {
  for (const hint of hints.slice(0, count)) hint.removeAttribute("hidden");
  set(find("#hint"), { "aria-disabled": count >= hints.length });
  hintsKept.keep(() => count);
}

function listen() {
  onClick("#hint", () => {
    const next = hints.findIndex((hint) => hint.hasAttribute("hidden"));
    if (next >= 0) showHints(next + 1);
    hints.at(next)?.scrollIntoView({ block: "nearest" });
  });
  onClick("#show", show);
  onClick("#judge", judge);
  onClick("#open-editor", () => editing?.edit(() => {}));
  onClick("#restore", () => {
    editing?.close();
    editing?.load(bench.original, "reset");
  });
  onClick("[data-choice]", async (chosen) => {
    for (const choice of document.querySelectorAll("[data-choice]")) choice.ariaPressed = String(choice === chosen);
    report(await ask("answer", { choice: chosen.getAttribute("data-choice") }));
  });
  onClick("#fold", (fold) => {
    fold.ariaExpanded = String(!document.body.classList.toggle("folded"));
  });
}

listen();
showHints(hintsKept.read() ?? 0);
if (isTicked(key)) find("#next").classList.add("primary");
if (kind === "break") watchTheRun();
if (kind !== "fix") bench.onFrame(() => set(find("#changed"), { hidden: isOriginal() }));
if (document.body.classList.contains("simple"))
  for (const tab of ["#tab-machine", "#tab-check"]) find(tab).hidden = true;
if (!document.body.classList.contains("on-hardware") && find("#tab-machine").ariaSelected === "true")
  openTab("variables");
