// What the Check button, and the buttons of the Check and Outcomes tabs, do.

import { find, onClick } from "../../lib/dom.js";
import { t } from "../../lib/i18n.js";
import { notify } from "../notice.js";
import { openTab } from "../tabs/tabs.js";
import { figure } from "./parts.js";
import { remedies } from "./remedies.js";
import { labelOf } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Action } from "./parts.js" */
/** @import { Run } from "./types.js" */

/** The speeds at which a run to an outcome may play. From 10 on, the scene does not pause it. */
const SPEEDS = [10, 40, 200, 2000];
const MOVES_AT_SPEED_ONE = 20;

/** The speed that the last such run was given, which is too fast to watch a violation at. */
let hurried = 0;

/** @type {Record<string, (checker: Checker, action: Action) => unknown>} */
const ACTIONS = {
  ...remedies,
  check: async (checker) => {
    if (!(await checker.start())) return;
    openTab("check");
    find(".tabs").scrollIntoView({ block: "nearest" });
  },
  cancel: (checker) => checker.cancel(),
  "full-size": (checker) => askMore(checker, { fullSize: true }),
  "wait-free": async (checker) => {
    await askMore(checker, { waitFree: true });
    checker.picked = { row: "wait-free", model: checker.model };
  },
  pick: (checker, { row = "", model = "" }) => {
    checker.picked = { row, model };
    checker.announce();
  },
  grow: (checker) => {
    document.body.classList.toggle("tall-tabs");
    checker.announce();
  },
  watch,
  reach,
};

/** @param {Checker} checker */
export function mountCheckActions(checker) {
  onClick("#check", () => ACTIONS.check(checker, { act: "check" }));
  onClick(".tabs [role=tab]:not(#tab-check)", () => showScene(checker));
  onClick(".tabs [data-action]:not([aria-disabled=true])", ({ dataset }) => {
    const action = JSON.parse(dataset.action ?? "");
    ACTIONS[action.act](checker, action);
  });
}

/** Checks again with more asked, on the program that was checked. @param {Checker} checker @param {Partial<Checker>} options */
async function askMore(checker, options) {
  await checker.restore();
  Object.assign(checker, options).repeat();
  find("#panel-check").focus();
}

/** @param {Checker} checker */
function showScene(checker) {
  if (!document.body.classList.contains("tall-tabs")) return;
  document.body.classList.remove("tall-tabs");
  checker.announce();
}

/** @param {Checker} checker @param {Action} action */
function watch(checker, { row = "", model = "" }) {
  const label = labelOf(row);
  checker.picked = { row, model };
  checker.watched = { row, model };
  checker.announce();
  if (label === undefined) return show(checker, model, checker.columns.get(model)?.properties[row].run);
  checker.followUp("reach label", checker.searchedOn(model), { label }, ({ run }) => show(checker, model, run));
}

/** @param {Checker} checker @param {string} model @param {Run | undefined} run */
async function show(checker, model, run) {
  if (!run) return notify(t("checking.not-reached"));
  const row = checker.watched?.row ?? "";
  const ofOneMoment = row === "race-free" || row === "exclusion" || labelOf(row) !== undefined;
  if (!(await checker.load(checker.searchedOn(model), run, ofOneMoment))) return;
  showScene(checker);
  if (checker.bench.controls?.speed === hurried) checker.bench.control({ speed: 1 });
  const loops = run.loop_from !== undefined && run.loop_from < run.length;
  const sizes = checker.sizesOn(model) ? ` ${t("checking.with-sizes", { sizes: checker.sizesOn(model) })}` : "";
  const { steps = 0, set_up = 0 } = checker.bench.view ?? {};
  const loaded = steps === set_up ? "checking.loaded-start" : "checking.loaded";
  notify(t(loops ? "checking.loaded-loop" : loaded, { count: figure(steps - set_up) }) + sizes);
  find("#play").focus();
  find(".scene-frame").scrollIntoView({ block: "nearest" });
}

/** @param {Checker} checker @param {Action} action */
function reach(checker, { outcome, seed }) {
  // A random run was made on the chosen model. Any other is looked for where the search was.
  const model = seed ? checker.model : checker.searchedOn(checker.model);
  checker.followUp("reach", model, { outcome, run_seed: seed }, async ({ run }) => {
    if (!run) return notify(t("checking.not-reached"));
    if (!(await checker.load(model, run))) return;
    find(".scene-frame").scrollIntoView({ block: "nearest" });
    hurried = SPEEDS.find((pace) => run.length <= pace * MOVES_AT_SPEED_ONE) ?? Math.max(...SPEEDS);
    await checker.bench.control({ speed: hurried });
    await checker.bench.send({ type: "play" });
  });
}
