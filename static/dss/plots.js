// What every Plotly chart shares.

import { onThemeChange, token } from "./theme.js";

/** Plotly reads a few HTML tags in its labels. */
export const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const redraws = new WeakMap(); // by container, for its latest figure

/** Draw the `{ traces, layout }` that `figure` gives, now and whenever the theme changes. */
export function plot(container, figure) {
  const draw = () => {
    const { traces, layout } = figure();
    const axis = { zeroline: false, ticks: "", automargin: true, gridcolor: token("line") };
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
