// What every Plotly chart shares.

import { onThemeChange, token } from "./theme.js";

export const MARGIN = { t: 44, r: 18, b: 12, l: 14 };

/** Plotly reads a few HTML tags in its labels. */
export const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const redraws = new WeakMap(); // by container, for its latest figure

/** Draw the `{ traces, layout }` that `figure` gives, now and whenever the theme changes. */
export function plot(container, figure) {
  const draw = () => {
    const { traces, layout } = figure();
    const axis = { zeroline: false, ticks: "", ticklabelstandoff: 4, automargin: true, gridcolor: token("line") };
    const themed = {
      margin: { t: 40, r: 20, b: 16, l: 20 },
      font: { family: token("font"), size: 12, color: token("muted") },
      paper_bgcolor: token("surface"),
      plot_bgcolor: token("surface"),
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      ...layout,
      xaxis: { ...axis, ...layout.xaxis },
      yaxis: { ...axis, ...layout.yaxis },
    };
    Plotly.react(container, traces, themed, { responsive: true, displayModeBar: false });
  };
  if (!redraws.has(container)) onThemeChange(() => redraws.get(container)());
  redraws.set(container, draw);
  draw();
}

export const line = (colour, more) => ({ mode: "lines", line: { color: token(colour), width: 2, ...more } });

/** A dotted line across the chart, at an x or a y. */
export function marker({ x, y }, text, side = "start", leaning = "left") {
  const place =
    y === undefined ? { x0: x, x1: x, y0: 0, y1: 1, yref: "paper" } : { y0: y, y1: y, x0: 0, x1: 1, xref: "paper" };
  const anchors = y === undefined ? { xanchor: leaning, yanchor: side === "end" ? "top" : "bottom" } : {};
  const label = { text, textposition: side, textangle: 0, ...anchors, font: { size: 11, color: token("muted") } };
  return { type: "line", ...place, line: { color: token("muted"), width: 1, dash: "dot" }, label };
}
