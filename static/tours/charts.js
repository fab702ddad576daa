// A tour's charts. Each gives Plotly's traces and layout.

import { detailPairs } from "../dss/dom.js";
import { asText, line, MARGIN } from "../dss/plots.js";
import { token } from "../dss/theme.js";

const MOST_NAMED = 40;
const MOST_WITH_ARROWS = 120;
const HIDDEN = { visible: false, showgrid: false };
const PLANE = {
  margin: { t: 10, r: 10, b: 10, l: 10 },
  showlegend: false,
  hovermode: "closest",
  uirevision: "kept",
  xaxis: HIDDEN,
  yaxis: { ...HIDDEN, scaleanchor: "x" },
};

const label = (name) => asText(name.length > 24 ? `${name.slice(0, 23)}…` : name);
const along = (points) => ({
  x: points.map((point) => point?.[0] ?? null),
  y: points.map((point) => point?.[1] ?? null),
});

function stops(names, points, start, details) {
  const size = names.length > 300 ? 3 : names.length > MOST_NAMED ? 6 : 9;
  const dots = {
    ...along(points),
    mode: names.length > MOST_NAMED ? "markers" : "markers+text",
    text: names.map(label),
    textposition: "top center",
    textfont: { color: token("ink"), size: 11.5 },
    hovertext: names.map((name, at) =>
      [name, ...detailPairs(details?.[at]).map((pair) => pair.join(": "))].map(asText).join("<br>"),
    ),
    hoverinfo: "text",
    marker: { color: token("ink"), size },
    cliponaxis: false,
  };
  return [
    dots,
    {
      ...along([points[start]]),
      mode: "markers",
      hoverinfo: "skip",
      marker: { color: token("bad"), size: 12, symbol: "square" },
    },
  ];
}

/** A head part of the way along each arc, clear of the one on the way back. */
function arrowheads(arcs, points, colour) {
  const [tails, heads] = [0, 1].map((end) => arcs.map((arc) => points[arc[end]]));
  const spots = tails.map(([x, y], at) => [x + 0.6 * (heads[at][0] - x), y + 0.6 * (heads[at][1] - y)]);
  const angle = tails.map(([x, y], at) => (Math.atan2(heads[at][0] - x, heads[at][1] - y) * 180) / Math.PI);
  return {
    ...along(spots),
    mode: "markers",
    hoverinfo: "skip",
    marker: { symbol: "triangle-up", size: 9, angle, color: token(colour) },
  };
}

export function route(picture, order) {
  const steps = (order ?? [])
    .map((stop, at) => [stop, order[(at + 1) % order.length]])
    .slice(0, picture.is_open ? -1 : undefined);
  return picture.points ? map(picture, order, steps) : matrix(picture, order ?? [...picture.names.keys()], steps);
}

function map({ names, points, details }, order, steps) {
  const path = steps.length ? [steps[0][0], ...steps.map(([, to]) => to)] : [];
  const traces = [
    {
      ...along(path.map((stop) => points[stop])),
      ...line("accent", { width: names.length > 300 ? 1.2 : 2 }),
      hoverinfo: "skip",
    },
  ];
  if (names.length <= MOST_WITH_ARROWS) traces.push(arrowheads(steps, points, "accent"));
  return { traces: [...traces, ...stops(names, points, order?.[0] ?? 0, details)], layout: PLANE };
}

function matrix({ names, costs }, order, steps) {
  const z = order.map((from) => order.map((to) => costs[from][to]));
  // A few very dear steps would leave all the others one colour.
  const sorted = z
    .flat()
    .filter((cost) => cost !== null)
    .sort((a, b) => a - b);
  const isSmall = order.length <= MOST_NAMED;
  const heat = {
    type: "heatmap",
    z,
    zmin: sorted[0],
    zmax: sorted[Math.floor(0.97 * sorted.length)],
    colorscale: ["low", "mid", "high"].map((name, at) => [at / 2, token(`heat-${name}`)]),
    colorbar: { thickness: 10, outlinewidth: 0 },
    xgap: Number(isSmall),
    ygap: Number(isSmall),
    hoverongaps: false,
    texttemplate: order.length <= 20 ? "%{z:.4~r}" : "",
    text: isSmall ? order.map((from) => order.map((to) => `${asText(names[from])} → ${asText(names[to])}`)) : undefined,
    hovertemplate: `${isSmall ? "%{text}" : "Place %{y} → %{x}"}: %{z}<extra></extra>`,
  };
  const outline = steps.flatMap((_, at) => {
    const [x, y] = [(at + 1) % order.length, at];
    return [[x - 0.5, y - 0.5], [x + 0.5, y - 0.5], [x + 0.5, y + 0.5], [x - 0.5, y + 0.5], [x - 0.5, y - 0.5], null];
  });
  const ticks = isSmall ? { tickvals: [...order.keys()], ticktext: order.map((stop) => label(names[stop])) } : {};
  const [axis, range] = [{ ...ticks, showgrid: false }, [-0.55, order.length - 0.45]];
  const layout = {
    margin: { ...MARGIN, t: 14 },
    showlegend: false,
    xaxis: { ...axis, range },
    yaxis: { ...axis, range: range.toReversed() },
  };
  return { traces: [heat, { ...along(outline), ...line("bad"), hoverinfo: "skip" }], layout };
}

export function fractional({ names, points: given, found }, arcs) {
  const turn = (stop) => (2 * Math.PI * found.order.indexOf(stop)) / names.length;
  const points = given ?? names.map((_, stop) => [Math.sin(turn(stop)), Math.cos(turn(stop))]);
  const byWidth = Map.groupBy(arcs, ([, , value]) => (value > 0.9999 ? 0 : Math.ceil(4 * value)));
  const lines = [...byWidth].map(([quarters, some]) => ({
    ...along(some.flatMap(([from, to]) => [points[from], points[to], null])),
    ...(quarters ? line("warn", { width: 0.7 * quarters, dash: "dash" }) : line("accent", { width: 2.5 })),
    hoverinfo: "skip",
  }));
  const heads = arrowheads(arcs, points, "accent");
  heads.marker.color = arcs.map(([, , value]) => token(value > 0.9999 ? "accent" : "warn"));
  const hovertext = arcs.map(
    ([from, to, value]) => `${asText(names[from])} → ${asText(names[to])}: ${value.toFixed(3)}`,
  );
  return {
    traces: [...lines, { ...heads, hovertext, hoverinfo: "text" }, ...stops(names, points, found.order[0])],
    layout: PLANE,
  };
}

export function closing({ curve, seconds }) {
  const points = [...curve, [Math.max(seconds, 1.1 * curve.at(-1)[0]), ...curve.at(-1).slice(1)]];
  const x = points.map(([time]) => Math.max(time, 1e-4));
  const [cost, bound] = [1, 2].map((column) => points.map((point) => point[column]));
  const traces = [
    { x, y: bound, name: "Bound", ...line("series-4", { shape: "hv" }) },
    {
      x,
      y: cost,
      name: "Best order",
      ...line("accent", { shape: "hv" }),
      fill: "tonexty",
      fillcolor: token("accent-soft"),
    },
  ];
  const xaxis = { type: "log", title: { text: "Seconds" }, hoverformat: ".3~r", tickformat: "~r", nticks: 8 };
  return { traces, layout: { margin: MARGIN, hovermode: "x unified", xaxis, yaxis: { hoverformat: ",.8~r" } } };
}
