// How statuses and times are shown on every classroom page.

import { html } from "../lib/dom.js";
import { lang, t } from "../lib/i18n.js";

/** @import { State, Status } from "./types.js" */

/** @type {Record<Status | State, {tone: string, icon: string}>} */
export const LOOKS = {
  solved: { tone: "holds", icon: "check" },
  failed: { tone: "violated", icon: "cross" },
  failing: { tone: "violated", icon: "cross" },
  refused: { tone: "violated", icon: "cross" },
  compile: { tone: "warning", icon: "code" },
  unknown: { tone: "warning", icon: "alert" },
  pending: { tone: "neutral", icon: "ring" },
  working: { tone: "busy", icon: "edit" },
  idle: { tone: "neutral", icon: "pause" },
};

/**
 * The two letters that stand for a way of failing where a tile has no room for words. The chart is their key.
 * @param {State} state
 * @param {string | undefined} stuck the key of a bar
 */
export function tagOf(state, stuck) {
  return state === "failing" && html("span", { class: "tag", "aria-hidden": true }, t(`dashboard.tag-${stuck}`));
}

const HALF_A_YEAR_MS = 183 * 24 * 3600 * 1000;

/** A time of day, with its date unless that is today, and its year if it is long past. @param {number} unix seconds */
export function clock(unix) {
  const when = new Date(unix * 1000);
  const now = new Date();
  const date =
    when.toDateString() === now.toDateString() ? {} : /** @type {const} */ ({ day: "numeric", month: "short" });
  const year = now.getTime() - when.getTime() > HALF_A_YEAR_MS ? "numeric" : undefined;
  return when.toLocaleString(lang, { ...date, year, hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
}

/** Puts the times that the server wrote into the reader's zone. @param {ParentNode} within */
export function localiseTimes(within) {
  for (const time of within.querySelectorAll("time")) time.textContent = clock(Date.parse(time.dateTime) / 1000);
}
