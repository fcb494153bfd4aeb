// Random sequences of typing, reloads, closed tabs, dropped requests and kills, on two computers. The tabs run the
// page's own modules against a real server. typing_test.go starts this, and restarts the server when it prints "kill".
//
//   node typing.js SITE PERSONAL-CODE SEED ACTIONS

import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { WorkingCopy } from "../../../web/static/js/work/copy.js";
import { trackEdits } from "../../../web/static/js/work/edits.js";
import { readCache, sendLeftovers, writeCache } from "../../../web/static/js/work/outbox.js";
import { serverStore } from "../../../web/static/js/work/server-store.js";

const [site, code, seed, actions] = process.argv.slice(2);
const key = `own/seed-${seed}`;
const given = { source: "" };
const restarts = createInterface({ input: process.stdin })[Symbol.asyncIterator]();

function generator(start) {
  let state = start;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}
const [random, luck] = [generator(Number(seed)), generator(Number(seed) + 1e6)];

function storage(items = new Map()) {
  return {
    items,
    keys: (prefix) => [...items.keys()].filter((name) => name.startsWith(prefix)),
    read: (name) => items.get(name) ?? null,
    write: (name, text) => (text === undefined ? items.delete(name) : items.set(name, text)) || true,
  };
}

async function computer() {
  const answer = await fetch(`${site}/join`, {
    method: "POST",
    body: new URLSearchParams({ code }),
    redirect: "manual",
  });
  const cookies = answer.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  const direct = (route, options) => fetch(site + route, { ...options, headers: { Cookie: cookies.join("; ") } });
  return { direct, storage: storage(), online: true };
}

const computers = [await computer(), await computer()];
const auditor = serverStore(computers[0].direct);
/** Texts that a tab has shown as saved, and texts that were typed into a tab which did not crash. */
const [saved, typed] = [new Set(), new Set()];
const seen = { conflicts: 0, followed: 0, kills: 0, dropped: 0 };
let [flaky, down, lines] = [true, false, 0];

/** Loses some requests, and some answers, and lets some requests come late. */
function network(pc, tab) {
  return async (route, options) => {
    const fate = flaky ? luck(12) : -1;
    if (down || !pc.online || tab.closed || fate === 0) throw new Error("unreachable");
    if (fate === 1) {
      sleep(luck(400)).then(() => down || pc.direct(route, options).catch(() => {}));
      throw new Error("timed out");
    }
    const answer = await pc.direct(route, options);
    if (fate !== 2) return answer;
    seen.dropped++;
    throw new Error("the answer was lost");
  };
}

async function open(pc, session = storage()) {
  const tab = { pc, session, closed: false, typed: [] };
  tab.store = { ...serverStore(network(pc, tab)), delay: 20 };
  const blank = { student: "", key, version: 0, document: given, queue: [] };
  const stored = await auditor.load(key); // which comes with the page
  tab.copy = new WorkingCopy(tab.store, readCache(session, "/play") ?? { ...blank, student });
  tab.copy.accept(stored);
  tab.edit = trackEdits(tab.copy, given);
  tab.copy.onChange(() => {
    if (tab.closed) return;
    if (["saved", "conflict"].includes(tab.copy.state)) saved.add(tab.copy.cache.document.source);
    if (luck(3) === 0) writeCache(tab.copy, session, pc.storage, "/play"); // The page does this on a timer.
  });
  look(tab);
  return tab;
}

/** What the page does when it is shown, or gets the focus. */
async function look({ copy, store, pc }) {
  await copy.settle();
  await sendLeftovers(store, pc.storage, copy.writer);
  const followed = await copy.refresh();
  if (followed) seen.followed++;
}

function close(tab, crashes) {
  if (!crashes) {
    writeCache(tab.copy, tab.session, tab.pc.storage, "/play");
    tab.copy.sendLastWords();
    for (const text of tab.typed) typed.add(text);
  }
  tab.closed = true;
  tab.copy.stop();
}

function choose({ copy }) {
  seen.conflicts++;
  copy.choose(random(2) ? "mine" : "other");
}

function write(tab, change, reason) {
  if (tab.copy.rival) return choose(tab); // The dialog covers the editor.
  const before = tab.copy.cache.document;
  const source = change(before.source.split(/(?<=\n)/)).join("");
  tab.typed.push(source);
  tab.edit(before, { source }, reason);
}

const newLine = () => `${++lines} is the number of this line\n`;

/** Every line of each text must be together in the working copy, or in one entry of its history. */
async function audit(texts, what) {
  const entries = await Promise.all((await auditor.history(key)).map(({ id }) => auditor.entry(key, id)));
  const reachable = [(await auditor.load(key))?.document ?? given, ...entries].map(
    ({ source }) => new Set(source.split("\n")),
  );
  for (const text of texts) {
    if (!reachable.some((kept) => text.split("\n").every((line) => kept.has(line))))
      throw new Error(`this was ${what}, and is lost:\n${text}`);
  }
}

/** The audit comes before any tab can send its text again. */
async function kill() {
  seen.kills++;
  process.stdout.write("kill\n");
  down = true;
  await restarts.next();
  await audit([...saved], "saved");
  down = false;
}

const page = await (await computers[0].direct("/work", {})).text();
const student = page.match(/"student":"(\w+)"/)[1];
const tabs = [await open(computers[0]), await open(computers[0]), await open(computers[1])];

async function reopen(at, { crashes, session }) {
  close(tabs[at], crashes);
  tabs[at] = await open(tabs[at].pc, session);
}

const ACTIONS = [
  [30, (tab) => write(tab, (text) => [...text, newLine()])],
  [4, (tab) => write(tab, (text) => text.toSpliced(random(text.length), 1))],
  [3, (tab) => write(tab, () => [`// ${"=".repeat(30)} ${newLine()}`, newLine()], "opened")],
  [2, (tab) => write(tab, () => [], "reset")],
  [8, (tab) => look(tab).catch(() => {}) && undefined],
  [14, () => sleep(150)],
  [5, (tab, at) => reopen(at, { session: tab.session })],
  [3, (_, at) => reopen(at, {})],
  [2, (tab, at) => reopen(at, { crashes: true, session: random(2) ? tab.session : undefined })],
  [2, (_, at) => reopen(at, { session: storage(new Map(tabs[at === 2 ? 2 : 1 - at].session.items)) })],
  [3, (tab) => Object.assign(tab.pc, { online: !tab.pc.online || random(2) === 0 })],
  [1, kill],
].flatMap(([weight, act]) => Array(weight).fill(act));

let at = 0;
for (let i = 0; i < Number(actions); i++) {
  if (random(5) === 0) at = random(tabs.length);
  await ACTIONS[random(ACTIONS.length)](tabs[at], at);
  await sleep(random(20));
}
await kill();

// Once the network behaves, all the tabs must come to one text, with nothing that was typed left behind.
flaky = false;
for (const pc of computers) pc.online = true;
await sleep(500);
const agreed = () =>
  tabs.every(({ copy }) => copy.state === "saved" && copy.cache.document.source === tabs[0].copy.cache.document.source);
for (let round = 0; round < 2 || !agreed(); round++) {
  if (round > 20) throw new Error(`the tabs never agree: ${tabs.map(({ copy }) => copy.state)}`);
  for (const tab of tabs) {
    await look(tab);
    if (tab.copy.rival) choose(tab);
    await tab.copy.settle();
  }
}
await audit(saved, "saved");
await audit([...typed, ...tabs.flatMap((tab) => tab.typed)], "typed");
process.stdout.write(`${JSON.stringify({ ...seen, saved: saved.size })}\n`);
process.exit(0);
