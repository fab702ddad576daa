// The charts of a demand's intervals. Each gives Plotly's traces and layout.

import { line, MARGIN, marker } from "../dss/plots.js";
import { token } from "../dss/theme.js";
import { SHARE, withInterval } from "./steady-charts.js";

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const [MINUTE, DAY] = [60_000, 86_400_000];
const A_MONDAY = Date.UTC(2024, 0, 1);
const FORMATS = { day: "%H:%M", week: "%a %H:%M", dates: "%a %-d %b<br>%H:%M" };

/** On the wall clock. A week without dates is laid on some week that has them. */
function moment(label) {
  if (/^\d{4}/.test(label)) return Date.parse(`${label.slice(0, 16).replace(" ", "T")}Z`);
  const [hours, minutes] = label.slice(-5).split(":").map(Number);
  return A_MONDAY + Math.max(0, DAYS.indexOf(label.slice(0, 3))) * DAY + (60 * hours + minutes) * MINUTE;
}

const plotted = (time) => new Date(time).toISOString().slice(0, 19);

class Axis {
  constructor(series) {
    this.series = series;
    this.length = series.interval_minutes * MINUTE;
    this.starts = series.start.map(moment);
  }

  /** Level steps, which break, or fall to `rest`, wherever the intervals do not follow each other. */
  steps(values, rest = null) {
    const [x, y] = [[], []];
    const add = (time, value) => x.push(plotted(time)) + y.push(value);
    for (const [at, start] of this.starts.entries()) {
      add(start, values[at] ?? rest);
      const end = start + this.length;
      if (this.starts[at + 1] === end && values[at + 1] !== null) continue;
      add(end - 1000, values[at] ?? rest);
      add(end - 1000, rest);
      if (this.starts[at + 1] > end) add(this.starts[at + 1], rest);
    }
    return { x, y };
  }

  /** Hours that no day has are cut out, and a long demand opens on its first fortnight. */
  layout(more) {
    const [first, last] = [this.starts[0], this.starts.at(-1) + this.length];
    const hours = this.starts.map((start) => (start % DAY) / 3_600_000);
    const opens = Math.floor(hours.reduce((a, b) => Math.min(a, b)));
    const closes = Math.ceil(hours.reduce((a, b) => Math.max(a, b)) + this.length / 3_600_000) + 1;
    const format = FORMATS[this.series.period];
    const xaxis = {
      type: "date",
      range: [plotted(first), plotted(Math.min(last, first + 14 * DAY))],
      hoverformat: format.replace("<br>", " "),
      tickformat: format,
      rangebreaks:
        last - first > DAY && closes - opens < 21 && closes < 24 ? [{ pattern: "hour", bounds: [closes, opens] }] : [],
    };
    const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" };
    const yaxis = { rangemode: "tozero", fixedrange: true, ...more.yaxis };
    return { margin: MARGIN, hovermode: "x unified", legend, showlegend: true, ...more, xaxis, yaxis };
  }
}

const stepped = (colour, width = 2) => line(colour, { shape: "hv", width });
const filled = (colour) => ({ ...stepped(colour, 0), fill: "tozeroy", fillcolor: token(colour) });
const titled = (text) => ({ title: { text } });
const beside = (text) => ({
  ...titled(text),
  overlaying: "y",
  side: "right",
  rangemode: "tozero",
  showgrid: false,
  zeroline: false,
  fixedrange: true,
  automargin: true,
  tickmode: "auto",
  hoverformat: ".3~r",
});

export function need(series) {
  const axis = new Axis(series);
  const traces = [
    { ...axis.steps(series.agents, 0), name: "People to roster", ...filled("series-0") },
    { ...axis.steps(series.calls), name: "Customers", yaxis: "y2", ...stepped("ink", 1.3) },
  ];
  if (series.added?.some(Boolean)) {
    traces.push({ ...axis.steps(series.added, 0), name: "Of those, for backlog", ...filled("series-4") });
  }
  return { traces, layout: axis.layout({ yaxis: titled("People"), yaxis2: beside("Customers") }) };
}

