// Choosing the jobs to put in the order of least changeover, and what comes of it.

import { element } from "../../dss/dom.js";
import { duration } from "../gantt/clock.js";
import { isMovable, nameOf } from "../gantt/plan.js";
import { button, counted, forecast } from "./words.js";

const TICKED_AT_FIRST = 12;
const MOST_NAMED = 6;

export class ChangeoverChoice {
  #boxes = new Map();

  constructor(bars) {
    this.able = bars.filter((bar) => isMovable(bar) && !bar.pinned);
    // Those ahead of a pin could seldom be gathered without moving it.
    const first = bars.slice(bars.findLastIndex((bar) => !this.able.includes(bar)) + 1).slice(0, TICKED_AT_FIRST);
    for (const bar of this.able) {
      const ariaLabel = `Include ${bar.order.name}, ${bar.name}`;
      this.#boxes.set(bar, element("input", { type: "checkbox", ariaLabel, checked: first.includes(bar) }));
    }
  }

  tick(bar) {
    return this.#boxes.get(bar);
  }

  notice(onOrder, onCancel) {
    const tickAll = (checked) => () => {
      for (const box of this.#boxes.values()) box.checked = checked;
    };
    const order = button(
      "Order them",
      () => onOrder(order, this.able.filter((bar) => this.tick(bar).checked).map(nameOf)),
      "primary",
    );
    return element(
      "div",
      { className: "notice stack" },
      `The next ${TICKED_AT_FIRST} jobs start ticked. The ticked ones will run in a row, from where the first of them is.`,
      element(
        "div",
        { className: "actions" },
        order,
        button("All", tickAll(true)),
        button("None", tickAll(false)),
        button("Cancel", onCancel),
      ),
    );
  }
}

const named = (names) =>
  names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");

export function changeoverFindings({ minutes_before, minutes, minutes_saved, optimal, left_in_place, consequences }) {
  const left =
    left_in_place.length > 0 &&
    element("small", {}, `${counted(left_in_place.length, "job")} had to stay behind others that were not ticked.`);
  if (!consequences) {
    const found = optimal ? "These jobs, in a row, can do no better" : "Found no better order";
    return [
      minutes_before
        ? `${found} than the machine’s ${duration(minutes_before)} of changeover.`
        : "This machine has no changeover to save.",
      left,
    ];
  }
  const { became_late: late, became_on_time: onTime } = consequences;
  return [
    element("strong", {}, `Saves ${duration(minutes_saved)} of changeover, as shown below`),
    element(
      "span",
      {},
      `From ${duration(minutes_before)} to ${duration(minutes)} on this machine${optimal ? ", the least for these jobs in a row" : ""}.`,
    ),
    forecast(consequences),
    late.length > 0 && element("span", { className: "bad" }, `Would be late: ${named(late)}`),
    onTime.length > 0 && element("span", { className: "better" }, `Would be on time: ${named(onTime)}`),
    left,
  ];
}
