// Turns what happens in an editor into changes of a working copy, and decides what goes into its history first.

import { changedStretch, sameText, wholeText } from "./text.js";

/** @import { RunDocument } from "../workbench/protocol.js" */
/** @import { WorkingCopy } from "./copy.js" */

/** Deleting so many characters in a row is more than mending a slip. */
const LARGE_DELETION = 20;
/** One edit that brings in so many characters, and most of the text, is a new program pasted in. */
const LARGE_PASTE = 40;

/**
 * @param {WorkingCopy} copy
 * @param {RunDocument} given what the page itself offers, which needs no place in the history
 * @returns {(before: RunDocument, after: RunDocument, reason?: string) => void} takes each edit. One with no reason was typed.
 */
export function trackEdits(copy, given) {
  const own = copy.cache.key.startsWith("own/");
  /** The text before the deletions that are under way. @type {{from: RunDocument, count: number} | undefined} */
  let deleting;
  let typedSinceOriginal = false;
  /** @param {RunDocument} text @param {string} reason */
  const keep = (text, reason) => sameText(text, given) || copy.keep(text, reason);

  /** @param {RunDocument} before @param {RunDocument} after */
  function typed(before, after) {
    const text = wholeText(after);
    const { removed, inserted } = changedStretch(wholeText(before), text);
    deleting ??= { from: before, count: 0 };
    if (deleting.count < LARGE_DELETION && deleting.count + removed >= LARGE_DELETION) keep(deleting.from, "deleted");
    deleting = inserted > 0 ? undefined : { ...deleting, count: deleting.count + removed };
    typedSinceOriginal = inserted < Math.max(LARGE_PASTE, text.length / 2);
    if (own && !typedSinceOriginal) copy.setOriginal(after);
  }

  /** @param {RunDocument} before @param {RunDocument} after @param {string} reason */
  function replaced(before, after, reason) {
    keep(before, reason);
    // The original of a user's own program is their own text, from before the page changed it for them.
    const theirs = typedSinceOriginal || sameText(copy.cache.original ?? given, given);
    if (own && reason === "opened") copy.setOriginal(after);
    else if (own && theirs && ["fix", "shrink"].includes(reason)) copy.setOriginal(before);
    [deleting, typedSinceOriginal] = [undefined, false];
  }

  return (before, after, reason) => {
    const current = copy.cache.document;
    if (sameText(current, after)) return;
    // The editor can show a text that was never the working copy, such as a check's at smaller sizes.
    if (!sameText(current, before)) keep(current, "replaced");
    if (reason) replaced(before, after, reason);
    else typed(before, after);
    copy.change(after);
  };
}