export function backlog(series) {
  const axis = new Axis(series);
  const traces = [{ ...axis.steps(series.backlog, 0), name: "Left waiting", ...filled("series-other"), opacity: 0.5 }];
  const before = series.uncorrected_service_level;
  if (before)
    traces.push({ ...axis.steps(before), name: "Before correction", yaxis: "y2", ...stepped("series-4", 1.5) });
  traces.push({ ...axis.steps(series.service_level), name: "Start in time", yaxis: "y2", ...stepped("accent", 1.5) });
  const shapes = [{ ...marker({ y: series.service_target }, "Target"), yref: "y2" }];
  const yaxis2 = { ...beside("Start in time"), ...SHARE, range: [0, 1.02] };
  const most = series.backlog.reduce((a, b) => Math.max(a, b), 1);
  const yaxis = { ...titled("Left waiting"), range: [0, 2 * most], hoverformat: ".3~r" };
  return { traces, layout: axis.layout({ shapes, yaxis, yaxis2 }) };
}

export function cover(series) {
  const axis = new Axis(series);
  const met = series.agents.map((need, at) => (need === null ? null : Math.min(need, series.cover[at])));
  const traces = [
    { ...axis.steps(series.agents, 0), name: "Short", ...filled("bad"), hoverinfo: "skip" },
    { ...axis.steps(met, 0), name: "Need that is met", ...filled("series-0"), hoverinfo: "skip" },
    { ...axis.steps(series.agents), name: "Need", showlegend: false, ...stepped("series-0", 0) },
    { ...axis.steps(series.cover), name: "Cover", ...stepped("ink", 1.5) },
  ];
  const isShort = met.some((people, at) => people < series.agents[at]);
  return { traces: traces.slice(isShort ? 0 : 1), layout: axis.layout({ yaxis: titled("People") }) };
}

export function profile(series) {
  const x = [...new Set(series.start.map((label) => label.slice(-5)))].sort();
  const days = DAYS.filter((day) => series.start.some((label) => label.startsWith(day)));
  const calls = new Map(series.start.map((label, at) => [label, series.calls[at]]));
  const heat = {
    type: "heatmap",
    x,
    y: days.map((day) => day[0].toUpperCase() + day.slice(1)),
    z: days.map((day) => x.map((clock) => calls.get(`${day} ${clock}`) ?? null)),
    colorscale: ["low", "mid", "high"].map((name, at) => [at / 2, token(`heat-${name}`)]),
    colorbar: { thickness: 10, outlinewidth: 0 },
    xgap: x.length > 100 ? 0 : 1,
    ygap: 2,
    zmin: 0,
    zmax: Math.max(...series.calls),
    hoverongaps: false,
    hovertemplate: "%{y} %{x}: %{z:.3~r}<extra></extra>",
  };
  const xaxis = {
    type: "category",
    showgrid: false,
    dtick: Math.ceil(x.length / 12 / (60 / series.interval_minutes)) * Math.ceil(60 / series.interval_minutes),
  };
  return {
    traces: [heat],
    layout: { margin: { ...MARGIN, t: 14 }, xaxis, yaxis: { autorange: "reversed", showgrid: false } },
  };
}

export function simulatedService(series) {
  const axis = new Axis(series);
  const [x, values] = [[], { low: [], high: [], mean: [], exact: [] }];
  for (const [at, start] of axis.starts.entries()) {
    const isLast = axis.starts[at + 1] !== start + axis.length;
    x.push(...Array(1 + isLast).fill(plotted(start + axis.length / 2)));
    for (const key in values) values[key].push(series[key][at], ...(isLast ? [null] : []));
  }
  const shapes = [marker({ y: series.service_target }, "Target")];
  return { traces: withInterval(x, values), layout: axis.layout({ shapes, yaxis: { ...SHARE, rangemode: "normal" } }) };
}
