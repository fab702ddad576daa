// Opens the dialogs, sends their forms, and shows a refusal beside what was typed.

import { Refusal } from "../../dss/asking.js";
import { readField } from "../../dss/typed.js";
import { FORMS } from "./forms.js";
import { refusalWords } from "./words.js";

export class Dialogs {
  #subject = {};

  constructor(desk) {
    this.desk = desk;
    for (const dialog of desk.root.querySelectorAll("dialog")) {
      dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
      dialog.addEventListener("submit", (event) => {
        event.preventDefault();
        this.#attempt(dialog, FORMS[dialog.dataset.form].send ?? sendAsEdit);
      });
    }
  }

  /** The subject is the `order` or the `bar` that the dialog is about, if any. */
  open(name, subject = {}) {
    const dialog = this.desk.root.querySelector(`dialog[data-form="${name}"]`);
    const { bar, order = bar?.order } = subject;
    this.#subject = { bar, order };
    dialog.querySelector("form").reset();
    dialog.querySelector('[role="alert"]').hidden = true;
    dialog.querySelector('[data-part="subject"]')?.replaceChildren(bar ? `${order.name} · ${bar.name}` : order.name);
    FORMS[name].fill?.(this.#context(dialog));
    dialog.showModal();
  }

  #context(dialog) {
    const { desk } = this;
    const form = dialog.querySelector("form");
    const named = { order: this.#subject.order?.name, operation: this.#subject.bar?.name };
    const attempt = (send) => this.#attempt(dialog, send);
    return { ...desk, ...this.#subject, form, kind: dialog.dataset.form, values: { ...named, ...read(form) }, attempt };
  }

  /** The dialog closes unless `send` is refused, or returns false. */
  async #attempt(dialog, send) {
    const [alert, form] = [dialog.querySelector('[role="alert"]'), dialog.querySelector("form")];
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    alert.hidden = true;
    try {
      if ((await send(this.#context(dialog))) !== false) dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const labelOf = (key) => form.querySelector(`[name="${key}"]`)?.closest(".field")?.firstElementChild.textContent;
      alert.replaceChildren(...refusalWords(error, labelOf));
      alert.hidden = false;
    } finally {
      form.ariaBusy = null;
    }
  }
}

async function sendAsEdit({ server, showPanel, kind, values }) {
  await server.change("edit", { kind, ...values });
  showPanel("changes");
}

/** What is no number is sent as it was typed, for the server to refuse. */
function numberIn(field) {
  const number = readField(field);
  return Number.isNaN(number) ? field.value.trim() || undefined : number;
}

/** A form's values as JSON. The option of a `place` holds a centre and a machine. */
function read(form) {
  const values = {};
  for (const list of form.querySelectorAll("[data-choices]")) {
    values[list.dataset.choices] = [...list.querySelectorAll(":checked")].map((box) => box.value);
  }
  for (const field of form.querySelectorAll("[name]")) {
    if (field.type === "checkbox") values[field.name] = field.checked;
    else if (field.name === "place") Object.assign(values, JSON.parse(field.value || "{}"));
    else if (field.inputMode || "number" in field.dataset) values[field.name] = numberIn(field);
    else if (field.value.trim()) values[field.name] = field.value;
  }
  return values;
}
