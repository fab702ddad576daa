// The words beside the picture: a bar's tooltip, an order's panel and the legend.

import { element } from "../../dss/dom.js";
import { duration, workingTime } from "./clock.js";
import { seriesToken } from "./palette.js";
import { machineName } from "./plan.js";

const PRIORITIES = ["1 · Normal", "2 · High", "3 · Urgent"];
const TOOLTIP_OFFSET = 14;

const muted = (text) => text && element("span", { className: "muted" }, text);
const joined = (...parts) => parts.filter(Boolean).join(" · ");
const makeUp = (order) => joined(order.customer, order.product, order.quantity?.toLocaleString("en"));

function effort(bar) {
  return joined(
    workingTime(bar.minutes),
    bar.family,
    bar.changeover && `${workingTime(bar.changeover)} changeover first`,
    bar.waitAfter && `then waits ${duration(bar.waitAfter)}`,
  );
}

function verdict(order) {
  if (order.due === null) return "No due date";
  if (order.end === order.due) return "On time";
  return order.late
    ? `${duration(order.end - order.due)} late`
    : `On time, with ${duration(order.due - order.end)} to spare`;
}

export function showTooltip(tooltip, clock, { bar, x, y }) {
  tooltip.hidden = !bar;
  if (!bar) return;
  const { order } = bar;
  const lines = [
    element("strong", {}, `${order.name} · ${bar.name}`),
    muted(makeUp(order)),
    element("span", {}, `${machineName(bar)}, ${clock.span(bar.start, bar.end)}`),
    muted(effort(bar)),
    order.late && element("strong", { className: "bad" }, `The order is ${verdict(order)}`),
  ];
  tooltip.replaceChildren(...lines.filter(Boolean));
  const place = (at, size, room) =>
    at + TOOLTIP_OFFSET + size < room ? at + TOOLTIP_OFFSET : at - TOOLTIP_OFFSET - size;
  tooltip.style.left = `${place(x, tooltip.offsetWidth, tooltip.parentElement.clientWidth)}px`;
  tooltip.style.top = `${place(y, tooltip.offsetHeight, tooltip.parentElement.clientHeight)}px`;
}

export function showOrder(panel, clock, order, focused, { routeOnly, onRouteOnly, onBar, onClose }) {
  panel.hidden = !order;
  if (!order) return;
  const facts = {
    Priority: PRIORITIES[order.priority - 1],
    Release: order.release !== null && clock.moment(order.release),
    Due: order.due !== null && clock.moment(order.due),
    Ends: clock.moment(order.end),
  };
  const steps = order.bars.map((bar) => {
    const button = element(
      "button",
      { ariaCurrent: String(bar === focused) },
      element("strong", {}, `${bar.name} · ${machineName(bar)}`),
      element("span", {}, clock.span(bar.start, bar.end)),
      muted(effort(bar)),
    );
    button.addEventListener("click", () => {
      for (const other of panel.querySelectorAll("li button")) other.ariaCurrent = String(other === button);
      onBar(bar);
    });
    return element("li", {}, button);
  });
  const toggle = element("input", {
    type: "checkbox",
    checked: routeOnly,
    onchange: () => onRouteOnly(toggle.checked),
  });
  panel.replaceChildren(
    element(
      "header",
      {},
      element("h2", {}, order.name),
      element("button", { ariaLabel: "Close", onclick: onClose }, "×"),
    ),
    element("p", { className: "muted" }, makeUp(order)),
    element("span", { className: `badge ${order.late ? "failed" : "done"}` }, verdict(order)),
    element(
      "dl",
      {},
      ...Object.entries(facts).flatMap(([term, fact]) =>
        fact ? [element("dt", {}, term), element("dd", {}, fact)] : [],
      ),
    ),
    routeOnly === null ? "" : element("label", { className: "check" }, toggle, "Show only its machines"),
    element("ol", {}, ...steps),
  );
}

export function showLegend(legend, products) {
  const swatch = (series) => element("i", { className: "swatch", style: `background: var(--${seriesToken(series)})` });
  legend.replaceChildren(...products.map((product, series) => element("span", {}, swatch(series), product)));
}
