// Draws each [data-chart] of a result's page.

import { plot } from "../dss/plots.js";
import * as intervalCharts from "./interval-charts.js";
import { frontier, simulatedWaits } from "./steady-charts.js";

const figures = { ...intervalCharts, frontier, simulatedWaits };
const data = JSON.parse(document.querySelector("#charts").textContent);

for (const container of document.querySelectorAll("[data-chart]")) {
  const { chart, from = chart } = container.dataset;
  plot(container, () => figures[chart](data[from]));
}
