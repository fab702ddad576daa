// The selected order: its facts, its route, and what can be done to either.

import { detailsLine, element } from "../../dss/dom.js";
import { effort, makeUp, verdict } from "../gantt/details.js";
import { isMovable, machineName, nameOf } from "../gantt/plan.js";
import { explanation } from "./why.js";

const PRIORITIES = ["1 · Normal", "2 · High", "3 · Urgent"];
const STATES = { running: ["Running", "running"], paused: ["Taken off", "high"], done: ["Done", "done"] };

const button = (label, onclick) => element("button", { className: "button small", onclick }, label);
const badge = (text, kind = "") => element("span", { className: `badge ${kind}` }, text);

export class OrderPanel {
  #explained = null; // the name of the order whose chain is shown

  constructor(desk) {
    Object.assign(this, { desk, gantt: desk.gantt, panel: desk.part("details") });
  }

  draw() {
    const { gantt, panel } = this;
    const order = gantt.selected;
    if (!order) {
      panel.replaceChildren(
        element("p", { className: "muted" }, "Click a bar to see its order, or press N on the chart."),
      );
      return;
    }
    const hadFocus = panel.contains(document.activeElement) && document.activeElement.dataset.focus;
    const isExplained = this.#explained === order.name;
    const body = isExplained ? this.#chain(order) : this.#route(order);
    panel.replaceChildren(
      element("div", {}, element("h2", {}, order.name), element("p", { className: "muted" }, makeUp(order))),
      element(
        "div",
        { className: "chips" },
        badge(verdict(order), order.late ? "failed" : "done"),
        order.isHeld && badge(order.hold ? `On hold for ${order.hold}` : "On hold", "high"),
      ),
      isExplained ? "" : this.#facts(order),
      isExplained ? "" : detailsLine(order.details),
      this.#actions(order),
      gantt.rowsBy === "machine" ? this.#routeOnly(order) : "",
      body,
    );
    if (hadFocus) panel.querySelector(`[data-focus="${hadFocus}"]`)?.focus();
  }

  #facts(order) {
    const { clock, plan } = this.gantt;
    const priority = element(
      "select",
      { ariaLabel: "Priority", disabled: !plan.editable },
      ...PRIORITIES.map((text, index) => new Option(text, index + 1, false, index + 1 === order.priority)),
    );
    priority.dataset.focus = "priority";
    priority.onchange = () => this.desk.edit({ kind: "priority", order: order.name, priority: Number(priority.value) });
    const facts = {
      Priority: priority,
      Release: order.release !== null && clock.moment(order.release),
      "Held until": order.hold_until !== null && clock.moment(order.hold_until),
      Due: order.due !== null && clock.moment(order.due),
      Ends: clock.moment(order.end),
    };
    const rows = Object.entries(facts).filter(([, fact]) => fact);
    return element(
      "dl",
      { className: "facts" },
      ...rows.flatMap(([term, fact]) => [element("dt", {}, term), element("dd", {}, fact)]),
    );
  }

  #actions(order) {
    const { desk, gantt } = this;
    const isExplained = this.#explained === order.name;
    const why = button(isExplained ? "Show its route" : order.late ? "Why is it late?" : "What holds it up?", () => {
      this.#explained = isExplained ? null : order.name;
      gantt.lightChain(null);
      this.draw();
    });
    why.dataset.focus = "why";
    const hold = order.isHeld
      ? button("End the hold", () => desk.edit({ kind: "unhold", order: order.name }))
      : button("Hold", () => desk.openDialog("hold", { order }));
    const edits = gantt.plan.editable ? [hold, button("Rework", () => desk.openDialog("rework", { order }))] : [];
    return element("div", { className: "actions" }, why, ...edits);
  }

  #routeOnly(order) {
    const { gantt } = this;
    const toggle = element("input", { type: "checkbox", checked: gantt.routeOnly });
    toggle.onchange = () => {
      gantt.routeOnly = toggle.checked;
      gantt.layOut();
      gantt.chart.reveal(order.bars);
    };
    return element("label", { className: "check" }, toggle, "Show only its machines");
  }

  #chain(order) {
    const { desk, gantt } = this;
    const place = element("div", { className: "why" }, element("p", { className: "muted" }, "Tracing…"));
    desk.server.ask(`why?${new URLSearchParams({ order: order.name })}`).then((answer) => {
      if (place.isConnected) place.replaceChildren(...explanation(gantt, answer));
    }, desk.report);
    return place;
  }

  #route(order) {
    const { gantt } = this;
    const steps = order.bars.map((bar, index) => {
      const [state, kind] = STATES[bar.progress?.state] ?? [];
      const percent = bar.progress?.percent && kind !== "done" ? `, ${bar.progress.percent}%` : "";
      const step = element(
        "button",
        { className: "step", ariaCurrent: String(bar === gantt.focused) },
        element("strong", {}, `${bar.name} · ${machineName(bar)}`),
        element("span", {}, gantt.clock.span(bar.start, bar.end)),
        element("span", { className: "muted" }, effort(bar)),
        detailsLine(bar.details),
        element(
          "span",
          { className: "chips" },
          state && badge(state + percent, kind),
          bar.pinned && badge("Pinned"),
          bar.frozen && badge("Frozen"),
        ),
      );
      step.dataset.focus = `step-${index}`;
      step.onclick = () => {
        gantt.select(order, bar);
        gantt.chart.reveal([bar]);
      };
      return element("li", {}, step, bar === gantt.focused && this.#stepActions(bar));
    });
    return element("ol", { className: "route" }, ...steps);
  }

  #stepActions(bar) {
    const { desk, gantt } = this;
    const mayMove = gantt.plan.editable && isMovable(bar);
    const pin = bar.pinned
      ? button("Unpin", () => desk.edit({ kind: "unpin", ...nameOf(bar) }))
      : button("Pin", () => desk.openDialog("pin", { bar }));
    return element(
      "div",
      { className: "actions" },
      mayMove && pin,
      mayMove && button("Move", () => desk.openDialog("move", { bar })),
      button("Its queue", () => desk.showQueue(bar)),
      button("Report", () => desk.openDialog("progress", { bar })),
    );
  }
}
