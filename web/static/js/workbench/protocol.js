// The shapes that the server sends. They mirror the structs of internal/session, and docs/api.md describes them.

/**
 * @typedef {{text: string, strong?: boolean, alert?: boolean, code?: boolean}} Span
 * @typedef {{name: string, text: string}} SourceFile
 * @typedef {{line: number, file?: number}} Place
 * @typedef {{type: string} & Record<string, unknown>} Command
 * @typedef {{code: string, message: string}} Failure
 */

/**
 * @typedef {object} MachineSettings
 * @property {string} [model]
 * @property {number} [cores]
 * @property {number} [buffer]
 * @property {string} [wake]
 * @property {boolean} [spurious]
 * @property {string} [sched]
 * @property {number} [quantum]
 */

/**
 * A saved run: what a link holds, and what the tab keeps.
 * @typedef {object} RunDocument
 * @property {number} [version]
 * @property {string} source
 * @property {string} [name]
 * @property {SourceFile[]} [files]
 * @property {Record<string, string>} [defines]
 * @property {MachineSettings} [machine]
 * @property {boolean} [optimise]
 * @property {string[]} [args]
 * @property {string} [input]
 * @property {number} [seed]
 * @property {string} [scenario]
 * @property {string} [scene]
 * @property {string[]} [moves]
 * @property {number} [step]
 * @property {number} [loop_from]
 */

/**
 * @typedef {{line: number, column: number, length: number, text: string}} Edit
 * @typedef {{file: string, line: number, column: number, warning?: boolean, message: string,
 *   mend?: {label: string, edits: Edit[]}}} Diagnostic
 * @typedef {{name: string, value: string}} Constant
 * @typedef {{diagnostics: Diagnostic[], constants: Constant[], compiles: boolean}} Analysis
 * @typedef {{file: string, line: number, kind: string, variable: string, why: string, before: string,
 *   after: string}} Rewrite
 * @typedef {Analysis & {document: RunDocument, topic?: string, title: string, about?: string,
 *   rewrites?: Rewrite[]}} Program
 */

/**
 * One load, add, store or call of a line.
 * @typedef {Place & {verb: string, detail: string, result?: string, done?: boolean, alert?: boolean}} Operation
 */

/**
 * @typedef {object} Thread
 * @property {number} id
 * @property {string} name
 * @property {string} state ready, ran, blocked, sleeping, no-core, finished, stopped or faulted
 * @property {string} status
 * @property {Place} at
 * @property {boolean} can_step
 * @property {boolean} [can_stop]
 * @property {boolean} [aside] it only waits for others to end
 * @property {string} [core]
 * @property {string} [register]
 * @property {{name: string, value: string}[]} [locals]
 * @property {Operation[]} [operations]
 * @property {{label: string, choice: number}[]} [choices]
 */

/**
 * @typedef {{step: number, thread: number, label: string, title: string, tone: string}} Chip
 * @typedef {{thread: number, from: number, to: number, kind: string}} Stretch
 * @typedef {{from: number, to: number, label: string}} Band
 * @typedef {{lanes: {thread: number, name: string}[], chips: Chip[], stretches: Stretch[], bands: Band[]}} Timeline
 */

/**
 * @typedef {{name: string, value: string}} Cell
 * @typedef {{state: string, address: string, cells: Cell[], note?: string, touched?: boolean}} CacheLine
 * @typedef {Cell & {may_drain: boolean}} Buffered
 * @typedef {{id: number, thread: number, cycles: number, buffer: Buffered[], stale: Cell[], lines: CacheLine[]}} Core
 * @typedef {{core: number, kind: string, name: string, text: string}} BusMessage
 * @typedef {{buffered: boolean, cores: Core[], more_cores?: number, memory: (Cell & {note?: string})[],
 *   bus: BusMessage[], cycles: number, traffic: number}} Hardware
 */

/**
 * @typedef {{name: string, kind: string, value?: number, owners: number[], waiters: number[], note: string}} Primitive
 * @typedef {{name: string, value: string, note?: string, changed?: boolean}} Variable
 * @typedef {{primitives: Primitive[], shared: Variable[], more?: number}} Variables
 */

/**
 * @typedef {object} Controls
 * @property {boolean} playing
 * @property {number} speed
 * @property {string} scheduler hand or auto
 * @property {string} by operation or line
 * @property {Place[]} breakpoints
 */

/**
 * @typedef {object} View
 * @property {number} step
 * @property {number} steps
 * @property {number} set_up how many of the steps are main's set-up, which a reader's numbers leave out
 * @property {number} [loop_from]
 * @property {boolean} can_step
 * @property {{kind: string, title: string, sentences: string[]}} [ending]
 * @property {{thread: number, text: Span[]}} narration
 * @property {Thread[]} threads
 * @property {number} [more_threads]
 * @property {string} summary
 * @property {Timeline} timeline
 * @property {Hardware} machine
 * @property {Variables} variables
 * @property {boolean} [output_cut]
 * @property {any} scene
 */

/**
 * @typedef {{thread: number, text: string, error?: boolean}} Printed
 */

/**
 * Keep the first items of a list, and add these.
 * @template T
 * @typedef {{keep: number, add: T[]}} Change
 */

/**
 * @typedef {object} Frame
 * @property {"frame"} type
 * @property {Program} [program]
 * @property {Change<string>} [moves]
 * @property {Change<Printed>} [output]
 * @property {{from: number, to: number, set: Chip[]}} [chips] from which a Connection makes the view's `timeline.chips`
 * @property {Controls} controls
 * @property {View} [view] absent while the source does not compile
 * @property {string} [notice]
 */

/**
 * @typedef {{type: "reply", id: number, result?: any, error?: Failure}} Reply
 */

export {};
