// The study as typed, seen as one grid: a row of names, rows of settings, and a row for each alternative.

/** Each setting's label, its choices if it has them, and whether it is always shown. */
export const SETTINGS = {
  name: { label: "Criterion", always: true, placeholder: "Criterion" },
  unit: { label: "Unit", always: true },
  direction: { label: "Better is", always: true, choices: { "": "more", min: "less" }, same: { max: "" } },
  weight: { label: "Weight", always: true, placeholder: "1" },
  scale: { label: "Scale", always: true },
  group: { label: "Group" },
  function: {
    label: "Function",
    choices: {
      "": "usual",
      u_shape: "U-shape",
      v_shape: "V-shape",
      level: "level",
      linear: "linear",
      gaussian: "Gaussian",
    },
    same: { usual: "" },
  },
  q: { label: "Indifference (q)" },
  p: { label: "Preference (p)" },
  s: { label: "Gaussian (s)" },
  v: { label: "Veto (v)" },
  thresholds: {
    label: "A share is taken of",
    choices: { "": "the worse", inverse: "the better" },
    same: { direct: "" },
  },
  missing: {
    label: "An empty cell is",
    choices: { "": "neutral", worst: "the worst", mean: "the mean", refuse: "refused" },
    same: { neutral: "" },
  },
  active: { label: "Switched", choices: { "": "on", no: "off" }, same: { yes: "" } },
  profiles: { label: "Category profiles" },
  value_function: { label: "Value function" },
};

export class Table {
  constructor({ alternatives, criteria }) {
    Object.assign(this, { alternatives, criteria });
  }

  addAlternative() {
    this.alternatives.push({ name: "", off: false, cells: this.criteria.map(() => "") });
  }

  addCriterion() {
    this.criteria.push({ name: "" });
    for (const { cells } of this.alternatives) cells.push("");
  }

  removeCriterion(column) {
    this.criteria.splice(column, 1);
    for (const { cells } of this.alternatives) cells.splice(column, 1);
  }

  /** A row is a setting's key or an alternative's number. Column −1 holds the alternatives' names. */
  get(row, column) {
    if (row in SETTINGS) return this.criteria[column]?.[row] ?? "";
    return column < 0 ? this.alternatives[row].name : this.alternatives[row].cells[column];
  }

  set(row, column, text) {
    while (column >= this.criteria.length) this.addCriterion();
    while (!(row in SETTINGS) && row >= this.alternatives.length) this.addAlternative();
    if (row in SETTINGS) Object.assign(this.criteria[column] ?? {}, { [row]: text });
    else if (column < 0) this.alternatives[row].name = text;
    else this.alternatives[row].cells[column] = text;
  }

  /** A block pasted on the names has its alternatives straight under them. */
  paste(row, column, block, shownSettings) {
    const above = row === "name" ? ["name"] : shownSettings.slice(shownSettings.indexOf(row));
    const rowAt = (down) => (row in SETTINGS ? (above[down] ?? down - above.length) : Number(row) + down);
    for (const [down, cells] of block.entries()) {
      for (const [across, text] of cells.entries()) this.set(rowAt(down), column + across, text);
    }
  }

  get isBlank() {
    return this.alternatives.every(({ name, cells }) => [name, ...cells].every((text) => !text.trim()));
  }

  /** What keeps its name keeps its place in scenarios, and the settings that the new table does not give. */
  replace({ alternatives, criteria }) {
    const namesake = (entries, name) => entries.find((entry) => entry.name === name);
    this.alternatives = alternatives.map((row) => {
      const { was, details } = namesake(this.alternatives, row.name) ?? {};
      return { ...row, was, details: { ...details, ...row.details } };
    });
    this.criteria = criteria.map(({ was, ...given }) => ({ ...namesake(this.criteria, given.name), ...given }));
  }

  /** Drop the rows and columns that were left wholly blank. */
  tidy() {
    const isBlank = (text) => !text?.trim();
    for (const column of [...this.criteria.keys()].reverse()) {
      const cells = [this.criteria[column].name, ...this.alternatives.map((row) => row.cells[column])];
      if (cells.every(isBlank) && this.criteria.length > 1) this.removeCriterion(column);
    }
    const filled = this.alternatives.filter(({ name, cells }) => ![name, ...cells].every(isBlank));
    this.alternatives = filled.length ? filled : this.alternatives.slice(0, 1);
  }
}

/** What a spreadsheet puts on the clipboard: tabs between cells, and quotes round a cell that holds a line break. */
export function readBlock(text) {
  const rows = [[]];
  const cells = text.replace(/\r?\n$/, "").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/g);
  for (const [, quoted, plain, end] of cells) {
    rows.at(-1).push(quoted?.replaceAll('""', '"').replace(/\s*\n\s*/g, " ") ?? plain);
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}
