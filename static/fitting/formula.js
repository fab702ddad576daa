// A formula's page: convergence curves, and one method followed through its iterations.

import { element } from "../dss/dom.js";
import { line, plot } from "../dss/plots.js";
import { land } from "./land.js";
import { COLOURS, chart, LOGARITHMIC, part, picture, short } from "./page.js";

function convergence(key, floor) {
  const traces = picture.runs.map(({ label, history }, at) => ({
    name: label,
    y: history.map((record) => (record[key] > floor ? record[key] - floor : null)),
    ...line(COLOURS[at]),
  }));
  const lengths = picture.runs.map(({ history }) => history.length);
  const across = Math.max(...lengths) > 8 * Math.min(...lengths) + 200 ? { type: "log" } : {};
  return {
    traces,
    layout: { xaxis: { title: { text: "Iteration" }, ...across }, yaxis: LOGARITHMIC, showlegend: true },
  };
}

function follow() {
  const { history } = picture.runs[part("followed").value];
  const keys = [...part("history").querySelectorAll("[data-key]")].map(({ dataset }) => dataset.key);
  const rows = history.map((record, number) =>
    element(
      "tr",
      { className: record.outcome },
      element("th", { scope: "row" }, `${number}${record.outcome === "accepted" ? "" : ` ${record.outcome}`}`),
      ...keys.map((key) => element("td", { className: "number" }, short(record[key], key === "value" ? 7 : 3))),
    ),
  );
  part("history").tBodies[0].replaceChildren(...rows);
  Object.assign(part("iteration"), { max: history.length - 1, value: history.length - 1 });
  step();
}

function step(event) {
  const [number, { rows }] = [Number(part("iteration").value), part("history").tBodies[0]];
  part("iteration").nextElementSibling.textContent = `${number} of ${rows.length - 1}`;
  part("history").querySelector(".chosen")?.classList.remove("chosen");
  rows[number].classList.add("chosen");
  if (event) part("history").parentElement.scrollTop = rows[number].offsetTop - 120;
  if (picture.land) plot(chart("land"), () => land(picture, Number(part("followed").value), number));
}

if (picture) {
  const least = Math.min(...picture.runs.map(({ history }) => history.at(-1).value ?? Infinity));
  plot(chart("value"), () => convergence("value", least));
  plot(chart("gradient_norm"), () => convergence("gradient_norm", 0));
  part("followed").addEventListener("change", follow);
  part("iteration").addEventListener("input", step);
  follow();
}
