// One question to the server's check service, whose answer comes in lines of JSON.

import { t } from "../../lib/i18n.js";
import { url } from "../../lib/urls.js";

/** @import { Line, Status } from "./types.js" */

/** @template [Result=unknown] */
export class Job {
  /** @type {"running" | "done" | "cancelled" | "failed"} */
  state = "running";
  /** @type {Status | undefined} */
  status;
  /** @type {Result | undefined} */
  result;
  error = "";
  #abort = new AbortController();
  /** @type {(line: Line) => void} */
  #heard = () => {};

  /**
   * @param {string} route under /api/v1/check/
   * @param {object} question
   * @param {(line: Line) => void} heard runs after each line, and with an empty one when the job ends
   */
  static ask(route, question, heard) {
    const job = new Job();
    job.#heard = heard;
    job.#read(route, question).catch(() => job.#end("failed", t("checking.connection-lost")));
    return job;
  }

  /** Stands for a job whose answer is already at hand. */
  static done() {
    const job = new Job();
    job.state = "done";
    return job;
  }

  get running() {
    return this.state === "running";
  }

  /** Hangs up, upon which the server stops the search. */
  cancel() {
    this.#end("cancelled");
    this.#abort.abort();
  }

  /** @param {string} route @param {object} question */
  async #read(route, question) {
    const response = await fetch(url(`/api/v1/check/${route}`), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(question),
      signal: this.#abort.signal,
    });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop() ?? "";
      for (const line of lines) this.#take(JSON.parse(line));
    }
    this.#end("failed", t("checking.connection-lost"));
  }

  /** @param {Line} line */
  #take(line) {
    if (line.error) return this.#end("failed", line.error.message);
    if (line.done) return this.#end("done");
    if (!this.running) return;
    this.status = line.status ?? this.status;
    this.result = line.result ?? this.result;
    this.#heard(line);
  }

  /** @param {Job["state"]} state */
  #end(state, error = "") {
    if (!this.running) return;
    this.state = state;
    this.error = error;
    this.#heard({});
  }
}
