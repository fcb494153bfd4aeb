// The shapes that go over the socket, which docs/api.md describes. `make generate` writes those of a frame.

export * from "./frame.js";

export type Change<T> = { keep: number; add: T[] };
export type Command = { type: string } & Record<string, unknown>;
export type Failure = { code: string; message: string };
export type Reply = { type: "reply"; id: number; result?: any; error?: Failure };
