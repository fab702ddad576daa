// A study's page: joins the sliders, the ranking and the other views.

import { sentence } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";
import { Analysis } from "./analysis.js";
import { Controls } from "./controls.js";
import { Panes } from "./panes.js";
import { RankingList } from "./ranking-list.js";
import { offerRuns } from "./runs.js";
import { addressOf, askedViewpoint, offerViewpoints, settingsLeft } from "./viewpoints.js";

const MOST_CHIPS = 200;
const WORDS = { choose: ["Choice", "Choose"], rank: ["Ranking", "Rank it"], sort: ["Categories", "Sort it"] };

const root = document.getElementById("study");
const part = (name) => root.querySelector(`[data-part="${name}"]`);
const query = new URLSearchParams(location.search);
const [top, inOrder] = ["top", "in_order"].map((name) => root.querySelector(`[name="${name}"]`));

const analysis = new Analysis(root.dataset.url, askedViewpoint(root, query));
const panes = new Panes(root, analysis);
const controls = new Controls(part("sliders"), analysis, () => ({ top: Number(top.value), in_order: inOrder.checked }));
const switchOver = (name, isOff) =>
  analysis.reloadWith((settings) => {
    const others = (settings.excluded ?? analysis.stance.excluded).filter((other) => other !== name);
    settings.excluded = isOff ? [...others, name] : others;
  });
const list = new RankingList(root.querySelector(".ranking"), analysis, {
  onPick: (name) => panes.show("profile", name),
  onSwitchOff: (name) => switchOver(name, true),
});
offerViewpoints(root, analysis, () => panes.shown);
offerRuns(root, analysis, controls);

const remember = () => history.replaceState(null, "", addressOf(root, analysis.viewpoint, panes.shown));

analysis.addEventListener("load", ({ detail }) => {
  const { live, notes, excluded, purpose } = analysis.stance;
  const [result, start] = WORDS[purpose];
  root.querySelector('[data-tab="ranking"]').textContent = result;
  root.querySelector("[data-run]").textContent = start;
  for (const own of root.querySelectorAll("[data-for]")) own.hidden = own.dataset.for !== purpose;
  list.clear();
  part("alert").hidden = !detail?.isRefused;
  list.root.hidden = !live;
  part("too-large").hidden = live;
  part("notes").replaceChildren(...notes.map((note) => element("p", {}, note)));
  const chips = excluded.slice(0, MOST_CHIPS).map((name) => {
    const onclick = () => switchOver(name, false);
    return element("button", { className: "badge", ariaLabel: `Switch on ${name}`, onclick }, `+ ${name}`);
  });
  part("excluded").replaceChildren(
    ...(chips.length ? [element("span", { className: "muted" }, "Switched off:"), ...chips] : []),
  );
  remember();
});
analysis.addEventListener("ranking", () => {
  const { order, columns } = analysis.ranking;
  const leaders = [...order.subarray(0, 2)].filter((position) => columns.rank[position] === 1);
  const names = JSON.stringify(leaders.map((position) => analysis.stance.alternatives[position]));
  if (root.dataset.leaders !== names) root.dataset.leaders = names; // for whatever stands on the page beside the study
  list.draw();
});
analysis.addEventListener("change", () => Object.assign(part("alert"), { hidden: true }));
analysis.addEventListener("problem", ({ detail: { errors } }) => {
  const [{ place = "", path = [], message }] = errors;
  const where =
    path[1] === "criteria" && path.length > 3 ? `${path[2]}: ${path[3]}` : /^the |^alternatives/.test(place) && place;
  Object.assign(part("alert"), { hidden: false, textContent: sentence(where ? `${where} ${message}` : message) });
});
root.addEventListener("tab", remember);
for (const field of [top, inOrder]) field.addEventListener("change", () => controls.findIntervals());
document.getElementById("exports").addEventListener("submit", ({ target }) => {
  target.elements.viewpoint.value = JSON.stringify(analysis.question);
});

const tabs = [...root.querySelectorAll("[data-tab]")].map((tab) => tab.dataset.tab);
panes.show(tabs.find((tab) => tab === query.get("tab")) ?? tabs[0]);
await analysis.load(analysis.viewpoint, settingsLeft(root, analysis));
