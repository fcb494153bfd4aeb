// Says in the scene what a run from Check shows. A race, a livelock or starvation leaves no mark of its own there.

import { t } from "../../lib/i18n.js";

/** @import { Callout } from "../../scenes/view.js" */
/** @import { Checker } from "./checker.js" */

/**
 * The callout for the step shown, if that is the end of the run being watched or is in its loop.
 * @param {Checker} checker
 * @returns {Callout | undefined}
 */
export function findingOf({ bench, columns, watched, stale }) {
  const verdict = watched && columns.get(watched.model)?.properties[watched.row];
  const run = verdict?.run;
  if (stale || !run || !bench.view || bench.view.step < (run.loop_from ?? run.length)) return undefined;
  if (bench.view.step > run.length || !beginsWith(bench.document().moves ?? [], run.moves)) return undefined;
  // The summary of a spin lock's races excuses them, and its first note is the race that the run ends in.
  const account = verdict.kind === "spin-lock" ? verdict.notes?.[0] : verdict.summary;
  return { kind: "finding", title: t("checking.finding"), text: (account ?? "").split(/(?<=\.) /)[0] };
}

/** A move that has been made also notes what it did, after a space. @param {string[]} made @param {string[]} found */
function beginsWith(made, found) {
  return found.every((move, index) => made[index]?.split(" ")[0] === move.split(" ")[0]);
}
