// Gives each number of the analysis a slider, whose range suits its value and the team.

import { element } from "../dss/dom.js";
import { readField } from "../dss/typed.js";

// A fourth decimal keeps 1.125 from being read as thousands.
const typed = (value) => String(Number(value.toPrecision(10))).replace(/\.\d{3}$/, "$&0");
const roundStep = (high) => 10 ** Math.floor(Math.log10(high / 40));

export class Sliders {
  constructor(form) {
    this.form = form;
    this.ranges = new Map();
    for (const field of form.querySelectorAll("[inputmode]")) {
      const range = element("input", { type: "range", ariaLabel: `${field.labels[0].textContent}, slider` });
      range.oninput = () => this.#moved(field.name, Number(range.value));
      field.after(range);
      this.ranges.set(field.name, range);
    }
    // Not while one is dragged, which would pull it from under the pointer.
    form.addEventListener("change", ({ target }) => this.fit(target.type === "range" ? target : null));
    this.fit();
  }

  /** NaN if it is empty. */
  read(name) {
    return readField(this.form.elements[name]);
  }

  /** Set every slider's place and range. The one just let go keeps its range, unless it is at its end. */
  fit(released) {
    const team = this.read("servers") || 1;
    const minutes = this.read("service_rate") || 5;
    const lines = team + Math.max(20, Math.ceil(5 * Math.sqrt(team)));
    const usual = { extra_servers: 6, servers: 10, wait_target: 60 * minutes, patience: 6 * minutes };
    Object.assign(usual, { action_line: lines, alarm_line: lines, capacity: 2 * lines });
    for (const [name, range] of this.ranges) {
      if (range === released && range.value !== range.max) continue;
      const [value, isWhole] = [this.read(name), this.form.elements[name].inputMode === "numeric"];
      const growth = name.endsWith("_line") ? 1.1 : 2;
      const high = Math.max(usual[name] ?? 0, growth * (value || 0)) || 10;
      const step = isWhole ? 1 : roundStep(high);
      const startsAtZero = !["arrival_rate", "service_rate", "servers", "action_line"].includes(name);
      const ends = { min: startsAtZero ? 0 : typed(step), max: typed(step * Math.ceil(high / step)) };
      Object.assign(range, { ...ends, step: typed(step), value: value || 0 });
    }
    this.#dimIdleLines();
  }

  /** Fill in lines that the server chose. */
  offer(name, value) {
    if (value === null || this.form.elements[name].value.trim()) return;
    if (document.activeElement !== this.form.elements[name]) this.#write(name, value);
  }

  #moved(name, value) {
    const isOff = !value && ["patience", "capacity"].includes(name);
    this.form.elements[name].value = isOff ? "" : typed(value);
    // One line pushes the other along, so that a slider never leads to a fault.
    if (name === "action_line" && this.read("alarm_line") >= value) this.#write("alarm_line", value - 1);
    if (name === "alarm_line" && this.read("action_line") <= value) this.#write("action_line", value + 1);
    this.#dimIdleLines();
  }

  #write(name, value) {
    this.form.elements[name].value = value;
    this.ranges.get(name).value = value;
  }

  #dimIdleLines() {
    for (const name of ["action_line", "alarm_line"]) {
      this.ranges.get(name).parentElement.classList.toggle("idle", !this.read("extra_servers"));
    }
  }
}
