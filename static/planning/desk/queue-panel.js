// One machine's queue as a table, to reorder by pointer or keyboard.

import { element, icon } from "../../dss/dom.js";
import { duration } from "../gantt/clock.js";
import { isMovable, machineName, nameOf } from "../gantt/plan.js";
import { ChangeoverChoice, changeoverFindings } from "./changeovers.js";
import { makeSortable } from "./sortable.js";
import { button, counted, forecast } from "./words.js";

const keyOf = (name) => JSON.stringify([name.order, name.operation]);

export class QueuePanel {
  #label = null; // of the machine shown
  #suggestion = null;
  #choice = null; // while jobs are ticked for the least changeover
  #focusKey = null;

  constructor(desk) {
    Object.assign(this, { desk, gantt: desk.gantt, panel: desk.part("queue") });
    desk.gantt.addEventListener("load", () => {
      this.#suggestion = this.#choice = null;
    });
  }

  /** Show the machine of this row or bar. */
  choose(place) {
    this.#label = machineName(place);
    this.#suggestion = this.#choice = null;
  }

  draw() {
    const { gantt, panel } = this;
    const rows = gantt.allMachines.rows.filter((row) => row.centre);
    const row = rows.find((r) => r.label === this.#label) ?? rows.find((r) => r.centre.name === gantt.plan.worst);
    const chooser = element(
      "select",
      { ariaLabel: "Machine" },
      ...rows.map((r) => new Option(r.label, r.label, false, r === row)),
    );
    chooser.onchange = () => {
      this.choose(rows[chooser.selectedIndex]);
      gantt.chart.reveal(rows[chooser.selectedIndex].tracks[0].slice(0, 1));
      this.draw();
      panel.querySelector("select").focus();
    };
    this.#label = row.label;
    const focused = panel.contains(document.activeElement) && document.activeElement.closest("tr")?.dataset.key;
    const { scrollTop } = panel;
    panel.replaceChildren(chooser, this.#tools(row), this.#verdict(row), this.#table(row));
    panel.scrollTop = scrollTop;
    const wanted = this.#focusKey ?? focused;
    [...panel.querySelectorAll("tbody tr")].find((line) => line.dataset.key === wanted)?.focus();
    this.#focusKey = null;
  }

  #tools({ centre, machine, tracks }) {
    const { desk, gantt } = this;
    const state = centre.imposed && element("span", { className: "badge urgent" }, icon("lock"), "Imposed");
    if (!gantt.plan.editable) return element("div", { className: "actions" }, state);
    const suggest = button("Suggest a sequence", () =>
      this.#search(suggest, "suggestion", { centre: centre.name, machine }),
    );
    const group = button("Least changeover", () => {
      this.#suggestion = null;
      this.#choice = new ChangeoverChoice(tracks[0]);
      this.draw();
    });
    const toggle = centre.imposed
      ? button("Release", () => desk.edit({ kind: "release", centre: centre.name }))
      : button("Impose as it is", () => desk.edit({ kind: "sequence", centre: centre.name, machine, operations: [] }));
    return element("div", { className: "actions" }, suggest, group, toggle, state);
  }

  async #search(pressed, path, question) {
    const { desk } = this;
    const [label, version] = [this.#label, desk.server.version];
    Object.assign(pressed, { ariaBusy: "true", textContent: "Searching…" });
    const suggestion = await desk.server.ask(path, question).catch(desk.report);
    if (label === this.#label && version === desk.server.version) this.#suggestion = suggestion;
    this.draw();
  }

  #verdict({ centre, machine }) {
    const { desk, gantt } = this;
    if (this.#choice && !this.#suggestion) {
      return this.#choice.notice(
        (pressed, operations) =>
          this.#search(pressed, "least-changeover", { centre: centre.name, machine, operations }),
        () => {
          this.#choice = null;
          this.draw();
        },
      );
    }
    if (!this.#suggestion) {
      const advice = "Drag a row. Or press Space to lift it, the arrows to move it, and Space to put it down.";
      return gantt.plan.editable ? element("small", { className: "muted" }, advice) : "";
    }
    const { edit, consequences, sequences_tried: tried } = this.#suggestion;
    const dismiss = button("Dismiss", () => {
      this.#suggestion = null;
      this.draw();
    });
    const isOfChangeovers = "minutes_saved" in this.#suggestion;
    if (!edit && !isOfChangeovers) {
      return element("p", { className: "notice" }, `Found nothing better than this, in ${counted(tried, "sequence")}.`);
    }
    const findings = isOfChangeovers
      ? changeoverFindings(this.#suggestion)
      : [element("strong", {}, `The best of ${counted(tried, "sequence")}, shown below`), forecast(consequences)];
    const impose = edit && button("Impose it", () => desk.edit(edit), "primary");
    return element(
      "div",
      { className: "notice stack" },
      ...findings,
      element("div", { className: "actions" }, impose, dismiss),
    );
  }

  #table({ tracks, centre, machine }) {
    const { desk, gantt } = this;
    const queue = tracks[0].filter((bar) => bar.state !== "done");
    const suggested = this.#suggestion?.edit?.operations.map((name) => gantt.plan.barOf(name.order, name.operation));
    const bars = suggested ? [...queue.filter((bar) => !suggested.includes(bar)), ...suggested] : queue;
    if (!bars.length) return element("p", { className: "muted" }, "No work is planned on this machine.");
    const mayEdit = gantt.plan.editable && !suggested && !this.#choice;
    const lines = bars.map((bar, place) => this.#line(bar, place, queue.indexOf(bar), mayEdit && isMovable(bar)));
    const body = element("tbody", {}, ...lines);
    const barAt = new Map(lines.map((line, place) => [line, bars[place]]));
    makeSortable(body, {
      onPick: (line) => {
        gantt.select(barAt.get(line).order, barAt.get(line));
        gantt.chart.reveal([barAt.get(line)]);
      },
      onMove: async (line, follower) => {
        const before = follower ? nameOf(barAt.get(follower)) : undefined;
        this.#focusKey = line.dataset.key;
        const move = { kind: "move", ...nameOf(barAt.get(line)), centre: centre.name, machine, before };
        if (!(await desk.edit(move))) this.draw();
      },
    });
    const headings = ["#", "Job", "Starts", "Order"].map((text) => element("th", { scope: "col" }, text));
    const head = element("thead", {}, element("tr", {}, ...headings));
    return element("table", { className: "compact queue", ariaLabel: `Queue of ${this.#label}` }, head, body);
  }

  #line(bar, place, presentPlace, mayMove) {
    const { clock, focused } = this.gantt;
    const { order } = bar;
    const shift = presentPlace - place;
    const mark = bar.state === "running" ? "running" : bar.frozen ? "frozen" : bar.pinned && "pinned";
    const line = element(
      "tr",
      { tabIndex: 0, className: mayMove ? "movable" : "", ariaCurrent: String(bar === focused) },
      element(
        "td",
        { className: "muted time" },
        !this.#suggestion && this.#choice?.tick(bar),
        String(place + 1),
        shift && element("b", {}, ` ${shift > 0 ? "↑" : "↓"}${Math.abs(shift)}`),
      ),
      element(
        "td",
        {},
        element("strong", {}, order.name),
        element("small", { className: "muted" }, [bar.name, bar.family, mark].filter(Boolean).join(" · ")),
      ),
      element("td", { className: "time" }, clock.day(bar.start), element("small", {}, clock.time(bar.start))),
      element(
        "td",
        { className: `time ${order.late ? "bad" : "muted"}` },
        order.late ? "Late" : "On time",
        order.due !== null &&
          element(
            "small",
            {},
            order.late ? duration(order.end - order.due) : `${duration(order.due - order.end)} spare`,
          ),
      ),
    );
    line.dataset.key = keyOf(nameOf(bar));
    return line;
  }
}
