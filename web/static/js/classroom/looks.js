// How statuses and times are shown on every classroom page.

import { lang } from "../lib/i18n.js";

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

/** A time of day, with its date unless that is today. @param {number} unix seconds */
export function clock(unix) {
  const when = new Date(unix * 1000);
  const today = when.toDateString() === new Date().toDateString();
  const date = today ? {} : /** @type {const} */ ({ day: "numeric", month: "short" });
  return when.toLocaleString(lang, { ...date, hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
}

/** Puts the times that the server wrote into the reader's zone. @param {ParentNode} within */
export function localiseTimes(within) {
  for (const time of within.querySelectorAll("time")) time.textContent = clock(Date.parse(time.dateTime) / 1000);
}
