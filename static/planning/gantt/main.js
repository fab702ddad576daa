// The Gantt page: joins the chart, its controls and the planner's desk.

import { fetchSource } from "../../dss/dom.js";
import { openDesk } from "../desk/desk.js";
import { DAY } from "./clock.js";
import { showLegend, showTooltip } from "./details.js";
import { Gantt } from "./gantt.js";
import { listen, ZOOM_STEP } from "./gestures.js";

const root = document.getElementById("gantt");
const part = (name) => root.querySelector(`[data-part="${name}"]`);
const search = root.querySelector('[type="search"]');
const advice = part("found").textContent;
const lateOnly = root.querySelector('[name="late"]');
const asked = new URLSearchParams(location.search);

const data = await fetchSource(root);
const gantt = new Gantt(root.querySelector("canvas"));
const { chart } = gantt;
const { view } = chart;
const desk = openDesk(root, gantt);

const searchWords = () => search.value.toLowerCase().split(/\s+/).filter(Boolean);

function showCount() {
  const [words, { found, byStart }] = [searchWords(), gantt];
  const count = `${found.length.toLocaleString("en")} of ${byStart.length.toLocaleString("en")} orders`;
  const filtered = words.length || lateOnly.checked;
  part("found").textContent = filtered ? count + (words.length && found.length ? " · Enter for the next" : "") : advice;
}

const zooms = {
  in: () => view.zoom(ZOOM_STEP),
  out: () => view.zoom(1 / ZOOM_STEP),
  day: () => view.show(view.from, view.from + DAY),
  week: () => view.show(view.from, view.from + 7 * DAY),
  all: () => view.show(Math.min(0, gantt.byStart[0].start), gantt.plan.end * 1.02),
};

for (const button of root.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => {
    zooms[button.dataset.zoom]();
    chart.repaint();
  });
}
for (const button of root.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => {
    gantt.rowsBy = button.dataset.view;
    for (const other of button.parentElement.children) other.ariaPressed = String(other === button);
    view.scrollTop = 0;
    gantt.layOut();
    if (gantt.selected) gantt.goTo(gantt.selected);
  });
}
for (const filter of [search, lateOnly]) {
  filter.addEventListener("input", () => {
    gantt.select(null);
    gantt.filter({ words: searchWords(), lateOnly: lateOnly.checked });
    showCount();
    if (gantt.found.length === 1 && gantt.byStart.length > 1) gantt.goTo(gantt.found[0]);
  });
}
search.addEventListener("keydown", (event) => event.key === "Enter" && gantt.step(event.shiftKey ? -1 : 1));
listen(chart, {
  onPick: (order, bar) => gantt.select(order, bar),
  onMachine: desk.showQueue,
  onGrab: desk.grab,
  onStep: (direction) => gantt.step(direction),
  onHover: (hover) => showTooltip(part("tooltip"), gantt.clock, hover),
});
gantt.addEventListener("load", () => {
  showLegend(part("products"), gantt.plan.products);
  showCount();
});
gantt.addEventListener("select", () => {
  const order = gantt.selected;
  history.replaceState(null, "", order ? `?${new URLSearchParams({ order: order.name })}` : location.pathname);
});

desk.begin(data, asked);
