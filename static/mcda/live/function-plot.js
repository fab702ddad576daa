// A criterion's preference function, drawn over the spread of the differences between alternatives.

import { element, svgElement } from "../../dss/dom.js";
import { brief } from "./numbers.js";
import { isProportional } from "./thresholds.js";

const [WIDTH, HEIGHT, POINTS] = [320, 64, 160];

/** Proportional thresholds are drawn as they are at the criterion's median performance. */
export function functionPlot(criterion, method) {
  const { span, median, histogram } = criterion.spread;
  if (!span) return element("p", { className: "muted" }, "All the alternatives are alike on this criterion.");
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
  const isElectre = method === "electre3";
  const shape = method === "weighted-sum" ? ramp(0, span) : shapes[isElectre ? "linear" : criterion.function];
  const curves = [curve(shape, "preference"), isElectre && criterion.v !== undefined && curve(ramp(p, v), "veto")];
  const label = `The preference for each difference in ${criterion.name}, over how common the differences are`;
  const where = [..."qpsv"].some((key) => isProportional(criterion[key])) ? `, at ${brief(median)}` : "";
  return element(
    "figure",
    { className: "function-plot" },
    svgElement("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, ...bars, ...curves),
    element(
      "figcaption",
      {},
      ...["0", `difference${where}`, `${brief(span)} ${criterion.unit ?? ""}`].map((t) => element("span", {}, t)),
    ),
  );
}
