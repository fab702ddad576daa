// The tabs. The one that is open follows the sliders, as fast as the server answers.

import { oneAtATime } from "../../dss/latest.js";
import { drawGaia, loadPlotly } from "./gaia.js";

const MOST_CHOICES = 2000;

export class Panes {
  shown = "ranking";

  constructor(root, analysis) {
    Object.assign(this, { root, analysis });
    for (const tab of root.querySelectorAll("[data-tab]"))
      tab.addEventListener("click", () => this.show(tab.dataset.tab));
    for (const chooser of this.#choosers) chooser.addEventListener("change", () => this.#refresh());
    analysis.addEventListener("ranking", () => this.#refresh());
    analysis.addEventListener("load", () => analysis.stance.live || this.#refresh());
  }

  get #choosers() {
    return this.root.querySelectorAll('[data-pane="profile"] select, [data-pane="why"] select');
  }

  /** `alternative` is the one whose profile to show. */
  show(name, alternative) {
    this.shown = name;
    for (const tab of this.root.querySelectorAll("[data-tab]"))
      tab.ariaCurrent = tab.dataset.tab === name ? "page" : null;
    for (const pane of this.root.querySelectorAll("[data-pane]")) pane.hidden = pane.dataset.pane !== name;
    this.#refresh(alternative);
    this.root.dispatchEvent(new Event("tab"));
  }

  /** At first the best are chosen; afterwards a choice stays as long as it is switched on. */
  #offerAlternatives(wanted) {
    const { stance, ranking } = this.analysis;
    const names = [...(ranking?.order ?? [])].map((position) => stance.alternatives[position]);
    for (const chooser of this.#choosers) {
      const kept = [chooser.name === "alternative" && wanted, chooser.value].find((name) => names.includes(name));
      const chosen = kept ?? names[chooser.name === "second" ? 1 : 0];
      if (document.activeElement === chooser && kept) continue;
      const offered = new Set([...names.slice(0, MOST_CHOICES), chosen].filter(Boolean));
      chooser.replaceChildren(...[...offered].map((name) => new Option(name, name, false, name === chosen)));
    }
  }

  #refresh(wanted) {
    if (["profile", "why"].includes(this.shown)) this.#offerAlternatives(wanted);
    if (this.analysis.stance && !["ranking", "smaa"].includes(this.shown)) this.#draw();
  }

  #draw = oneAtATime(async () => {
    const { root, analysis, shown } = this;
    const pane = root.querySelector(`[data-pane="${shown}"]`);
    const picture = pane.querySelector("[data-picture]");
    const choices = Object.fromEntries([...pane.querySelectorAll("select")].map(({ name, value }) => [name, value]));
    if (["ranking", "smaa"].includes(shown)) return;
    if (Object.values(choices).includes("")) {
      picture.textContent = analysis.stance.live
        ? "There is nothing to compare it with."
        : "The study is too large for this view.";
      return;
    }
    const isDrawn = await analysis.attempt(async () => {
      if (shown === "gaia") {
        const [plane] = await Promise.all([analysis.ask("ask/gaia"), loadPlotly(root.dataset.plotly)]);
        const order = analysis.ranking?.order;
        drawGaia(pane, plane, order?.length === plane.alternatives.length ? order : undefined);
      } else picture.innerHTML = (await analysis.ask(`show/${shown}`, choices)).html; // our own template, escaped
    });
    if (!isDrawn) picture?.replaceChildren();
  });
}
