// Comparing and combining the texts of programs.

import { openRegions } from "../editor/regions.js";
import { documentOf, draftOf } from "../workbench/editing/draft.js";

/** @import { RunDocument } from "../workbench/protocol.js" */

/** A run's program and machine, as the editor would hold them. @param {RunDocument} run @returns {RunDocument} */
export function programOf({ moves, step, loop_from, ...run }) {
  return { ...run, ...documentOf(draftOf(run)) };
}

/** Whether two runs have the same files and input, whatever their machines and moves. @param {RunDocument} a @param {RunDocument} b */
export function sameText(a, b) {
  const [first, second] = [a, b].map((run) => {
    const { files, ...rest } = draftOf(run);
    return [JSON.stringify(rest), ...files.flatMap(({ name, text }) => [name, text])];
  });
  return first.length === second.length && first.every((part, index) => part === second[index]);
}

/** A default counts the same whether or not it is spelled out. @param {RunDocument} a @param {RunDocument} b */
export function sameSettings(a, b) {
  const [first, second] = [a, b].map(({ machine = {}, optimise, seed, scene }) =>
    JSON.stringify([
      Object.entries(machine)
        .filter(([, value]) => value && value !== "sc" && value !== "any")
        .sort(),
      optimise || false,
      seed || 0,
      scene || "",
    ]),
  );
  return first === second;
}

/** All of a program's files as one text, to read. @param {RunDocument} run */
export function wholeText(run) {
  const { files, args, input } = draftOf(run);
  const texts = files.map(({ name, text }) => (files.length > 1 ? `// ── ${name} ──\n${text}` : text));
  return [...texts, args.length > 0 && `// ── argv ──\n${args.join(" ")}`, input && `// ── stdin ──\n${input}`]
    .filter(Boolean)
    .join("\n");
}

/**
 * The one stretch of each sequence that lies between their first and their last difference.
 * @param {ArrayLike<string>} before
 * @param {ArrayLike<string>} after
 * @returns {{start: number, removed: number, inserted: number}}
 */
export function changedStretch(before, after) {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  return { start, removed: before.length - start - end, inserted: after.length - start - end };
}

/** A name for a program of the user's own: its file's, and the first line that says something. @param {RunDocument} run */
export function titleOf({ name = "main.c", source }) {
  const line = source.match(/^[ \t/*]*([\p{L}\d].{0,60})/mu)?.[1].trim();
  return line ? `${name} · ${line}` : name;
}

/** Cuts a source into its fixed text, at the even places, and its open regions. @param {string} source */
function pieces(source) {
  const lines = source.split("\n");
  const cuts = [0, ...openRegions(lines).flatMap(({ begin, end }) => [begin, end - 1]), lines.length];
  return cuts.slice(1).map((end, index) => lines.slice(cuts[index], end));
}

/**
 * Carries a student's work over to an exercise that has been corrected: the new text, with what they wrote in its open
 * regions. Where the regions no longer match, it is the new text alone.
 * @param {RunDocument} work
 * @param {RunDocument} began the exercise that the work began as
 * @param {RunDocument} exercise
 * @returns {RunDocument | undefined} nothing if there has been no correction, or the program is no exercise
 */
export function carryOver(work, began, exercise) {
  const [written, old, fresh] = [work, began, exercise].map(({ source }) => pieces(source));
  if (fresh.length === 1 || (sameText(began, exercise) && sameSettings(began, exercise))) return undefined;
  if (written.length !== fresh.length) return exercise;
  /** @param {number} index */
  const isTheirs = (index) => index % 2 === 1 && written[index].join("\n") !== old[index]?.join("\n");
  return {
    ...exercise,
    source: fresh.flatMap((piece, index) => (isTheirs(index) ? written[index] : piece)).join("\n"),
  };
}
