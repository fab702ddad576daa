// The words beside the picture: a bar's tooltip and the legend.

import { detailsLine, element } from "../../dss/dom.js";
import { duration, workingTime } from "./clock.js";
import { seriesToken } from "./palette.js";
import { machineName } from "./plan.js";

const TOOLTIP_OFFSET = 14;

const muted = (text) => text && element("span", { className: "muted" }, text);
const joined = (...parts) => parts.filter(Boolean).join(" · ");
export const makeUp = (order) => joined(order.customer, order.product, order.quantity?.toLocaleString("en"));

export function effort(bar) {
  return joined(
    workingTime(bar.minutes),
    bar.family,
    bar.changeover && `${workingTime(bar.changeover)} changeover first`,
    bar.waitAfter && `then waits ${duration(bar.waitAfter)}`,
  );
}

export function verdict(order) {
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
    detailsLine({ ...order.details, ...bar.details }),
    muted(joined(bar.progress?.state, bar.pinned && "pinned", bar.frozen && "frozen", order.isHeld && "on hold")),
    order.late && element("strong", { className: "bad" }, `The order is ${verdict(order)}`),
  ];
  tooltip.replaceChildren(...lines.filter(Boolean));
  const place = (at, size, room) =>
    at + TOOLTIP_OFFSET + size < room ? at + TOOLTIP_OFFSET : at - TOOLTIP_OFFSET - size;
  tooltip.style.left = `${place(x, tooltip.offsetWidth, tooltip.parentElement.clientWidth)}px`;
  tooltip.style.top = `${place(y, tooltip.offsetHeight, tooltip.parentElement.clientHeight)}px`;
}

export function showLegend(legend, products) {
  const swatch = (series) => element("i", { className: "swatch", style: `background: var(--${seriesToken(series)})` });
  legend.replaceChildren(...products.map((product, series) => element("span", {}, swatch(series), product)));
}
