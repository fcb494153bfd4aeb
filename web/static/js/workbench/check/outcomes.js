// The Outcomes tab: how random runs end, beside every way that the program can end.

import { html } from "../../lib/dom.js";
import { list, t } from "../../lib/i18n.js";
import { patch } from "../patch.js";
import { does, figure, progressOf, staleBanner, working } from "./parts.js";
import { modelName } from "./verdicts.js";

/** @import { Checker } from "./checker.js" */
/** @import { Job } from "./job.js" */
/** @import { Bar, Column, Tally } from "./types.js" */

/** @typedef {{name: string, label: (outcome: string) => string}} Naming name is the one variable that differs, if so */

const MAX_UPRIGHT_BARS = 120;
const MAX_LYING_BARS = 40;
const AXIS_LABELS = 14;

/** @param {Checker} checker @returns {import("../tabs/tabs.js").Tab} */
export function outcomesTab(checker) {
  return {
    id: "outcomes",
    label: "checking.outcomes",
    stays: true,
    mount({ panel, aside, button, open }) {
      const draw = () => {
        const { model } = checker;
        const column = checker.columns.get(model);
        if (!column || panel.hidden) return;
        const tally = checker.followUps.get(`tally ${model}`);
        if (!tally && !checker.stale) return checker.followUp(`tally ${model}`, model);
        patch(aside, [html("span", { class: "check-status" }, caption(checker, column))]);
        patch(panel, [drawOutcomes(checker, column, tally), staleBanner(checker)]);
      };
      button.hidden = true;
      checker.onChange(() => {
        // A program with no integer global has one outcome, which says nothing.
        const hidden = !checker.columns.get(checker.model)?.outcomes.some((outcome) => outcome !== "{}");
        const hiding = hidden && !button.hidden;
        button.hidden = hidden;
        if (hiding) open(false);
        draw();
      });
      // The panel does not change with the step, so it is drawn once the click has opened it.
      button.addEventListener("click", () => setTimeout(draw));
      return () => {};
    },
  };
}

/** @param {Checker} checker @param {Column} column */
function caption(checker, { model }) {
  const { followUps, stale } = checker;
  const sizes = checker.sizesOn(model);
  const reaching = followUps.get("reach");
  if (stale) return t("checking.out-of-date");
  if (reaching?.running) return working(progressOf(reaching, t("checking.finding-run")));
  const hint = reaching?.error || t("checking.outcomes-hint", { model: modelName(model) });
  return sizes ? `${hint} ${t("checking.with-sizes", { sizes })}` : hint;
}

/** @param {Checker} checker @param {Column} column @param {Job<Tally> | undefined} job */
function drawOutcomes({ stale }, column, job) {
  const tally = job?.result;
  const seen = new Map(tally?.bars.map((bar) => [bar.outcome, bar]));
  const all = [...new Set([...column.outcomes, ...seen.keys()])];
  const naming = nameOutcomes(all);
  if (naming.name) all.sort((a, b) => Number(naming.label(a)) - Number(naming.label(b)));
  const count = all.length + Math.max(0, (column.more_outcomes ?? 0) - (all.length - column.outcomes.length));
  const title = t(column.complete ? "checking.all-outcomes" : "checking.found-outcomes", { count: figure(count) });
  const chips = all.map((outcome) =>
    html("button", outcomeButton(outcome, seen.get(outcome), naming, "outcome"), naming.label(outcome)),
  );
  const pending = job?.running ? working(progressOf(job, t("checking.running"))) : job?.error;
  return html(
    "div",
    { class: "check-results outcomes", inert: stale },
    html("section", { class: "tally" }, tally ? drawTally(tally, all, seen, naming) : pending),
    html(
      "section",
      { class: "unit" },
      html("h3", {}, title, naming.name && html("code", {}, naming.name)),
      html("div", { class: "outcome-set" }, chips, count > all.length && "…"),
      column.left_out && html("p", { class: "muted" }, column.left_out),
    ),
  );
}

/** @param {Tally} tally @param {string[]} all @param {Map<string, Bar>} seen @param {Naming} naming */
function drawTally(tally, all, seen, naming) {
  const others = /** @type {const} */ (["deadlocked", "failed", "unfinished"])
    .filter((way) => tally[way] > 0)
    .map((way) => t(`checking.runs-${way}`, { count: figure(tally[way]) }));
  const upright = naming.name !== "" && all.length > 4;
  const commonest = tally.bars.toSorted((a, b) => b.count - a.count);
  const kept = new Set(commonest.slice(0, upright ? MAX_UPRIGHT_BARS : MAX_LYING_BARS).map(({ outcome }) => outcome));
  const shown = all.length <= (upright ? MAX_UPRIGHT_BARS : 4) ? all : all.filter((outcome) => kept.has(outcome));
  if (kept.size < seen.size) others.push(t("checking.commonest", { count: kept.size }));
  const longest = Math.max(...shown.map((outcome) => naming.label(outcome).length));
  const every = Math.ceil((shown.length * Math.max(1, longest / 3)) / AXIS_LABELS);
  const bars = shown.map((outcome, index) => {
    const count = seen.get(outcome)?.count ?? 0;
    return html(
      "button",
      { ...outcomeButton(outcome, seen.get(outcome), naming, "bar"), tabindex: -1 },
      html("code", {}, (!upright || index % every === 0) && naming.label(outcome)),
      html("i", { style: { "--share": count / (commonest[0]?.count ?? 1) } }),
      !upright && html("span", {}, figure(count)),
    );
  });
  return [
    html("h3", {}, t("checking.random-runs", { count: figure(tally.runs) }), html("span", {}, list(others))),
    html("div", { class: upright ? "bars upright" : "bars lying", tabindex: upright ? null : 0 }, bars),
  ];
}

/** @param {string} outcome @param {Bar | undefined} bar @param {Naming} naming @param {string} kind */
function outcomeButton(outcome, bar, { name, label }, kind) {
  const spelt = name ? `${name} = ${label(outcome)}` : label(outcome);
  const title = bar
    ? t("checking.outcome-seen", { outcome: spelt, count: figure(bar.count) })
    : t("checking.outcome-unseen", { outcome: spelt });
  const action = does({ act: "reach", outcome, seed: bar?.seed });
  return { ...action, class: [kind, bar && "seen"], title, "aria-label": title, "data-value": label(outcome) };
}

/** Names outcomes by the variables in which they differ. @param {string[]} outcomes @returns {Naming} */
function nameOutcomes(outcomes) {
  const values = new Map(outcomes.map((outcome) => [outcome, valuesOf(outcome)]));
  const [first = new Map(), ...rest] = values.values();
  const differing = [...first.keys()].filter((name) => rest.some((other) => other.get(name) !== first.get(name)));
  const names = differing.length > 0 ? differing : [...first.keys()];
  const name = names.length === 1 && !first.get(names[0]).startsWith("[") ? names[0] : "";
  /** @param {string} outcome */
  const label = (outcome) =>
    name ? (values.get(outcome)?.get(name) ?? "") : names.map((n) => `${n}=${values.get(outcome)?.get(n)}`).join(" ");
  return { name, label };
}

/** Reads an outcome's members as text, since JSON.parse would round 64-bit values. @param {string} outcome */
function valuesOf(outcome) {
  return new Map([...outcome.matchAll(/"([^"]+)":([^"]*?)(?=,"|\}$)/g)].map(([, name, value]) => [name, value]));
}
