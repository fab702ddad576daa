// The Gantt page: joins the toolbar, the chart and the details.

import { fetchSource } from "../../dss/dom.js";
import { Chart } from "./chart.js";
import { DAY, shopClock } from "./clock.js";
import { showLegend, showOrder, showTooltip } from "./details.js";
import { listen, ZOOM_STEP } from "./gestures.js";
import { readPlan } from "./plan.js";
import { machineRows, orderRows, routeRows, TRACK_HEIGHT } from "./rows.js";

const root = document.getElementById("gantt");
const part = (name) => root.querySelector(`[data-part="${name}"]`);
const search = root.querySelector('[type="search"]');
const advice = part("found").textContent;
const lateOnly = root.querySelector('[name="late"]');

const plan = readPlan(await fetchSource(root));
const clock = shopClock(plan);
const chart = new Chart(root.querySelector("canvas"), plan, clock);
const { view } = chart;
const allMachines = machineRows(plan);
const byStart = plan.orders.toSorted((a, b) => a.start - b.start);
let rowsBy = "machine";
let routeOnly = false; // show just the machines of the selected order
let found = byStart;

function refresh() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  found = byStart.filter(
    (order) => (order.late || !lateOnly.checked) && words.every((w) => order.searchText.includes(w)),
  );
  const lit = new Set(found);
  chart.isLit = (order) => (chart.selected && rowsBy === "machine" ? order === chart.selected : lit.has(order));
  layOut();
  const count = `${found.length.toLocaleString("en")} of ${byStart.length.toLocaleString("en")} orders`;
  const filtered = words.length || lateOnly.checked;
  part("found").textContent = filtered ? count + (words.length && found.length ? " · Enter for the next" : "") : advice;
}

function layOut() {
  if (rowsBy === "order") chart.setLayout(orderRows(plan, found));
  else chart.setLayout(routeOnly ? routeRows(allMachines, chart.selected) : allMachines);
}

function select(order, bar = null) {
  Object.assign(chart, { selected: order, focused: bar });
  routeOnly &&= Boolean(order);
  if (rowsBy === "machine") layOut();
  showOrder(part("details"), clock, order, bar, {
    routeOnly: rowsBy === "machine" ? routeOnly : null,
    onRouteOnly: (wanted) => {
      routeOnly = wanted;
      layOut();
      chart.reveal(order.bars);
    },
    onClose: () => select(null),
    onBar: (chosen) => {
      chart.focused = chosen;
      chart.reveal([chosen]);
    },
  });
  history.replaceState(null, "", order ? `?${new URLSearchParams({ order: order.name })}` : location.pathname);
  chart.repaint();
}

function goTo(order) {
  const tops = order.bars.map((bar) => allMachines.topOf.get(bar));
  routeOnly = Math.max(...tops) - Math.min(...tops) + TRACK_HEIGHT > view.plotHeight;
  select(order);
  chart.reveal(order.bars);
}

function step(direction) {
  const index = found.indexOf(chart.selected);
  if (found.length) goTo(found.at(index < 0 ? Math.min(0, direction) : (index + direction) % found.length));
}

const zooms = {
  in: () => view.zoom(ZOOM_STEP),
  out: () => view.zoom(1 / ZOOM_STEP),
  day: () => view.show(view.from, view.from + DAY),
  week: () => view.show(view.from, view.from + 7 * DAY),
  all: () => view.show(0, plan.end * 1.02),
};

for (const button of root.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => {
    zooms[button.dataset.zoom]();
    chart.repaint();
  });
}
for (const button of root.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => {
    rowsBy = button.dataset.view;
    for (const other of button.parentElement.children) other.ariaPressed = String(other === button);
    view.scrollTop = 0;
    refresh();
    if (chart.selected) goTo(chart.selected);
  });
}
for (const filter of [search, lateOnly]) {
  filter.addEventListener("input", () => {
    select(null);
    refresh();
    if (found.length === 1 && byStart.length > 1) goTo(found[0]);
  });
}
search.addEventListener("keydown", (event) => event.key === "Enter" && step(event.shiftKey ? -1 : 1));
listen(chart, { onPick: select, onStep: step, onHover: (hover) => showTooltip(part("tooltip"), clock, hover) });

showLegend(part("products"), plan.products);
refresh();
const firstStart = byStart[0].start;
view.show(firstStart - Math.min(60, plan.end / 50), Math.min(plan.end * 1.02, firstStart + 3.5 * DAY));
const asked = new URLSearchParams(location.search).get("order");
const linked = plan.orders.find((order) => order.name === asked);
if (linked) goTo(linked);
