// The controls that belong to an ELECTRE method as a whole: its cut levels, categories and discrimination threshold.

import { element } from "../../dss/dom.js";
import { layOver } from "./analysis.js";
import { Slider } from "./slider.js";

const CUTS = {
  concordance: "Concordance",
  discordance: "Discordance",
  weak: "Weak majority",
  medium: "Medium majority",
  strong: "Strong majority",
  low_discordance: "Low objection",
  high_discordance: "High objection",
  credibility: "Cut level",
};
const IN_ORDER = [
  ["weak", "medium", "strong"],
  ["low_discordance", "high_discordance"],
];
const HELP = {
  electre1: "One outranks another if this share of the weight agrees, and no criterion objects by more than this.",
  "electre-is": "One outranks another if this share of the weight agrees, and no criterion vetoes.",
  electre2:
    "To outrank strongly takes a strong majority, or a medium one with a low objection. Weakly takes a weak one.",
  "electre-tri": "How credible it must be that an alternative is as good as a category’s limit.",
};
const NORMALISATIONS = {
  range: "a share of its criterion’s range",
  column_sum: "a share of its column’s sum",
  none: "as it stands: all share one scale",
};
const RULES = {
  pessimistic: "pessimistic: the best limit that it reaches",
  optimistic: "optimistic: below the first limit that beats it",
};

/** The sections to put above and below the criteria, and their sliders, each with its name and key. */
export function levelControls(analysis) {
  const { method } = analysis.viewpoint;
  const [cuts, ends] = [cutSliders(analysis), discriminationSliders(analysis)];
  const more = [
    ["electre1", "electre2"].includes(method) &&
      chooser(analysis, "normalisation", "An objection is measured as", NORMALISATIONS),
    method === "electre-tri" && chooser(analysis, "rule", "The category is the", RULES),
    method === "electre-tri" && categoryField(analysis),
  ];
  const apart = "By how much a credibility near 0, or near 1, must exceed its reverse.";
  return {
    above: [section("What it takes to outrank", HELP[method], cuts, more)],
    below: [section("Discrimination threshold", apart, ends, [])],
    sliders: [...cuts, ...ends],
  };
}

function section(title, help, sliders, more) {
  const head = [element("header", {}, element("strong", {}, title)), element("small", { className: "muted" }, help)];
  const parts = [...head, ...sliders.map(({ slider }) => slider.element), ...more];
  return sliders.length && element("section", { className: "factor levels" }, ...parts);
}

function cutSliders(analysis) {
  const { cuts } = analysis.stance;
  const sliders = analysis.stance.sliders
    .filter(({ key }) => key in CUTS)
    .map(({ name, key, low, high }) => {
      const onInput = (value) => {
        const keys = IN_ORDER.find((own) => own.includes(key)) ?? [key];
        const values = pushed(
          keys.map((own) => cuts[own]),
          keys.indexOf(key),
          value,
        );
        analysis.setLevels("cuts", Object.fromEntries(keys.map((own, at) => [own, values[at]])));
        for (const { slider } of sliders) slider.draw();
      };
      const label = CUTS[key];
      return {
        name,
        key,
        slider: new Slider({ label, fullLabel: label, low, high, most: 1, read: () => cuts[key], onInput }),
      };
    });
  return sliders;
}

/** Rising values, with one of them moved and those that it would pass pushed along. */
export const pushed = (values, place, value) =>
  values.map((own, at) => (at === place ? value : (at < place ? Math.min : Math.max)(own, value)));

function discriminationSliders(analysis) {
  const line = analysis.stance.discrimination;
  const ends = {
    at_zero: ["At 0", () => line.beta, (value) => ({ alpha: line.alpha + line.beta - value, beta: value })],
    at_one: ["At 1", () => Math.max(0, line.alpha + line.beta), (value) => ({ ...line, alpha: value - line.beta })],
  };
  return analysis.stance.sliders
    .filter(({ key }) => key in ends)
    .map(({ name, key, high }) => {
      const [label, read, lineFor] = ends[key];
      const onInput = (value) => {
        analysis.setLevels("discrimination", lineFor(value));
        slider.draw();
      };
      const fullLabel = `Discrimination threshold ${label.toLowerCase()}`;
      const slider = new Slider({ label, fullLabel, high, most: 1, read, onInput });
      return { name, key, slider };
    });
}

function chooser(analysis, key, label, choices) {
  const options = Object.entries(choices).map(
    ([own, text]) => new Option(text, own, false, own === analysis.stance.cuts[key]),
  );
  const onchange = ({ target }) => analysis.setLevels("cuts", { [key]: target.value });
  return element("label", { className: "muted" }, label, element("select", { ariaLabel: label, onchange }, ...options));
}

/** With more or fewer categories, the profiles start again from an even split. */
function categoryField(analysis) {
  const { categories, criteria } = analysis.stance;
  const label = "Categories, the worst first";
  const onchange = ({ target }) =>
    analysis.reloadWith((settings) => {
      settings.categories = target.value
        .split(/[;,]/)
        .map((name) => name.trim())
        .filter(Boolean);
      if (settings.categories.length === categories.length) return;
      for (const { name } of criteria) layOver(settings, name, { profiles: false });
    });
  return element(
    "label",
    { className: "muted" },
    label,
    element("input", { ariaLabel: label, value: categories.join(", "), onchange }),
  );
}
