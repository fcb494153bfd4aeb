// The bar of a student's class: their hand, the teacher's hints, and going where the teacher sends everyone.

import { fill, find, html, icon, set } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { onNews } from "../lib/news.js";
import { request } from "../lib/request.js";
import { url } from "../lib/urls.js";
import { saveEverything } from "../work/stores.js";
import { Connection } from "../workbench/connection.js";
import { patch } from "../workbench/patch.js";
import { localiseTimes } from "./looks.js";

/** @import { Hint, Notice } from "./types.js" */

const hand = find("#hand");
const hints = find("#hints");
const sentTo = find("#sent-to", HTMLAnchorElement);

/** @type {Notice | undefined} */
let last;
let leaving = false;

/** @param {string} route @param {unknown} body */
function tell(route, body) {
  request(route, body, t("student.unreachable")).catch((error) => alert(error.message));
}

hand.addEventListener("click", () => tell("/api/v1/class/hand", { up: hand.ariaPressed !== "true" }));
find("#leave", HTMLButtonElement).form?.addEventListener("submit", async (event) => {
  const form = /** @type {HTMLFormElement} */ (event.currentTarget);
  event.preventDefault();
  if (!(await saveEverything()) && !confirm(t("student.confirm-leave"))) return;
  leaving = true;
  form.submit();
});
saveEverything();

onNews("class", (/** @type {Notice} */ notice) => {
  if (notice.gone) {
    // The tab of a student who was merged into another may still save what it holds.
    if (!leaving) saveEverything().then(() => location.replace(url("/join?left&gone")));
    return;
  }
  find("#student-name").textContent = notice.name;
  find("#class-name").textContent = notice.class;
  fill(
    set(hand, { "aria-pressed": notice.hand }),
    icon("hand"),
    t(notice.hand ? "student.hand-up" : "student.raise-hand"),
  );
  if (JSON.stringify(notice.hints) !== JSON.stringify(last?.hints)) fill(hints, notice.hints.map(drawHint));
  follow(notice);
  if (last) refreshAssignments();
  last = notice;
});

/** @param {Hint} hint */
function drawHint({ number, text }) {
  const read = () => tell("/api/v1/class/hints/read", { number });
  return html(
    "div",
    { class: "card hint" },
    html("b", {}, icon("message"), t("student.hint")),
    html("p", { class: "written", tabindex: 0 }, text),
    html("button", { type: "button", class: "button small", onclick: read }, t("student.got-it")),
  );
}

/** Only the tab in front goes, and only when it is sent. Any other offers a link. @param {Notice} notice */
function follow({ sent_to: route, sent_turn: turn }) {
  const elsewhere = Boolean(route) && url(route ?? "") !== location.pathname;
  set(sentTo, { hidden: !elsewhere, href: url(route ?? "/") });
  if (elsewhere && last && last.sent_turn !== turn && !document.hidden) location.assign(sentTo.href);
}

async function refreshAssignments() {
  const list = document.querySelector("#assignments");
  if (!list) return;
  const text = await fetch(location.href).then(
    (answer) => answer.text(),
    () => "",
  );
  const fresh = new DOMParser().parseFromString(text, "text/html").querySelector("#assignments");
  if (!fresh) return;
  localiseTimes(fresh);
  patch(list, [...fresh.childNodes]);
}

// A workbench has a socket already, which brings the same news.
if (!document.body.classList.contains("workbench")) new Connection(url("/ws?saves"), "", {});
