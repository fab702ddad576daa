// A dispatch list on a tablet. A tap is stored before it is sent, and its row stays under the finger.

import { ask, sentence } from "../dss/asking.js";
import { element } from "../dss/dom.js";

const REFRESH_MS = 30_000;
const RETRY_MS = 5_000;
const ACTIONS = { start: "Start", finish: "Finish", update: "Progress", pause: "Taken off", unhold: "End of the hold" };

const lists = () => document.querySelector("#lists");
const { report: reportUrl, inForce: inForceUrl } = lists().dataset;
const wasSuperseded = "superseded" in lists().dataset;
const storageKey = `taps ${reportUrl}`;

// Each tap has its form's `fields` and its time `at`; and once the server has objected, a `question` or a `refusal`.
const stored = () => JSON.parse(localStorage.getItem(storageKey) ?? "[]");
const store = (taps) => localStorage.setItem(storageKey, JSON.stringify(taps));
const change = (id, changes) =>
  store(stored().flatMap((tap) => (tap.id !== id ? [tap] : changes ? [{ ...tap, ...changes }] : [])));
const isSameJob = (one, other) => one.order === other.order && one.operation === other.operation;
const formOf = (fields) =>
  [...lists().querySelectorAll(".report")].find((form) => isSameJob(Object.fromEntries(new FormData(form)), fields));

let lastTapped = null;
let isSending = false;
let refreshes = 0;

/** Change the page so that the row last tapped, or else the first in view, does not move. */
function steadily(changePage) {
  const isInView = (form) => form?.getBoundingClientRect().top > 0 && form.getBoundingClientRect().top < innerHeight;
  const form = [lastTapped && formOf(lastTapped), ...lists().querySelectorAll(".report")].find(isInView);
  const fields = form && Object.fromEntries(new FormData(form));
  const top = form?.closest("tr").getBoundingClientRect().top;
  const hadFocus = form?.contains(document.activeElement);
  changePage();
  const same = fields && formOf(fields);
  if (!same) return;
  scrollBy(0, same.closest("tr").getBoundingClientRect().top - top);
  if (hadFocus && same !== form) same.querySelector("button")?.focus({ preventScroll: true });
}

function noteOf(tap, isAway) {
  const time = new Date(tap.at).toLocaleTimeString([], { hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  const job = isAway ? `${tap.fields.order} · ${tap.fields.operation}: ` : "";
  const what = `${job}${ACTIONS[tap.fields.action] ?? "Correction"} at ${time}`;
  const answer = (textContent, changes) =>
    element("button", { type: "button", className: "button", textContent, onclick: () => settle(tap.id, changes) });
  const note = (look, ...parts) => element("div", { className: `tap notice ${look}`, role: "status" }, ...parts);
  if (tap.refusal) return note("error", `${what} was not recorded. ${tap.refusal}`, answer("OK", null));
  if (!tap.question) return note("warning", `${what} is not sent yet. It will be when the network is back.`);
  const yes = answer("Record it", { question: null, confirmed: true, tried: false });
  return note("warning", `${what} is not recorded yet. ${tap.question}`, yes, answer("Do not", null));
}

function showTaps() {
  for (const note of lists().querySelectorAll(".tap")) note.remove();
  for (const tap of stored().filter((own) => own.isDelayed || own.question || own.refusal)) {
    const form = formOf(tap.fields);
    if (form) form.after(noteOf(tap, false));
    else lists().prepend(noteOf(tap, true));
    // So that a job can be both started and finished while there is no network.
    const start =
      tap.fields.action === "start" && !tap.question && !tap.refusal && form?.querySelector("[value=start]");
    if (start) Object.assign(start, { value: "finish", textContent: "Finish" });
  }
}

function settle(id, changes) {
  change(id, changes);
  steadily(showTaps);
  send().then(refresh);
}

/** In the order of the taps. One that waits for an answer holds back the later ones of its job. */
async function send() {
  if (isSending) return;
  isSending = true;
  const isDue = (tap, index, taps) =>
    !tap.refusal && !taps.slice(0, index + 1).some((own) => own.question && isSameJob(own.fields, tap.fields));
  let hasSent = false;
  for (let tap = stored().find(isDue); tap; tap = stored().find(isDue)) {
    const { fields, confirmed = false, tried = false } = tap;
    change(tap.id, { tried: true });
    try {
      // Its age and not its time, since a tablet's clock may be wrong.
      const seconds_ago = Math.max(0, Math.round((Date.now() - tap.at) / 1000));
      const { doubts } = await ask(reportUrl, { fields, confirmed, tried, seconds_ago });
      change(tap.id, doubts.length ? { question: doubts.join(" ") } : null);
    } catch (error) {
      if (error.mayRetry) {
        store(stored().map((own) => ({ ...own, isDelayed: true })));
        if (error.isSignedOut) location.reload();
        break;
      }
      change(tap.id, { refusal: sentence(error.errors[0].message) });
    }
    hasSent = true;
  }
  if (hasSent) await refresh();
  steadily(showTaps);
  isSending = false;
  if (hasSent && stored().some((tap, ...rest) => !tap.tried && isDue(tap, ...rest))) send(); // it came while the lists were loading
}

async function refresh() {
  const number = ++refreshes;
  const response = await fetch(location.href).catch(() => null);
  if (response?.redirected) return location.reload(); // to sign in, and then come back
  if (!response?.ok) return;
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("#lists");
  if (!fresh || number !== refreshes) return;
  if ("superseded" in fresh.dataset && !wasSuperseded) return location.replace(inForceUrl + location.search);
  steadily(() => {
    lists().replaceWith(fresh);
    showTaps();
  });
}

document.addEventListener("submit", (event) => {
  if (!event.target.matches(".report")) return;
  event.preventDefault();
  const { csrfmiddlewaretoken: _, ...fields } = Object.fromEntries(new FormData(event.target, event.submitter));
  const others = stored().filter((tap) => !(tap.refusal && isSameJob(tap.fields, fields)));
  const isRepeated = others.some((tap) => JSON.stringify(tap.fields) === JSON.stringify(fields));
  lastTapped = fields;
  store(isRepeated ? others : [...others, { id: `${Date.now()} ${Math.random()}`, at: Date.now(), fields }]);
  send();
});

addEventListener("online", send);
setInterval(() => stored().some((tap) => !tap.question && !tap.refusal) && send(), RETRY_MS);
setInterval(() => lists().querySelector(".dropdown[open]") || refresh(), REFRESH_MS);
send();
