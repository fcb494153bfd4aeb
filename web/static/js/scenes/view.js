// What internal/session/scene sends. The Go types there say what each field means; every text is already translated.

/**
 * @typedef {object} View
 * @property {"garden" | "philosophers" | "barber" | "buffer" | "readers" | "intervals" | "order" | "general"} kind
 * @property {string} summary
 * @property {Chooser} chooser
 * @property {Callout} [callout]
 * @property {Cycle} [cycle]
 * @property {unknown} picture of the type that goes with the kind
 */

/** @typedef {{label: string, chosen: string, choices: {spec: string, label: string}[]}} Chooser */
/** @typedef {{kind: string, title: string, text: string, note?: string, thread?: number}} Callout */
/** @typedef {{threads: number[], title: string, note: string}} Cycle */
/** @typedef {{text: string, tone?: string}} Line */
/** @typedef {{threads: number[], count: number}} Crowd */
/** @typedef {{label: string, value: string, bad?: boolean}} Board */
/** @typedef {{id: number, name: string, state: string, status: string, stuck?: boolean, moved?: boolean}} Figure */

/**
 * @typedef {object} Cell
 * @property {string} name
 * @property {string} [label]
 * @property {"variable" | "lock" | "semaphore" | "condition"} kind
 * @property {string} value
 * @property {Crowd} holders
 * @property {Crowd} waiters
 * @property {{thread: number, kind: "buffered" | "stale", value: string, text: string}[]} [copies]
 */

export {};
