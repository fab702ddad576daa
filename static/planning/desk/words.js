// Refusals and consequences as elements.

import { sentence } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";

const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: Math.abs(value) < 100 ? 1 : 0 });

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const button = (label, onclick, kind = "") =>
  element("button", { className: `button small ${kind}`, onclick }, label);

/** `labelOf` turns the key of a field into its name on the page. */
export function refusalWords({ errors, stale }, labelOf = () => "") {
  const [first, ...rest] = errors.map(({ place = "", message }) => {
    if (!/^[a-z_]+$/.test(place)) return sentence(`${place} ${message}`.trim());
    return labelOf(place) && !message.startsWith('"') ? `${labelOf(place)}: ${message}.` : sentence(message);
  });
  return [
    element("p", {}, first, stale && " The page now shows their version, and your change has not been made."),
    rest.length && element("ol", {}, ...rest.map((line) => element("li", {}, line))),
  ].filter(Boolean);
}

/** The few figures by which to judge an edit that has not been made yet. */
export function forecast({ measures, moved_operations: moved }) {
  const row = (label, { before, after }, unit) => [
    element("dt", {}, label),
    element(
      "dd",
      { className: after < before ? "better" : after > before ? "worse" : "" },
      after === before ? `${figure(after)}${unit}, as now` : `${figure(before)} → ${figure(after)}${unit}`,
    ),
  ];
  return element(
    "dl",
    { className: "facts" },
    ...row("Late orders", measures.late_orders, ""),
    ...row("Weighted tardiness", measures.weighted_tardiness, " h"),
    ...row("Makespan", measures.makespan, " h"),
    element("dt", {}, "Operations that move"),
    element("dd", {}, figure(moved)),
  );
}
