// The shapes that the check routes send. They mirror internal/api/check_views.go, and docs/api.md describes them.

/** @import { SourceFile } from "../protocol.js" */

/**
 * @typedef {{model?: string, place: number, states: number}} Status
 * @typedef {{length: number, moves: string[], too_long?: boolean, loop_from?: number}} Run
 */

/**
 * @typedef {object} Verdict
 * @property {"holds" | "violated" | "unknown" | "n/a"} verdict
 * @property {string} [kind]
 * @property {string} [summary]
 * @property {string[]} [notes]
 * @property {{name: string, how: string}[]} [coffman]
 * @property {Run} [run]
 */

/**
 * The check on one memory model.
 * @typedef {object} Column
 * @property {string} model
 * @property {Record<string, string>} [sizes] the smaller ones that it was checked with
 * @property {boolean} [as_sc] the check on sc answers for it
 * @property {boolean} final
 * @property {boolean} [cut_short]
 * @property {boolean} complete
 * @property {string} [reason]
 * @property {boolean} [nothing_ran]
 * @property {number} states
 * @property {Record<string, Verdict>} properties
 * @property {Record<string, boolean>} possible
 * @property {{summary: string, shrinkable?: boolean}} [blame]
 * @property {string[]} outcomes each a JSON object
 * @property {number} [more_outcomes]
 * @property {string} [left_out]
 */

/**
 * @typedef {{summary: string, places?: string[], files?: SourceFile[], defines?: Record<string, string>,
 *   args?: string[]}} Advice
 * @typedef {{outcome: string, count: number, seed: number}} Bar
 * @typedef {{runs: number, bars: Bar[], deadlocked: number, failed: number, unfinished: number}} Tally
 * @typedef {{status?: Status, column?: Column, result?: any, done?: boolean, error?: {message: string}}} Line
 */

export {};
