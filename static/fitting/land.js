// The methods' paths over a formula's contours, or along its curve if it has one variable.

import { asText, line } from "../dss/plots.js";
import { token } from "../dss/theme.js";
import { COLOURS } from "./page.js";

const MOST_REGIONS = 60;

/** The method `followed` is drawn up to an iteration, with its trust regions. The others are drawn whole, and faint. */
export function land({ land: { axes, values }, names, runs }, followed, iteration) {
  const isFlat = axes.length === 2;
  const paths = runs.map(({ label, history }, at) => {
    const shown = at === followed ? history.slice(0, iteration + 1) : history;
    return {
      name: label,
      x: shown.map(({ x }) => x[0]),
      y: shown.map(({ x, value }) => (isFlat ? x[1] : value)),
      customdata: shown.map(({ value }) => value),
      hovertemplate: "Iteration %{pointNumber}: %{customdata:.6~g}",
      ...line(COLOURS[at], { width: at === followed ? 2.5 : 1.2 }),
      mode: "lines+markers",
      marker: { size: at === followed ? 6 : 3 },
      opacity: at === followed ? 1 : 0.6,
    };
  });
  const axis = (at) => ({ title: { text: asText(names[at]) }, range: [axes[at][0], axes[at].at(-1)], showgrid: false });
  const ground = isFlat ? contours(axes, values) : { x: axes[0], y: values, ...line("line-strong"), showlegend: false };
  const known = values.flat().filter((value) => value !== null);
  const layout = {
    xaxis: axis(0),
    yaxis: isFlat ? axis(1) : { range: padded(Math.min(...known), Math.max(...known)) },
    shapes: isFlat ? regions(runs[followed].history.slice(0, iteration + 1), token(COLOURS[followed])) : [],
    uirevision: "kept",
    showlegend: true,
  };
  return { traces: [ground, ...paths], layout };
}

const padded = (low, high) => [low - (high - low) / 20, high + (high - low) / 20];

/** By rank, so that a narrow valley gets as many lines as its steep sides. */
function contours([x, y], values) {
  const sorted = values
    .flat()
    .filter((value) => value !== null)
    .sort((a, b) => a - b);
  const rank = new Map(sorted.map((value, at) => [value, Math.sqrt(at / sorted.length)]));
  return {
    type: "contour",
    x,
    y,
    z: values.map((row) => row.map((value) => rank.get(value) ?? null)),
    ncontours: 16,
    colorscale: [
      [0, token("surface")],
      [1, token("line")],
    ],
    line: { color: token("line-strong"), width: 0.6 },
    showscale: false,
    hoverinfo: "skip",
  };
}

function regions(history, color) {
  const circles = history.slice(1).map(({ radius, accepted }, at) => {
    const [x, y] = history[at].x;
    const isLast = at === history.length - 2;
    const look = {
      line: { color, width: isLast ? 2 : 1, dash: accepted ? "solid" : "dot" },
      opacity: isLast ? 0.9 : 0.25,
    };
    return radius && { type: "circle", x0: x - radius, x1: x + radius, y0: y - radius, y1: y + radius, ...look };
  });
  return circles.filter(Boolean).slice(-MOST_REGIONS);
}
