// The shapes that the routes of the lock comparison send. They mirror the structs of internal/course/locks.

/**
 * @typedef {{verdicts: string[], sizes?: Record<string, string>}} Cell
 * @typedef {{needs: string[], cells: Cell[], rounds?: boolean, crash?: Record<string, string>}} Row
 * @typedef {"cycles" | "wasted" | "traffic"} Measure
 * @typedef {{threads: number} & Record<Measure, number>} Point
 * @typedef {{curves?: Record<string, Record<string, Point[]>>, unpriced?: boolean, cut_short?: boolean}} Costs
 * @typedef {{title: string, look: number, points: Point[], note: string}} Series a lock under one workload
 */

export {};
