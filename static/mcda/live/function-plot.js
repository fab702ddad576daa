// A criterion's preference function, drawn over the spread of the differences between alternatives.

import { element, svgElement } from "../../dss/dom.js";
import { brief } from "./numbers.js";
import { isProportional } from "./thresholds.js";

const [WIDTH, HEIGHT, POINTS] = [320, 64, 160];

/** Proportional thresholds are drawn as they are at the criterion's median performance. */
export function functionPlot(criterion, method) {
  const { span, median, histogram } = criterion.spread;
  if (!span) return element("p", { className: "muted" }, "All the alternatives are alike on this criterion.");
  if (method === "weighted-sum" && criterion.value_function) return valuePlot(criterion);
  const size = (threshold) => (threshold?.alpha ?? 0) * median + (threshold?.beta ?? (Number(threshold) || 0));
  const [q, p, s, v] = [criterion.q, criterion.p ?? criterion.q, criterion.s, criterion.v].map(size);
  const ramp = (from, to) => (d) => (d <= from ? 0 : d >= to ? 1 : (d - from) / (to - from));
  const shapes = {
    usual: ramp(0, 0),
    u_shape: ramp(q, q),
    v_shape: ramp(0, p),
    level: (d) => (d > p ? 1 : d > q ? 0.5 : 0),
    linear: ramp(q, p),
    gaussian: (d) => 1 - Math.exp(-0.5 * (d / s) ** 2),
  };
  const curve = (shape, className) => {
    const at = (i) => `${(WIDTH * i) / POINTS},${HEIGHT - 2 - (HEIGHT - 6) * shape((span * i) / POINTS)}`;
    return svgElement("polyline", {
      class: className,
      points: Array.from({ length: POINTS + 1 }, (_, i) => at(i)).join(" "),
    });
  };
  const bars = histogram.map((share, bin) => {
    const [width, height] = [WIDTH / histogram.length, 0.8 * HEIGHT * share];
    return svgElement("rect", { x: bin * width + 0.5, y: HEIGHT - height, width: width - 1, height });
  });
  const plain = { "weighted-sum": ramp(0, span), electre1: shapes.usual, electre2: shapes.usual }[method];
  const hasVetoes = method.startsWith("electre") && !plain;
  const shape = plain ?? shapes[hasVetoes ? "linear" : criterion.function];
  const curves = [curve(shape, "preference"), hasVetoes && criterion.v !== undefined && curve(ramp(p, v), "veto")];
  const label = `The preference for each difference in ${criterion.name}, over how common the differences are`;
  const where = [..."qpsv"].some((key) => isProportional(criterion[key])) ? `, at ${brief(median)}` : "";
  return figure(label, [...bars, ...curves], ["0", `difference${where}`, `${brief(span)} ${criterion.unit ?? ""}`]);
}

function valuePlot({ name, unit = "", value_function: points }) {
  const [left, right, values] = [points[0][0], points.at(-1)[0], points.map(([, value]) => value)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const at = ([x, y]) =>
    `${(WIDTH * (x - left)) / (right - left)},${HEIGHT - 2 - ((HEIGHT - 6) * (y - low)) / (high - low || 1)}`;
  const curve = svgElement("polyline", { points: points.map(at).join(" ") });
  return figure(`The value of each performance in ${name}`, [curve], [brief(left), `${brief(right)} ${unit}`]);
}

function figure(label, shapes, captions) {
  return element(
    "figure",
    { className: "function-plot" },
    svgElement("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, ...shapes),
    element("figcaption", {}, ...captions.map((text) => element("span", {}, text))),
  );
}
