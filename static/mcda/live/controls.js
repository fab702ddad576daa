// All the sliders, by group, and the intervals under them.

import { element } from "../../dss/dom.js";
import { afterAPause } from "../../dss/latest.js";
import { Card } from "./criterion-card.js";
import { levelControls } from "./levels.js";
import { percent } from "./numbers.js";
import { Slider } from "./slider.js";

const PAUSE = 250; // milliseconds without a move, after which the intervals are worked out
const SAMPLED_AT_ONCE = 3;

export const isOfAFactor = ({ key }) => ["weight", "q", "p", "s", "v"].includes(key);

export class Controls {
  #cards = [];
  #groups = [];
  #sliders = []; // each with its name and key
  #asked = 0; // an interval asked for before the latest move is dropped

  /** `lead` gives what is to stay: its `top` and `in_order`. */
  constructor(root, analysis, lead) {
    Object.assign(this, { root, analysis, lead });
    analysis.addEventListener("load", () => this.#build());
    analysis.addEventListener("change", () => {
      this.#showShares();
      this.findIntervals();
    });
  }

  get sliders() {
    return this.#sliders;
  }

  findIntervals() {
    this.#asked++;
    for (const { slider } of this.#sliders) slider.markOutdated();
    this.#findSoon();
  }

  #build() {
    const { analysis, root } = this;
    const { stance } = analysis;
    const opened = new Set(this.#cards.filter((card) => card.details?.open).map((card) => card.factor.name));
    const [focused, { scrollTop }] = [root.contains(document.activeElement) && document.activeElement.ariaLabel, root];
    const ranges = Map.groupBy(stance.sliders.filter(isOfAFactor), ({ name }) => name);
    this.#cards = (analysis.isGroup ? stance.members : stance.criteria).map(
      (factor) => new Card(analysis, factor, ranges.get(factor.name) ?? [], opened.has(factor.name)),
    );
    this.#sliders = this.#cards.flatMap((card) =>
      [...card.sliders].map(([key, slider]) => ({ name: card.factor.name, key, slider })),
    );
    this.#groups = [...Map.groupBy(this.#cards, (card) => card.factor.group ?? "")].map(([name, cards]) =>
      this.#group(name, cards),
    );
    const sections = this.#groups.flatMap(({ head, cards }) => [head, ...cards.map((card) => card.element)]);
    const { above, below, sliders } = levelControls(analysis);
    this.#sliders.push(...sliders);
    root.replaceChildren(...[...above, ...sections, ...below].filter(Boolean));
    root.scrollTop = scrollTop;
    if (focused) [...root.querySelectorAll("[aria-label]")].find((control) => control.ariaLabel === focused)?.focus();
    this.#showShares();
    this.findIntervals();
  }

  /** A group's slider scales the weights of its criteria, which keep their proportions. */
  #group(name, cards) {
    const used = cards.filter((card) => card.sliders.has("weight"));
    const sum = () => used.reduce((total, card) => total + card.factor.weight, 0);
    if (!name && this.#cards.length === cards.length) return { cards };
    const share = element("span", { className: "share" });
    let parts = used.map(() => 1 / used.length);
    let lastSet = ""; // proportions are not taken again from weights that this slider has rounded
    const weights = () => used.map((card) => card.factor.weight).join();
    const onInput = (weight) => {
      if (sum() && weights() !== lastSet) parts = used.map((card) => card.factor.weight / sum());
      for (const [index, card] of used.entries()) {
        this.analysis.set(card.factor, { weight: Number((weight * parts[index]).toPrecision(6)) });
        card.draw();
      }
      lastSet = weights();
    };
    const high = Math.max(2 * sum(), ...used.map((card) => card.sliders.get("weight").high));
    const slider =
      name &&
      used.length > 1 &&
      new Slider({ label: "Together", fullLabel: `Weight of the group ${name}`, high, read: sum, onInput });
    const head = element(
      "section",
      { className: "group-head" },
      element("header", {}, element("h2", {}, name || "Other"), share),
      slider?.element,
    );
    return { head, cards, share, slider, sum };
  }

  #showShares() {
    const total = this.analysis.factors.reduce((sum, factor) => sum + factor.weight, 0);
    for (const card of this.#cards) card.showShare(total);
    for (const { share, slider, sum } of this.#groups.filter((group) => group.head)) {
      share.textContent = this.analysis.viewpoint.method === "electre4" ? "" : percent(total ? sum() / total : 0);
      if (slider) slider.draw();
    }
  }

  /** The exact ones in one question; then the sampled ones a few at a time, those nearest to the view first. */
  #findSoon = afterAPause(PAUSE, async () => {
    const { analysis } = this;
    if (!analysis.stance.live) return;
    const asked = this.#asked;
    const isExact = ({ key }) => key === "weight" && ["promethee", "weighted-sum"].includes(analysis.viewpoint.method);
    const distance = ({ slider }) => Math.abs(slider.element.getBoundingClientRect().top - innerHeight / 2);
    const sampled = this.#sliders.filter((entry) => !isExact(entry));
    let batch = this.#sliders.filter(isExact);
    do {
      const sliders = batch.map(({ name, key }) => [name, key]);
      const answer = await analysis.ask("ask/stability", { ...this.lead(), sliders }).catch(() => null);
      if (asked !== this.#asked) return;
      for (const [index, { slider }] of batch.entries()) {
        if (answer) slider.showInterval(answer.intervals[index]);
        else slider.words.textContent = "";
      }
      const near = new Map(sampled.map((entry) => [entry, distance(entry)]));
      batch = sampled.sort((a, b) => near.get(a) - near.get(b)).splice(0, SAMPLED_AT_ONCE);
    } while (batch.length);
  });
}
