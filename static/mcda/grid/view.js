// Draws a page of the grid.

import { element } from "../../dss/dom.js";
import { SETTINGS } from "./table.js";

const CELLS_A_PAGE = 2500;

export class GridView {
  page = 0;
  showsAll = false;
  problems = new Map(); // messages, by "row column"

  constructor(root, pager, table) {
    Object.assign(this, { root, pager, table });
  }

  get settings() {
    return Object.keys(SETTINGS).filter((key) => this.showsAll || SETTINGS[key].always);
  }

  get pageSize() {
    return Math.max(10, Math.min(100, Math.floor(CELLS_A_PAGE / this.table.criteria.length)));
  }

  draw() {
    const { table, pageSize } = this;
    this.page = Math.max(0, Math.min(this.page, Math.ceil(table.alternatives.length / pageSize) - 1));
    const rows = [...table.alternatives.keys()].slice(this.page * pageSize, (this.page + 1) * pageSize);
    this.root.replaceChildren(
      element("thead", {}, ...this.settings.map((key) => this.#settingRow(key))),
      element("tbody", {}, ...rows.map((row) => this.#alternativeRow(row))),
    );
    this.#drawPager(rows);
  }

  /** Turn to a cell, if there is one. */
  focus(row, column) {
    const find = () => this.root.querySelector(`[data-row="${row}"][data-column="${column}"]`);
    if (!find() && !(row in SETTINGS) && row < this.table.alternatives.length) {
      this.page = Math.floor(row / this.pageSize);
      this.draw();
    }
    find()?.focus();
    find()?.select?.();
  }

  /** The cell's alternative, or above them its criterion. Their buttons are no tab stops, lest typing press one. */
  removeAt(row, column) {
    const isSetting = row in SETTINGS;
    const named = this.root.querySelector(isSetting ? `.names [data-column="${column}"]` : `[data-row="${row}"]`);
    named?.parentElement.querySelector("button")?.click();
    const { alternatives, criteria } = this.table;
    this.focus(isSetting ? row : Math.min(row, alternatives.length - 1), Math.min(column, criteria.length - 1));
  }

  #cell(row, column, label, ...more) {
    const { choices, same = {}, placeholder = "" } = SETTINGS[row] ?? {};
    const text = row === "name" && column < 0 ? "" : this.table.get(row, column);
    const value = Object.hasOwn(same, text) ? same[text] : text;
    const options =
      choices && Object.entries({ ...choices, ...(!Object.hasOwn(choices, value) && { [value]: value }) });
    const control = options
      ? element("select", {}, ...options.map(([key, words]) => new Option(words, key, false, key === value)))
      : element("input", { value, placeholder, autocomplete: "off", spellcheck: false });
    const problem = this.problems.get(`${row} ${column}`);
    Object.assign(control, { ariaLabel: label, title: problem ?? "", ariaInvalid: problem ? "true" : null });
    Object.assign(control.dataset, { row, column });
    return element("td", {}, element("div", {}, control, ...more));
  }

  #remover(label, remove) {
    const onclick = () => {
      remove();
      this.problems.clear();
      this.draw();
    };
    return element(
      "button",
      { type: "button", className: "icon-button", tabIndex: -1, title: label, ariaLabel: label, onclick },
      "×",
    );
  }

  #settingRow(key) {
    const { table } = this;
    const cells = table.criteria.map((_, column) => {
      const remover =
        key === "name" &&
        table.criteria.length > 1 &&
        this.#remover(`Remove criterion ${column + 1}`, () => table.removeCriterion(column));
      return this.#cell(key, column, `${SETTINGS[key].label} ${column + 1}`, remover);
    });
    let head = element("th", { scope: "row" }, SETTINGS[key].label);
    if (key === "name") {
      head = this.#cell(key, -1, "Paste a whole table here");
      head.querySelector("input").placeholder = "Paste a whole table here";
    }
    return element("tr", { className: key === "name" ? "names" : "" }, head, ...cells);
  }

  #alternativeRow(row) {
    const { table } = this;
    const alternative = table.alternatives[row];
    const switched = element("input", {
      type: "checkbox",
      checked: !alternative.off,
      ariaLabel: `Use alternative ${row + 1}`,
    });
    switched.onchange = () => Object.assign(alternative, { off: !switched.checked });
    const remover =
      table.alternatives.length > 1 &&
      this.#remover(`Remove alternative ${row + 1}`, () => table.alternatives.splice(row, 1));
    const name = this.#cell(row, -1, `Alternative ${row + 1}`, switched, remover);
    name.querySelector("input").placeholder = "Alternative";
    return element(
      "tr",
      {},
      name,
      ...table.criteria.map((_, column) => this.#cell(row, column, `Row ${row + 1}, column ${column + 1}`)),
    );
  }

  #drawPager(rows) {
    const count = this.table.alternatives.length;
    const turn = (label, by, disabled) => {
      const onclick = () => {
        this.page += by;
        this.draw();
      };
      return element("button", { type: "button", className: "button small", disabled, onclick }, label);
    };
    const words = element(
      "span",
      { className: "muted" },
      `${rows[0] + 1}–${rows.at(-1) + 1} of ${count.toLocaleString("en")}`,
    );
    const buttons = [turn("Previous", -1, rows[0] === 0), turn("Next", 1, rows.at(-1) === count - 1)];
    this.pager.replaceChildren(...(count > rows.length ? [words, ...buttons] : []));
  }
}
