// A model's page: the fields that its kind needs, and the residual plots.

import { asText, line, marker, plot } from "../dss/plots.js";
import { token } from "../dss/theme.js";
import { chart, picture } from "./page.js";

const ready = document.querySelector("[name=ready]");

function showFields() {
  const shown = { x: ready.value, y: ready.value, model: !ready.value, start: !ready.value };
  for (const [name, is] of Object.entries(shown)) document.querySelector(`[data-setting="${name}"]`).hidden = !is;
  for (const summary of document.querySelectorAll("[data-for]")) summary.hidden = summary.dataset.for !== ready.value;
}
ready.addEventListener("change", showFields);
showFields();

const titled = (x, y) => ({ xaxis: { title: { text: asText(x) } }, yaxis: { title: { text: asText(y) } } });

function rows(across, up) {
  const { row, is_outlier } = picture.residuals;
  return [false, true].map((kind) => {
    const own = (values) => values.filter((_, at) => is_outlier[at] === kind);
    return {
      name: kind ? "Outliers" : "Rows",
      x: own(across),
      y: own(up),
      text: own(row),
      mode: "markers",
      marker: {
        color: token(kind ? "bad" : "accent"),
        size: row.length > 300 ? 4 : 7,
        opacity: 0.75,
        symbol: kind ? "diamond" : "circle",
      },
      hovertemplate: "Row %{text}: %{x:.5~g}, %{y:.5~g}<extra></extra>",
    };
  });
}

function fitted() {
  const { residuals, curve, observed } = picture;
  const ends = [Math.min(...residuals.fitted), Math.max(...residuals.fitted)];
  const model = { name: "Model", x: curve?.x ?? ends, y: curve?.y ?? ends, ...line("ink"), hoverinfo: "skip" };
  const traces = [...rows(residuals.x ?? residuals.fitted, residuals.observed), model];
  return { traces, layout: titled(curve?.name ?? "What the model gives", observed) };
}

function residuals() {
  const { x, fitted, residual } = picture.residuals;
  const layout = { ...titled(picture.curve?.name ?? "What the model gives", "Residual"), showlegend: false };
  return { traces: rows(x ?? fitted, residual), layout: { ...layout, shapes: [marker({ y: 0 }, "")] } };
}

function quantiles() {
  const { residual, normal } = picture.quantiles;
  const [ends, scale] = [[normal[0], normal.at(-1)], picture.loss_scale ?? picture.residual_sd];
  const traces = [
    { x: normal, y: residual, mode: "markers", marker: { color: token("accent"), size: 6 }, hoverinfo: "y" },
    { x: ends, y: ends.map((end) => end * scale), ...line("muted", { dash: "dot", width: 1 }), hoverinfo: "skip" },
  ];
  return { traces, layout: { ...titled("Normal quantile", "Residual"), showlegend: false } };
}

for (const figure of picture ? [fitted, residuals, quantiles] : []) plot(chart(figure.name), figure);
