// The ranking. Only the rows in view exist, and each slides to its new place.

import { detailPairs, element, setText } from "../../dss/dom.js";

const ROW_HEIGHT = 36;
const SPARE_ROWS = 4;
const SLIDING_TIME = 300; // milliseconds
const FIGURES = {
  phi: "Net flow",
  phi_plus: "Positive",
  phi_minus: "Negative",
  score: "Score",
  descending: "Descending",
  ascending: "Ascending",
  median: "Median",
  average: "Average",
  level: "Level",
  pessimistic: "Pessimistic",
  optimistic: "Optimistic",
};

const details = new Map(JSON.parse(document.getElementById("details").textContent));
const tooltip = (name) => [name, ...detailPairs(details.get(name)).map((pair) => pair.join(": "))].join("\n");
const cell = (className, ...children) => element("span", { className, role: "cell" }, ...children);

export class RankingList {
  #rows = new Map(); // by the alternative's position in the study

  #view = { top: 0, height: 0 };

  #settling = null;

  constructor(root, analysis, { onPick, onSwitchOff }) {
    const [head, window, body] = [".rank-head", ".rank-window", ".rank-rows"].map((name) => root.querySelector(name));
    Object.assign(this, { root, head, body, analysis, onPick, onSwitchOff });
    // Measured here and kept, since measuring while a slider moves would force a layout of the whole page.
    const measure = () => {
      this.#view = { top: window.scrollTop, height: window.clientHeight };
      this.draw();
    };
    window.addEventListener("scroll", measure);
    new ResizeObserver(measure).observe(window);
  }

  clear() {
    this.#rows.clear();
    this.body.replaceChildren();
    this.head.replaceChildren();
  }

  draw() {
    const { ranking, savedRanks, stance } = this.analysis;
    if (!ranking) return;
    const { columns, standings, order } = ranking;
    const keys = Object.keys(FIGURES).filter((key) => key in columns);
    if (!this.head.children.length) this.#drawHead(keys);
    this.body.style.height = `${order.length * ROW_HEIGHT}px`;
    const first = Math.max(0, Math.floor(this.#view.top / ROW_HEIGHT) - SPARE_ROWS);
    const shown = [...order.subarray(first, first + Math.ceil(this.#view.height / ROW_HEIGHT) + 2 * SPARE_ROWS)];
    for (const [position, row] of this.#rows) {
      if (!shown.includes(position)) this.#rows.delete(position) && row.remove();
    }
    const lengths = barLengths(columns, order, stance);
    for (const [index, position] of shown.entries()) {
      const row = this.#rows.get(position) ?? this.#newRow(position, keys);
      const [rank, change, , bar, ...figures] = row.children;
      const rise = (savedRanks?.get(stance.alternatives[position]) ?? standings[position]) - standings[position];
      row.style.translate = `0 ${(first + index) * ROW_HEIGHT}px`;
      row.ariaRowIndex = first + index + 2;
      row.classList.toggle("first", columns.rank[position] === 1);
      const category = stance.categories?.[columns.category[position] - 1];
      setText(rank, category ?? (columns.kernel ? (columns.kernel[position] ? "Chosen" : "") : columns.rank[position]));
      setText(change, rise ? `${rise > 0 ? "▲" : "▼"} ${columns.kernel ? "" : Math.abs(rise)}` : "");
      change.className = `change ${rise > 0 ? "better" : "worse"}`;
      bar.firstChild.style.setProperty("--value", lengths(position));
      bar.firstChild.firstChild.className = lengths(position) < 0 ? "against" : "";
      for (const [k, key] of keys.entries()) setText(figures[k], figureText(columns[key][position], key, stance));
    }
    this.root.dataset.edits = ranking.edits;
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#putInOrder(), SLIDING_TIME);
  }

  /** For Tab and screen readers. To move a row would cut its slide short, or cost it the focus or a click. */
  #putInOrder() {
    const rows = [...this.#rows.values()].sort((a, b) => a.ariaRowIndex - b.ariaRowIndex);
    if (rows.every((row, place) => row === this.body.children[place])) return;
    const still = Math.max(
      0,
      rows.findIndex((row) => row.matches(":focus-within")),
    );
    rows[still].before(...rows.slice(0, still));
    rows[still].after(...rows.slice(still + 1));
  }

  #drawHead(keys) {
    const { purpose } = this.analysis.stance;
    this.root.dataset.purpose = purpose;
    const titles = [
      purpose === "rank" ? ["number", "Rank"] : ["", purpose === "sort" ? "Category" : "Kernel"],
      ["", ""],
      ["", "Alternative"],
      ["", ""],
      ...keys.map((k) => ["number", FIGURES[k]]),
    ];
    this.root.style.setProperty("--figures", keys.length);
    this.root.classList.toggle("one-sided", !keys.includes("phi"));
    this.head.append(...titles.map(([className, text]) => element("span", { className, role: "columnheader" }, text)));
  }

  #newRow(position, keys) {
    const name = this.analysis.stance.alternatives[position];
    const off = { className: "icon-button", title: "Switch off", ariaLabel: `Switch off ${name}` };
    const row = element(
      "div",
      { className: "rank-row", role: "row" },
      cell("number rank"),
      cell("change"),
      cell("name", element("button", { title: tooltip(name), onclick: () => this.onPick(name) }, name)),
      cell("", element("span", { className: "diverging" }, element("i"))),
      ...keys.map(() => cell("number")),
      cell("", element("button", { ...off, onclick: () => this.onSwitchOff(name) }, "×")),
    );
    this.#rows.set(position, this.body.appendChild(row));
    return row;
  }
}

function figureText(value, key, { categories }) {
  if (categories) return categories[value - 1];
  return key.startsWith("phi") || key === "score"
    ? value
        .toFixed(3)
        .replace(/^-(0\.0+)$/, "$1")
        .replace("-", "−")
    : value;
}

/** From −1 to 1. ELECTRE has no scores, so its bars show ranks, levels or categories. */
function barLengths({ phi, score, category, level, rank }, order, { categories }) {
  if (score) return (position) => Math.max(0, Math.min(1, score[position]));
  if (category) return (position) => category[position] / categories.length;
  const places = level ?? rank;
  const last = places.reduce((most, own) => Math.max(most, own));
  if (!phi) return (position) => (last + 1 - places[position]) / last;
  const most = Math.max(0.5, Math.abs(phi[order[0]]), Math.abs(phi[order.at(-1)]));
  return (position) => Math.max(-1, Math.min(1, phi[position] / most));
}
