// A guided page: a method's questions on one side, and on the other what the answers so far give.

import { ask, Refusal, sentence } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";
import { oneAtATime } from "../../dss/latest.js";
import { askAhp } from "./ahp.js";
import { askMacbeth } from "./macbeth.js";
import { withPassedOver } from "./passed-over.js";
import { askTradeOffs } from "./trade-offs.js";
import { askUta } from "./uta.js";

// Each draws its questions, and gives `judgements()` and `show(found, problems)`.
const WAYS = { ahp: askAhp, macbeth: askMacbeth, uta: askUta, "trade-off": askTradeOffs };

const root = document.getElementById("weighing");
const part = (name) => root.querySelector(`[data-part="${name}"]`);
const { url, method, scenario } = root.dataset;
const form = root.querySelector("aside form");
const viewpoint = { method, group: false, ...(scenario && { scenario }) };
const key = method.replace("-", "_");
let { version } = root.dataset;
let [asked, guide, found, isUnsaved] = [null, null, null, false];

function showProblems(problems, look) {
  const [first, ...rest] = problems.map(({ place = "", path, message }) =>
    sentence(path ? message : `${place} ${message}`.trim()),
  );
  const list = rest.length && element("ul", {}, ...rest.map((text) => element("li", {}, text)));
  part("problems").replaceChildren(...[first, list].filter(Boolean));
  Object.assign(part("problems"), { hidden: !first, className: `notice ${look}` });
}

/** Runs `work`, and gives the problems of a refusal, or none. */
async function problemsOf(work) {
  try {
    await work();
    return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.stale) {
      version = undefined;
      error.errors[0].message += ". Your answers are as you left them; save again to add them to that";
    }
    return error.errors;
  }
}

const weigh = oneAtATime(async () => {
  const given = guide.judgements();
  let html = "";
  found = null;
  root.ariaBusy = "true";
  form.querySelector("button").disabled = true;
  const problems = await problemsOf(async () => {
    if (given)
      ({ found, html } = await ask(`${url}weighed`, { ...viewpoint, settings: { judgements: { [key]: given } } }));
  });
  part("outcome").innerHTML = html; // our own template, escaped
  showProblems(given ? problems : [{ message: "they show here as you answer" }], given ? "warning" : "");
  form.querySelector("button").disabled = !found;
  guide.show(found, problems);
  root.ariaBusy = "false";
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const name = form.elements.name.value.trim();
  const isNew = !JSON.parse(document.getElementById("scenarios").textContent).includes(name);
  if (!isNew && name !== scenario && !confirm(`Replace the weights of the scenario “${name}”?`)) return;
  const settings = { ...found.settings, judgements: { [key]: withPassedOver(guide.judgements(), asked, key) } };
  const problems = await problemsOf(async () => {
    await ask(`${url}keep`, { into: "scenario", name, is_new: isNew, viewpoint: { ...viewpoint, settings } }, version);
    isUnsaved = false;
    location.assign(`${url}?${new URLSearchParams({ method: "weighted-sum", scenario: name })}`);
  });
  showProblems(problems, "error");
});
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

const problems = await problemsOf(async () => {
  asked = await ask(`${url}ask/questionnaire`, viewpoint);
  guide = WAYS[method](part("questions"), asked, asked.judgements[key], () => {
    isUnsaved = true;
    weigh();
  });
});
if (guide) weigh();
else showProblems(problems, "error");
