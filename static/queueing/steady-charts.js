// The charts of a steady queue. Each gives Plotly's traces and layout.

import { line, MARGIN, marker } from "../dss/plots.js";
import { token } from "../dss/theme.js";

const FIXED_TEAMS = ["series-4", "series-2"];
const SHOWN = 0.998; // of the time
export const SHARE = { tickformat: ".0%", hoverformat: ".1%" };

/** Seconds, minutes or hours, as suits the longest of the times. */
function timeAxis(times, secondsEach) {
  const longest = times.at(-1) * secondsEach;
  const [seconds, name] = longest > 18_000 ? [3600, "Hours"] : longest > 240 ? [60, "Minutes"] : [1, "Seconds"];
  const scale = secondsEach / seconds;
  const xaxis = { title: { text: `${name} of waiting` }, hoverformat: ".3~r" };
  return { scale, x: times.map((time) => time * scale), xaxis };
}

const fixedTeams = (result) =>
  (result.fixed_teams ?? []).map((team, at) => ({ ...team, colour: FIXED_TEAMS[at] })).filter((t) => !t.overloaded);

export function waits({ result, seconds, target }) {
  const { scale, x, xaxis } = timeAxis(result.waiting.times, seconds);
  const own = { name: result.fixed_teams ? "With the rule" : "This team", ...line("accent", { width: 3 }) };
  const traces = [
    { x, y: result.waiting.started, ...own },
    ...fixedTeams(result).map((team) => ({
      x,
      y: team.waiting.started,
      name: `Always ${team.servers}`,
      ...line(team.colour),
    })),
  ];
  const shapes = target ? [marker({ x: target * scale }, "Target")] : [];
  const least = Math.min(0.9, ...traces.map((trace) => trace.y[0]));
  const yaxis = { ...SHARE, range: [Math.floor(5 * least) / 5, 1.01] };
  return { traces, layout: { margin: MARGIN, hovermode: "x unified", showlegend: true, shapes, xaxis, yaxis } };
}

export function states({ result, alarm_line, action_line }) {
  const { first, regular, extra_on } = result.distribution;
  const bar = (y, name, colour) => ({ type: "bar", x0: first, y, name, marker: { color: token(colour) } });
  const traces = [bar(regular, "Regulars", "series-other")];
  let [sum, low, high] = [0, first, first];
  for (const [at, chance] of regular.entries()) {
    if (sum < 1 - SHOWN) low = first + at;
    if (sum < SHOWN) high = first + at;
    sum += chance + extra_on[at];
  }
  const shapes = [];
  if (result.fixed_teams) {
    traces.push(bar(extra_on, "Extra hands in", "accent"));
    for (const { servers, colour, distribution } of fixedTeams(result)) {
      traces.push({ x0: distribution.first, y: distribution.regular, name: `Always ${servers}`, ...line(colour) });
    }
    shapes.push(marker({ x: alarm_line }, "Let go", "end", "right"), marker({ x: action_line }, "Call in", "end"));
  }
  const xaxis = { title: { text: "Customers present" }, range: [low - 0.6, high + 0.6], showgrid: false };
  const yaxis = { ...SHARE, tickformat: ".1~%", rangemode: "tozero" };
  const layout = { margin: MARGIN, barmode: "stack", bargap: high - low > 60 ? 0 : 0.15, hovermode: "x unified" };
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal", itemwidth: 30 };
  return { traces, layout: { ...layout, legend, showlegend: true, shapes, xaxis, yaxis } };
}

export function frontier({ result, seconds }) {
  const points = (policies, name, look) => ({
    x: policies.map((policy) => policy.service_level),
    y: policies.map((policy) => (policy.cost * 3600) / seconds),
    text: policies.map((policy) => policy.rule.replaceAll(". ", ".<br>")),
    hovertemplate: "%{x:.1%} for %{y:,.2f} an hour<br>%{text}<extra></extra>",
    name,
    mode: "markers",
    ...look,
  });
  const least = Math.min(result.frontier[0].service_level, result.service_target || 1) - 0.1;
  const teams = result.fixed_teams.filter((team) => team.service_level >= least);
  const traces = [
    points(result.frontier, "Cheapest policies", { ...line("accent", { shape: "vh" }), mode: "lines+markers" }),
    points(teams, "Fixed teams", { marker: { color: token("series-4"), size: 10, symbol: "square" } }),
    points([result.best], "Best", { marker: { color: token("good"), size: 17, symbol: "star" } }),
  ];
  const shapes = result.service_target ? [marker({ x: result.service_target }, "Target", "end")] : [];
  const xaxis = { tickformat: ".2~%", title: { text: "Start within the target" } };
  return { traces, layout: { margin: MARGIN, shapes, xaxis, yaxis: { title: { text: "Cost an hour" } } } };
}

export function withInterval(x, { low, high, mean, exact }) {
  const band = { mode: "lines", line: { width: 0 }, fill: "toself", fillcolor: token("series-0"), opacity: 0.45 };
  // One closed outline for each unbroken run, since Plotly would fill across the breaks.
  const outline = { x: [], y: [] };
  for (let from = 0, at = 0; at <= x.length; at++) {
    if (at < x.length && low[at] !== null) continue;
    const run = Array.from({ length: at - from }, (_, step) => from + step);
    outline.x.push(...run.map((n) => x[n]), ...run.toReversed().map((n) => x[n]), null);
    outline.y.push(...run.map((n) => low[n]), ...run.toReversed().map((n) => Math.min(1, high[n])), null);
    from = at + 1;
  }
  return [
    { ...band, ...outline, hoverinfo: "skip", name: "95% interval" },
    { x, y: mean, name: "Simulated", ...line("accent") },
    { x, y: exact, name: "Exact, exponential", ...line("series-4") },
  ];
}

export function simulatedWaits(curve) {
  const { x, xaxis } = timeAxis(curve.times, curve.seconds);
  return { traces: withInterval(x, curve), layout: { margin: MARGIN, hovermode: "x unified", xaxis, yaxis: SHARE } };
}
