// The shapes of saved work. They mirror internal/classroom/work, which explains the design.

/** @import { RunDocument } from "../workbench/protocol.js" */

/**
 * @typedef {{writer: string, seq: number, title: string, document: RunDocument, original?: RunDocument, keep?: string,
 *   resolves?: boolean}} Save
 * @typedef {Save & {student: string, key: string, base: number}} SaveRequest
 * @typedef {{version: number, at: number, document: RunDocument, original?: RunDocument, rival?: RunDocument}} Stored
 * @typedef {{version?: number, conflict?: Stored}} SaveResult
 * @typedef {{id: string, reason: string, at: number, steps?: number}} Entry
 * @typedef {{key: string, title: string, at: number}} Listed
 * @typedef {{key: string, student: string, copy: Stored | null}} About what a page is told of its working copy
 */

/**
 * A tab's cache of a working copy.
 * @typedef {object} Cache
 * @property {string} student empty for a visitor
 * @property {string} key
 * @property {number} version that of the stored text which the document came from, or 0
 * @property {RunDocument} document
 * @property {RunDocument} [original]
 * @property {Save[]} queue what the store has not yet acknowledged, the oldest first
 * @property {string} [page] the key that the page was served with
 */

/**
 * Where working copies are kept. A failure's cause is the API's code for it, or "full", or nothing if it is out of reach.
 * @typedef {object} Store
 * @property {number} delay how many milliseconds of typing go into one save
 * @property {(request: SaveRequest, closing?: boolean) => Promise<SaveResult>} save
 * @property {(key: string) => Promise<Stored | null>} load
 * @property {() => Promise<Listed[]>} list
 * @property {(key: string) => Promise<Entry[]>} history
 * @property {(key: string, id: string) => Promise<RunDocument>} entry
 * @property {(key: string, id?: string) => Promise<unknown>} remove an entry, or the whole program
 */

export {};
