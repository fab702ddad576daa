// One criterion's or member's controls.

import { element, setText } from "../../dss/dom.js";
import { isElectre, layOver } from "./analysis.js";
import { functionPlot } from "./function-plot.js";
import { brief, percent, stepFor } from "./numbers.js";
import { profileSliders } from "./profiles.js";
import { Slider } from "./slider.js";
import { completed, FUNCTIONS, isProportional, moved, sliderValue, THRESHOLD_NAMES } from "./thresholds.js";

export class Card {
  sliders = new Map(); // by key
  #start = {}; // the threshold last moved, and the criterion as it was before: what was pushed springs back

  /** `ranges` are the server's sliders for this factor. */
  constructor(analysis, factor, ranges, isOpen) {
    Object.assign(this, { analysis, factor, share: element("span", { className: "share" }), plot: element("div") });
    for (const { key, high } of ranges)
      this.sliders.set(key, key === "weight" ? this.#weight(high) : this.#threshold(key, high));
    const isCriterion = !analysis.isGroup;
    const facts =
      isCriterion && [factor.unit, factor.direction === "min" && "less is better"].filter(Boolean).join(" · ");
    const title = element("strong", { title: factor.name }, factor.name);
    const switched =
      isCriterion && element("input", { type: "checkbox", checked: factor.active, ariaLabel: `Use ${factor.name}` });
    if (switched) switched.onchange = () => this.#reloadWith({ active: switched.checked });
    this.details = isCriterion && factor.active && this.#details(isOpen);
    this.element = element(
      "section",
      { className: `factor ${isCriterion && !factor.active ? "off" : ""}`, ariaLabel: factor.name },
      element("header", {}, switched, title, element("small", { className: "muted" }, facts), this.share),
      ...[...this.sliders.values()].map((slider) => slider.element),
      ...(isCriterion ? profileSliders(analysis, factor) : []),
      this.details,
    );
  }

  draw() {
    for (const slider of this.sliders.values()) slider.draw();
    if (this.details?.open) this.plot.replaceChildren(functionPlot(this.factor, this.analysis.viewpoint.method));
  }

  showShare(total) {
    const share = this.sliders.has("weight") ? percent(total ? this.factor.weight / total : 0) : "";
    setText(this.share, this.factor.active === false ? "off" : share);
  }

  #set(fields) {
    this.analysis.set(this.factor, fields);
    this.draw();
  }

  #reloadWith(fields) {
    this.analysis.reloadWith((settings) => layOver(settings, this.factor.name, fields));
  }

  #weight(high) {
    const { factor } = this;
    const label = this.analysis.isGroup ? "Voice" : "Weight";
    const onInput = (weight) => this.#set({ weight });
    return new Slider({ label, fullLabel: `${label} of ${factor.name}`, high, read: () => factor.weight, onInput });
  }

  #threshold(key, high) {
    const { factor } = this;
    const isShare = isProportional(factor[key] ?? (key === "p" && factor.q));
    const least = key === "s" ? stepFor(high) / 10 : 0;
    return new Slider({
      label: THRESHOLD_NAMES[key] + (isShare ? " %" : ""),
      fullLabel: `${THRESHOLD_NAMES[key]} of ${factor.name}`,
      high,
      ...(isShare && { unit: "%", scale: 100, most: "qp".includes(key) ? 0.999 : Infinity }),
      read: () => sliderValue(factor, key),
      onInput: (value) => {
        if (this.#start.key !== key) this.#start = { key, criterion: { ...factor } };
        const fields = Object.entries(moved(this.#start.criterion, key, Math.max(least, value), isShare));
        this.#set(Object.fromEntries(fields.filter(([other, own]) => other === key || own !== factor[other])));
      },
    });
  }

  #details(isOpen) {
    const { factor } = this;
    const { method } = this.analysis.viewpoint;
    const { suggested } = factor.spread;
    const choices = Object.entries(FUNCTIONS).map(
      ([key, [label]]) => new Option(label, key, false, key === factor.function),
    );
    const chooser = element("select", { ariaLabel: `Function of ${factor.name}` }, ...choices);
    chooser.onchange = () =>
      this.#reloadWith({ function: chooser.value, ...completed(factor, FUNCTIONS[chooser.value][1]) });
    const veto = element("input", { type: "checkbox", checked: factor.v !== undefined });
    veto.onchange = () => this.#reloadWith(veto.checked ? completed(factor, "v") : { v: false });
    const isPlain = ["weighted-sum", "electre1", "electre2"].includes(method); // which have no thresholds
    const hasVetoes = isElectre({ method }) && !isPlain;
    const hasValues = method === "weighted-sum" && factor.value_function;
    const straighten = element("button", { className: "link" }, "Value it evenly from the worst to the best");
    straighten.onclick = () => this.#reloadWith({ value_function: false });
    const shape = factor.function === "usual" && !hasVetoes ? suggested.function : factor.function;
    const keys = [...(hasVetoes ? "qp" : FUNCTIONS[shape][1]), ...(hasVetoes && veto.checked ? "v" : "")];
    const words = keys.map((key) => `${key} = ${brief(suggested[key] ?? 0)}`).join(", ");
    const suggest = element("button", { className: "link" }, `Use the suggested ${words}`);
    suggest.onclick = () => {
      const { q, p, s, v } = suggested; // all of them, so that those not shown stay in order too
      this.#reloadWith({ function: shape, q, p, s, ...(veto.checked && { v }) });
    };
    const summary =
      (hasValues && "Value function") ||
      (isPlain && "Spread") ||
      (hasVetoes ? "Veto and spread" : FUNCTIONS[factor.function][0].split(":")[0]);
    const details = element(
      "details",
      { open: isOpen, ontoggle: () => this.draw() },
      element("summary", {}, summary, method.startsWith("promethee") && " function"),
      this.plot,
      method.startsWith("promethee") && chooser,
      hasValues && straighten,
      hasVetoes && element("label", { className: "check" }, veto, "A large enough difference is a veto"),
      !isPlain && factor.spread.span > 0 && suggest,
    );
    return details;
  }
}
