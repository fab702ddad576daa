// The GAIA plane.

import { element } from "../../dss/dom.js";
import { asText, plot } from "../../dss/plots.js";
import { token } from "../../dss/theme.js";
import { percent } from "./numbers.js";

const MOST_POINTS = 1000;
const MOST_LABELS = 20;
const MOST_LETTERS = 24;
const TRUSTWORTHY = 0.7;

let plotly = null;

/** Cut in the middle, since long names often differ only at the end. */
function shortened(name) {
  const [letters, half] = [[...name], MOST_LETTERS / 2];
  return letters.length > MOST_LETTERS ? [...letters.slice(0, half), "…", ...letters.slice(1 - half)].join("") : name;
}

/** Plotly is large, so it is fetched only when the plane is first opened. */
export function loadPlotly(src) {
  plotly ??= new Promise((onload) => document.head.append(element("script", { src, onload })));
  return plotly;
}

/** `order` has the alternatives' positions, the best first. */
export function drawGaia(pane, { quality, alternatives, criteria, decision }, order) {
  const caution = quality < TRUSTWORTHY ? ", which is too little to trust its detail" : "";
  pane.querySelector('[data-part="quality"]').textContent =
    `The plane keeps ${percent(quality)} of the information${caution}. Alternatives lie towards the criteria that ` +
    "they are good at, criteria that agree point the same way, and the thick line is where the weights pull.";
  const points = [...(order ?? alternatives.keys())].slice(0, MOST_POINTS).map((position) => alternatives[position]);
  const reach = (items) => Math.max(1e-9, ...items.map(({ x, y }) => Math.hypot(x, y)));
  const scale = (points.length > 1 && reach(points) > 1e-9 ? reach(points) : 1) / reach([...criteria, decision]);
  const ray = ({ x, y, label }, name, color, width) => ({
    x: [0, scale * x],
    y: [0, scale * y],
    mode: "lines+text",
    text: [
      "",
      criteria.length <= MOST_LABELS || width > 1.5
        ? asText((label ?? name).split(", ").map(shortened).join(", "))
        : "",
    ],
    hovertext: asText(name),
    hoverinfo: "text",
    textposition: `${y < 0 ? "bottom" : "top"} ${x < 0 ? "left" : "right"}`,
    textfont: { color },
    line: { color, width },
    cliponaxis: false,
  });
  plot(pane.querySelector(".gaia"), () => {
    const dots = {
      x: points.map(({ x }) => x),
      y: points.map(({ y }) => y),
      mode: "markers+text",
      text: points.map(({ name }, place) => (place < MOST_LABELS ? asText(shortened(name)) : "")),
      hovertext: points.map(({ name }) => asText(name)),
      hoverinfo: "text",
      textposition: "top center",
      textfont: { color: token("ink") },
      marker: { size: points.length > 60 ? 6 : 10, color: points.map((_, place) => token(place ? "accent" : "good")) },
      cliponaxis: false,
    };
    const axis = { showgrid: false, showticklabels: false, zeroline: true, zerolinecolor: token("line") };
    const layout = {
      showlegend: false,
      margin: { t: 16, r: 50, b: 16, l: 50 },
      xaxis: axis,
      yaxis: { ...axis, scaleanchor: "x" },
    };
    const rays = criteria.map((criterion) => ray(criterion, criterion.name, token("muted"), 1));
    return { traces: [...rays, ray(decision, "Decision", token("bad"), 4), dots], layout };
  });
}
