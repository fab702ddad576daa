// What the chart shows: a plan, its rows, the search and the selection. It fires "load" and "select".

import { Chart } from "./chart.js";
import { DAY, shopClock } from "./clock.js";
import { markMoved, readPlan } from "./plan.js";
import { machineRows, orderRows, routeRows, TRACK_HEIGHT } from "./rows.js";

export class Gantt extends EventTarget {
  rowsBy = "machine";
  routeOnly = false; // show just the machines of the selected order
  #filter = { words: [], lateOnly: false };

  constructor(canvas) {
    super();
    this.chart = new Chart(canvas);
    this.chart.isLit = (bar) => this.#isLit(bar);
  }

  get selected() {
    return this.chart.selected;
  }

  get focused() {
    return this.chart.focused;
  }

  /** Show a plan, or a new state of the one shown, with the view and the selection kept. */
  load(data) {
    const { plan: old, selected, focused } = this;
    const plan = readPlan(data, old?.products);
    if (old) markMoved(plan, old);
    Object.assign(this, { plan, clock: shopClock(plan), allMachines: machineRows(plan) });
    this.byStart = plan.orders.toSorted((a, b) => a.start - b.start);
    this.chart.setPlan(plan, this.clock);
    const order = plan.orderNamed.get(selected?.name) ?? null;
    Object.assign(this.chart, { selected: order, focused: plan.barOf(selected?.name, focused?.name), chain: null });
    this.routeOnly &&= Boolean(order);
    this.filter(this.#filter);
    if (!old) this.#showBeginning();
    this.dispatchEvent(new Event("load"));
  }

  filter({ words, lateOnly }) {
    this.#filter = { words, lateOnly };
    this.found = this.byStart.filter(
      (order) => (order.late || !lateOnly) && words.every((word) => order.searchText.includes(word)),
    );
    this.lit = new Set(this.found);
    this.layOut();
  }

  layOut() {
    if (this.rowsBy === "order") this.chart.setLayout(orderRows(this.plan, this.found));
    else this.chart.setLayout(this.routeOnly ? routeRows(this.allMachines, this.selected) : this.allMachines);
  }

  select(order, bar = null) {
    const chain = order === this.selected ? this.chart.chain : null;
    Object.assign(this.chart, { selected: order, focused: bar, chain });
    this.routeOnly &&= Boolean(order);
    if (this.rowsBy === "machine") this.layOut();
    this.chart.repaint();
    this.dispatchEvent(new Event("select"));
  }

  /** Light up the bars that an order waits behind, beside its own. */
  lightChain(bars) {
    this.chart.chain = bars && new Set(bars);
    this.chart.repaint();
  }

  goTo(order) {
    const tops = order.bars.map((bar) => this.allMachines.topOf.get(bar));
    this.routeOnly = Math.max(...tops) - Math.min(...tops) + TRACK_HEIGHT > this.chart.view.plotHeight;
    this.select(order);
    this.chart.reveal(order.bars);
  }

  step(direction) {
    const { found } = this;
    const index = found.indexOf(this.selected);
    if (found.length) this.goTo(found.at(index < 0 ? Math.min(0, direction) : (index + direction) % found.length));
  }

  #isLit(bar) {
    if (!this.selected || this.rowsBy === "order") return this.lit.has(bar.order);
    return bar.order === this.selected || Boolean(this.chart.chain?.has(bar));
  }

  #showBeginning() {
    const { plan } = this;
    const first = Math.max(0, this.byStart[0].start);
    this.chart.view.show(first - Math.min(60, plan.end / 50), Math.min(plan.end * 1.02, first + 3.5 * DAY));
  }
}
