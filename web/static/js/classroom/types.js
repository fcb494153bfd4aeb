// The shapes that the classroom's API sends. They mirror the structs of internal/classroom.

/**
 * @typedef {"solved" | "failed" | "refused" | "compile" | "unknown" | "pending"} Status
 * @typedef {{id: string, at: number, status: Status, property?: string, label: string, text: string,
 *   near?: boolean}} Outcome
 * @typedef {Outcome & {run?: import("../workbench/protocol.js").RunDocument}} Judged
 * @typedef {{number: number, at: number, read: boolean, text: string}} Hint
 * @typedef {{gone?: boolean, name: string, class: string, hand: boolean, hints: Hint[], sent_to?: string,
 *   sent_turn: number, attempts: Outcome[], task?: string}} Notice
 */

/**
 * @typedef {"solved" | "failing" | "compile" | "working" | "idle"} State
 * @typedef {{id: string, name: string, state: State, detail: string, stuck?: string, tries?: Status[], count?: number,
 *   hand?: number, online?: boolean, edits?: number,
 *   lessons?: {done?: number[], begun?: number[], of: number}}} Tile
 * @typedef {{key: string, label: string, state: State, count: number}} Bar
 * @typedef {{summary: string, tiles: Tile[], stuck: Bar[], finished: string[],
 *   mistake?: {title: string, text: string, attempt: string}}} Board
 * @typedef {{source: string, error_line?: number}} Draft
 * @typedef {{attempts: Outcome[], runs: {id: string, at: number, title: string, steps: number}[], hints: Hint[],
 *   draft?: Draft}} Detail
 */

/**
 * @typedef {{id: string, name?: string, guest: number, host?: boolean, drives?: boolean, thread?: number}} Person
 * @typedef {{you: string, people: Person[] | null, ended?: boolean}} Roster
 */

export {};
