// What is left to background jobs: sampling the settings, and ranking a study that is too large to follow live.

import { Refusal } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";
import { readTyped } from "../../dss/typed.js";
import { isOfAFactor } from "./controls.js";

export function offerRuns(root, analysis, controls) {
  const part = (name) => root.querySelector(`[data-part="${name}"]`);
  const form = root.querySelector('[data-pane="smaa"] form');
  let ownRanges = [];

  async function run(place, more) {
    const { url } = await analysis.ask("run", more);
    await htmx.ajax("GET", url, { target: place, source: place, swap: "innerHTML" });
  }

  function listRanges() {
    const typed = new Map(ownRanges.map(({ label, fields }) => [label, fields]));
    ownRanges = controls.sliders.filter(isOfAFactor).map(({ name, key, slider }) => {
      const label = slider.range.ariaLabel + (slider.unit && `, in ${slider.unit}`);
      const field = (end) =>
        element("input", { inputMode: "decimal", placeholder: end, ariaLabel: `${label}, ${end}` });
      return { name, key, label, scale: slider.scale, fields: typed.get(label) ?? ["from", "to"].map(field) };
    });
    part("ranges").replaceChildren(
      ...ownRanges.flatMap(({ label, fields }) => [element("span", {}, label), ...fields]),
    );
  }

  function readRanges() {
    const ranges = new Map();
    for (const { name, key, label, scale, fields } of ownRanges.filter(({ fields }) =>
      fields.some((f) => f.value.trim()),
    )) {
      const bounds = fields.map((field) => readTyped(field.value) / scale);
      if (!(bounds[0] <= bounds[1]))
        throw new Refusal({ errors: [{ message: `${label}: give two numbers, the lesser first` }] });
      ranges.set(name, { ...ranges.get(name), [key]: bounds });
    }
    return Object.fromEntries(ranges);
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { weights, thresholds, samples } = Object.fromEntries(new FormData(form));
    const spread = weights === "any" ? { any_weights: true } : { weights: Number(weights) };
    analysis.attempt(async () => {
      const smaa = { ...spread, thresholds: Number(thresholds), samples: Number(samples), ranges: readRanges() };
      part("smaa-is-old").hidden = part("alert").hidden = true;
      await run(part("smaa"), { smaa });
    });
  });
  root.querySelector("[data-run]").addEventListener("click", () => analysis.attempt(() => run(part("run"), {})));
  analysis.addEventListener("load", listRanges);
  for (const name of ["load", "change"]) {
    analysis.addEventListener(name, () => {
      part("smaa-is-old").hidden = !part("smaa").children.length;
      part("run").replaceChildren();
    });
  }
}
