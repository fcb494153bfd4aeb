// The workbench's strip for a live session: who is there, and who may move the run.

import { badge, threadLetter } from "../lib/badge.js";
import { fill, find, html, onClick, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { onNews } from "../lib/news.js";
import { bench } from "../workbench/main.js";
import { sends } from "../workbench/parts.js";
import { patch } from "../workbench/patch.js";
import { openAs } from "../workbench/share.js";

/** @import { Person, Roster } from "./types.js" */

const FACES = 6;

const role = find("#live-role");
const list = find("#live-list");
const name = find("#live-name", HTMLInputElement);

onClick("#live-fork", () => openAs("/api/v1/sessions", bench.document()));
onClick("#live-deal", () => bench.send({ type: "live-deal" }));
onClick("#live-end", () => confirm(t("live.confirm-end")) && bench.send({ type: "live-end" }));
find("#live-rename").addEventListener("submit", (event) => {
  event.preventDefault();
  bench.send({ type: "live-name", name: name.value });
});
list.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement)
    bench.send({ type: "live-thread", member: target.name, thread: Number(target.value) });
});

/** @param {Person} person */
const nameOf = (person) => person.name ?? t("live.guest", { number: person.guest });

/** @type {Roster | undefined} */
let roster;
onNews("live", (/** @type {Roster} */ news) => {
  roster = news;
  draw();
});

let threads = 0;
bench.onView((view) => {
  if (view.threads.length === threads) return;
  threads = view.threads.length;
  draw();
});

function draw() {
  if (!roster) return;
  const { you, ended } = roster;
  const people = roster.people ?? [];
  const me = people.find((person) => person.id === you);
  if (ended || !me) return end();
  bench.limit({ drives: Boolean(me.drives), thread: me.thread });
  role.textContent = roleOf(me, people);
  find("#live-people").textContent = t("live.people", { count: people.length });
  fill(find("#live-faces"), people.slice(0, FACES).map(drawFace));
  for (const button of document.querySelectorAll(".for-host")) button.toggleAttribute("hidden", !me.host);
  const rows = people.map((person) => drawRow(person, me));
  patch(list, rows);
}

function end() {
  bench.limit({ drives: false });
  bench.close();
  role.textContent = t("live.ended");
  find("#people-dialog", HTMLDialogElement).close();
  for (const part of document.querySelectorAll("#live-people, #live-invite, #live-faces, #live > .pill"))
    part.toggleAttribute("hidden", true);
}

/** @param {Person} me @param {Person[]} people */
function roleOf(me, people) {
  if (me.drives) return t("live.you-drive");
  if (me.thread !== undefined) return t("live.your-thread", { thread: threadLetter(me.thread) });
  const driver = people.find((person) => person.drives);
  return driver ? t("live.they-drive", { name: nameOf(driver) }) : t("live.driver-away");
}

/** @param {Person} person */
function drawFace(person) {
  const thread = person.thread !== undefined && badge(person.thread, 16);
  return html("span", { class: ["pill", person.drives && "holds"] }, thread, html("span", {}, nameOf(person)));
}

/** @param {Person} person @param {Person} me */
function drawRow(person, me) {
  const give = { ...sends({ type: "live-give", member: person.id }), class: "button small" };
  return html(
    "li",
    { "data-key": `${person.id} ${person.thread}` },
    html("b", {}, nameOf(person)),
    person === me && html("span", { class: "pill" }, t("live.you")),
    person.host && html("span", { class: "pill" }, t("live.host")),
    html("span", { class: "spacer" }),
    person.drives && html("span", { class: "pill holds" }, t("live.drives")),
    me.host && !person.drives && html("button", give, t(person === me ? "live.take-back" : "live.hand-over")),
    me.host ? threadChooser(person) : person.thread !== undefined && badge(person.thread, 18),
  );
}

/** @param {Person} person */
function threadChooser(person) {
  const options = (bench.view?.threads ?? []).map(({ id }) =>
    html("option", { value: id, selected: id === person.thread }, t("live.thread", { thread: threadLetter(id) })),
  );
  const attributes = { class: "field", name: person.id, "aria-label": t("live.thread-of", { name: nameOf(person) }) };
  return set(html("select", {}, html("option", { value: -1 }, t("live.no-thread")), options), attributes);
}
