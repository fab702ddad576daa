// The heat map of load per centre and day.

import { fetchSource } from "../dss/dom.js";
import { asText, plot } from "../dss/plots.js";
import { token } from "../dss/theme.js";

const ROW_HEIGHT = 20;
const MOST_DAYS_WITH_GAPS = 120;

const chart = document.getElementById("load");
const { days, centres } = await fetchSource(chart);

const A_MONDAY = "2001-01-01";
const dayTicks = days.length > 90 ? {} : { tick0: A_MONDAY, dtick: 864e5 * (days.length > 16 ? 7 : 1) };

plot(chart, () => {
  const rows = centres.map((_, index) => index);
  const heat = {
    type: "heatmap",
    x: days,
    y: rows,
    z: centres.map((c) => c.open_hours.map((open, day) => (open ? c.busy_hours[day] / open : null))),
    text: centres.map((c) =>
      c.open_hours.map((open, day) => `${asText(c.name)}<br>${c.busy_hours[day].toFixed(1)} of ${open.toFixed(1)} h`),
    ),
    hovertemplate: "%{x|%a %-d %b}, %{text} (%{z:.0%})<extra></extra>",
    hoverongaps: false,
    zmin: 0,
    zmax: 1,
    xgap: days.length > MOST_DAYS_WITH_GAPS ? 0 : 2,
    ygap: 2,
    colorscale: ["low", "mid", "high"].map((level, index) => [index / 2, token(`heat-${level}`)]),
    colorbar: { tickformat: ".0%", thickness: 10, outlinewidth: 0, lenmode: "pixels", len: 160, y: 1, yanchor: "top" },
  };
  const plain = { showgrid: false };
  const layout = {
    height: Math.max(240, 70 + ROW_HEIGHT * centres.length),
    xaxis: {
      ...plain,
      type: "date",
      side: "top",
      tickformat: "%a<br>%-d %b",
      ...dayTicks,
    },
    yaxis: {
      ...plain,
      autorange: "reversed",
      fixedrange: true,
      tickvals: rows,
      ticktext: centres.map((centre) => asText(centre.name)),
      ticklabelstandoff: 8,
    },
  };
  return { traces: [heat], layout };
});
