// The actual times of a product's operation, with the template's line and the fitted one.

import { asText, line, plot } from "../dss/plots.js";
import { token } from "../dss/theme.js";

const found = JSON.parse(document.querySelector("#estimate").textContent);
const runs = found.evidence.filter(({ quantity }) => quantity);
const ends = [0, 1.05 * Math.max(1, ...runs.map(({ quantity }) => quantity))];

function points(name, colour, symbol, belongs) {
  const own = runs.filter(belongs);
  return {
    name,
    x: own.map(({ quantity }) => quantity),
    y: own.map(({ minutes }) => minutes),
    text: own.map(({ order }) => asText(order)),
    mode: "markers",
    marker: { color: token(colour), size: 8, symbol },
    hovertemplate: "%{text}: %{x:,} in %{y:,} min<extra></extra>",
  };
}

function rateLine(name, rate, look) {
  const minutes = (quantity) => (rate.setup ?? 0) + (rate.per_hour ? (60 * quantity) / rate.per_hour : 0);
  return rate && { name, x: ends, y: ends.map(minutes), ...look, hoverinfo: "skip" };
}

plot(document.querySelector("#evidence"), () => ({
  traces: [
    rateLine("The template", found.old, line("muted", { dash: "dash" })),
    rateLine("From the actual times", found.new, line("accent")),
    points("Runs", "accent", "circle", ({ is_used, is_outlier }) => is_used && !is_outlier),
    points("Outliers", "bad", "diamond", ({ is_outlier }) => is_outlier),
    points("Left out", "muted", "circle-open", ({ is_used }) => !is_used),
  ].filter(Boolean),
  layout: { xaxis: { title: { text: "Quantity" } }, yaxis: { title: { text: "Minutes" }, rangemode: "tozero" } },
}));
