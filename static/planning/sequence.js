// The timeline of a one-machine sequence, and the convergence of the methods compared.

import { asText, plot } from "../dss/plots.js";
import { token } from "../dss/theme.js";

const ROW_HEIGHT = 20;
const TALLEST = 1300;
const DASHES = ["solid", "dot", "dash", "dashdot", "longdash"];

const { jobs, comparison } = JSON.parse(document.getElementById("charts").textContent);
const rows = jobs.map((job, row) => ({ ...job, row, label: asText(job.name) }));
const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });

function bars(name, chosen, from, to, marker) {
  return {
    type: "bar",
    orientation: "h",
    name,
    marker,
    width: 0.7,
    y: chosen.map((job) => job.row),
    base: chosen.map(from),
    x: chosen.map((job) => to(job) - from(job)),
    hovertext: chosen.map(
      (job) => `${job.label}<br>${figure(from(job))} to ${figure(to(job))}, due ${figure(job.due)}`,
    ),
    hoverinfo: "text",
  };
}

plot(document.getElementById("timeline"), () => {
  const [start, end] = [(job) => job.start, (job) => job.end];
  const stripes = {
    color: token("bad"),
    pattern: { shape: "/", fgcolor: token("bad"), bgcolor: token("bad-soft"), size: 5 },
  };
  const labelled = rows.filter((job) => job.row % Math.ceil((rows.length * 14) / TALLEST) === 0);
  return {
    traces: [
      bars(
        "On time",
        rows.filter((job) => job.lateness <= 0),
        start,
        end,
        { color: token("series-0") },
      ),
      bars(
        "Late",
        rows.filter((job) => job.lateness > 0),
        start,
        end,
        stripes,
      ),
      bars(
        "Changeover",
        rows.filter((job) => job.changeover),
        (job) => job.start - job.changeover,
        start,
        { color: token("ink") },
      ),
      {
        name: "Due",
        mode: "markers",
        marker: { symbol: "diamond", size: 7, color: token("ink") },
        x: rows.map((job) => job.due),
        y: rows.map((job) => job.row),
        hoverinfo: "x",
      },
    ],
    layout: {
      height: Math.min(TALLEST, 110 + ROW_HEIGHT * rows.length),
      barmode: "overlay",
      yaxis: {
        range: [rows.length - 0.4, -0.6],
        showgrid: false,
        tickvals: labelled.map((job) => job.row),
        ticktext: labelled.map((job) => job.label),
        ticklabelstandoff: 8,
      },
    },
  };
});

if (comparison.length) {
  plot(document.getElementById("convergence"), () => ({
    traces: comparison.map(({ label, curve }, index) => ({
      name: label,
      mode: "lines+markers",
      marker: { size: curve.map((_, point) => (point === curve.length - 1 ? 8 : 0)), opacity: 1, line: { width: 0 } },
      line: { color: token(["accent", "warn", "good", "bad", "muted"][index]), dash: DASHES[index] },
      x: curve.map(([seconds]) => seconds),
      y: curve.map(([, cost]) => cost),
    })),
    layout: {
      height: 360,
      xaxis: { type: "log", dtick: 1, exponentformat: "none", title: { text: "Seconds" } },
      yaxis: { title: { text: "Best cost so far, mean of the runs" } },
    },
  }));
}
