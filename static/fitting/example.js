// Example 4.1 under its slider. Every stop comes worked out with the page.

import { element } from "../dss/dom.js";
import { line, plot } from "../dss/plots.js";
import { token } from "../dss/theme.js";
import { chart, LOGARITHMIC, part, picture, short } from "./page.js";

const { examples, labels } = picture;

function fractions(shown) {
  const x = examples.map(({ epsilon }) => epsilon);
  const of = (method) => examples.map(({ steps }) => steps.find((step) => step.method === method).cauchy_fraction);
  const traces = [
    { name: labels.exact, x, y: of("exact"), ...line("chart-0") },
    { name: labels.scaled, x, y: of("scaled"), ...line("chart-1") },
    {
      x: [shown.epsilon],
      y: [shown.scaled_over_cauchy],
      mode: "markers",
      marker: { color: token("chart-1"), size: 11 },
      showlegend: false,
      hoverinfo: "skip",
    },
  ];
  return {
    traces,
    layout: { xaxis: { ...LOGARITHMIC, title: { text: "ε" }, dtick: 1 }, yaxis: { ...LOGARITHMIC, dtick: 1 } },
  };
}

function show() {
  const shown = examples[part("epsilon").value];
  document.querySelector("[name=epsilon]").value = shown.epsilon;
  part("epsilon").nextElementSibling.textContent = part("epsilon").ariaValueText = shown.epsilon;
  const figures = { ratio: shown.scaled_over_cauchy, condition: shown.condition, ...shown.bounds };
  for (const [name, value] of Object.entries(figures)) part(name).textContent = short(value, name === "ratio" ? 5 : 3);
  const rows = shown.steps.map(({ method, decrease, cauchy_fraction, optimal_fraction }) =>
    element(
      "tr",
      { className: method === "scaled" ? "chosen" : "" },
      element("th", { scope: "row" }, labels[method]),
      ...[decrease, cauchy_fraction, optimal_fraction].map((value) =>
        element("td", { className: "number" }, short(value, 5)),
      ),
    ),
  );
  part("steps").replaceChildren(...rows);
  plot(chart("fractions"), () => fractions(shown));
}

part("epsilon").addEventListener("input", show);
show();
