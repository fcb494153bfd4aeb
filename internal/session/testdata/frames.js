// Reads lines of [is a new connection, frame of changes, whole frame], and prints how many the page's code got right.
import { deepStrictEqual } from "node:assert";
import { createInterface } from "node:readline";
import { Frames } from "../../../web/static/js/workbench/frames.js";

let [changes, wholes, count] = [new Frames(), new Frames(), 0];
for await (const line of createInterface({ input: process.stdin })) {
  const [fresh, short, whole] = JSON.parse(line);
  if (fresh) [changes, wholes] = [new Frames(), new Frames()];
  const view = structuredClone(whole.view);
  const got = changes.complete(short);
  deepStrictEqual(got, wholes.complete(whole));
  if (view) {
    deepStrictEqual(got.view, { ...view, timeline: { ...view.timeline, chips: got.view.timeline.chips } });
    got.view.threads.length = 0; // What the page does with a view must not reach the next.
  }
  count++;
}
process.stdout.write(String(count));
