// The editor's page: typing, pasting, and saving with each fault shown at its cell.

import { ask, Refusal, sentence } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";
import { readBlock, SETTINGS, Table } from "./table.js";
import { GridView } from "./view.js";

const MOST_PROBLEMS_LISTED = 8;
const HOW_TO_SAY = " under Decimal mark, which settles every cell";

const form = document.getElementById("editor");
const alert = form.querySelector('[role="alert"]');
const { typed, problems } = JSON.parse(document.getElementById("start").textContent);
const table = new Table(typed);
const view = new GridView(form.querySelector(".grid"), form.querySelector('[data-part="pager"]'), table);
let { version } = form.dataset;
let isUnsaved = problems.length > 0;

const placeOf = ({ dataset: { row, column } }) => [row in SETTINGS ? row : Number(row), Number(column)];

/** The row and column of a path in the study's document. */
function cellAt([section, index, key] = []) {
  if (section === "performances" && key !== undefined) return [index, key];
  if (section === "alternatives" && index !== undefined) return [index, -1];
  return section === "criteria" && key in SETTINGS ? [key, index] : null;
}

function showProblems(errors) {
  const placed = errors.map(({ path, place, message, option }) => ({
    place,
    message: option === "decimal" ? message + HOW_TO_SAY : message,
    cell: cellAt(path),
  }));
  view.problems = new Map(
    placed.filter(({ cell }) => cell).map(({ cell, message }) => [cell.join(" "), sentence(message)]),
  );
  form.elements.more.checked = view.showsAll ||= placed.some(
    ({ cell }) => cell?.[0] in SETTINGS && !SETTINGS[cell[0]].always,
  );
  const lines = placed.slice(0, MOST_PROBLEMS_LISTED).map(({ cell, place, message }) => {
    if (!cell) return element("li", {}, sentence(/^[a-z]+$/.test(place) ? message : `${place} ${message}`.trim()));
    const [row, column] = cell;
    const names = [
      SETTINGS[row]?.label ?? (table.alternatives[row].name || `Row ${row + 1}`),
      column >= 0 && (table.criteria[column].name || `column ${column + 1}`),
    ];
    const link = element(
      "button",
      { type: "button", className: "link", onclick: () => view.focus(row, column) },
      names.filter(Boolean).join(", "),
    );
    return element("li", {}, link, `: ${message}`);
  });
  const more = errors.length - lines.length;
  alert.replaceChildren(
    "Not saved yet.",
    element("ul", {}, ...lines, more > 0 && element("li", {}, `And ${more} more.`)),
  );
  alert.hidden = !errors.length;
  view.draw();
}

form.addEventListener("input", ({ target }) => {
  isUnsaved = true;
  if (!target.dataset.row) return;
  table.set(...placeOf(target), target.value);
  view.problems.delete(placeOf(target).join(" "));
  target.ariaInvalid = null;
});

async function pasteWhole(text) {
  try {
    const { notes, ...pasted } = await ask(form.dataset.layOut, { text });
    if (!table.isBlank && !confirm("Put the pasted table in place of this one?")) return;
    table.replace(pasted);
    isUnsaved = true;
    Object.assign(form.querySelector('[data-part="notes"]'), { hidden: !notes.length, textContent: notes.join(" ") });
    form.elements.more.checked = view.showsAll ||= pasted.criteria.some((criterion) =>
      Object.keys(criterion).some((key) => key in SETTINGS && !SETTINGS[key].always),
    );
    showProblems([]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    showProblems(error.errors);
  }
}

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  const block = readBlock(text);
  if (!event.target.dataset.row || block.flat().length < 2) return;
  event.preventDefault();
  const place = placeOf(event.target);
  if (place[0] === "name" && place[1] < 0) return pasteWhole(text);
  table.paste(...place, block, view.settings);
  isUnsaved = true;
  showProblems([]);
  view.focus(...place);
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Delete" && event.altKey && event.target.dataset.row) {
    event.preventDefault();
    isUnsaved = true;
    if (!event.repeat) view.removeAt(...placeOf(event.target));
  }
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || !event.target.dataset.row || (event.target.matches("select") && event.key !== "Enter")) return;
  event.preventDefault();
  const [row, column] = placeOf(event.target);
  if (event.key === "Enter" && step > 0 && row === table.alternatives.length - 1) table.addAlternative();
  const rows = [...view.settings, ...table.alternatives.keys()];
  view.focus(rows[rows.indexOf(row) + step] ?? row, column);
});

for (const button of form.querySelectorAll("[data-add]")) {
  button.addEventListener("click", () => {
    const isRow = button.dataset.add === "alternative";
    table[isRow ? "addAlternative" : "addCriterion"]();
    view.draw();
    view.focus(...(isRow ? [table.alternatives.length - 1, -1] : ["name", table.criteria.length - 1]));
  });
}
form.elements.more.addEventListener("change", ({ target }) => {
  view.showsAll = target.checked;
  view.draw();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  table.tidy();
  try {
    const { url } = await ask(
      form.dataset.url,
      {
        ...table,
        name: form.elements.name.value,
        method: form.querySelector('[name="method"]').value,
        decimal: form.elements.decimal.value || null,
      },
      version,
    );
    isUnsaved = false;
    location.assign(url);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.stale) {
      version = undefined;
      error.errors[0].message += ". What you typed is still here; saving again puts your table in place of theirs";
    }
    showProblems(error.errors);
    form.ariaBusy = null;
  }
});
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

form.elements.name.value = typed.name;
form.elements.decimal.value = typed.decimal ?? "";
showProblems(problems);
