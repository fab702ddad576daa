// The rush order's dialog: two dates, who would slip for each, and a button to accept it.

import { element } from "../../dss/dom.js";
import { duration } from "../gantt/clock.js";
import { counted } from "./words.js";

const TITLES = { harmless: "Without harm to any order", earliest: "The earliest possible" };

const quotePlace = (form) => form.querySelector('[data-part="quote"]');

export const rush = {
  fill({ form, gantt }) {
    form.elements.product.replaceChildren(...gantt.plan.templates.map((name) => new Option(name, name)));
    form.querySelector('[data-part="no-products"]').hidden = gantt.plan.templates.length > 0;
    form.oninput = () => quotePlace(form).replaceChildren();
    form.oninput();
  },

  async send(context) {
    const quote = await context.server.ask("rush-quote", context.values);
    const placings = quote.harmless.end === quote.earliest.end ? ["harmless"] : Object.keys(TITLES);
    quotePlace(context.form).replaceChildren(...placings.map((placing) => offer(context, placing, quote)));
    return false;
  },
};

function offer({ gantt, server, showPanel, form, values, attempt }, placing, quote) {
  const { end, slips, consequences } = quote[placing];
  const harmed = slips.filter((slip) => slip.lateness > 0);
  const accept = async () => {
    quotePlace(form).replaceChildren(); // if the plan has changed meanwhile, these dates no longer hold
    await server.change("edit", { kind: "rush", placing, ...values, name: quote.name, release: quote.release });
    gantt.goTo(gantt.plan.orderNamed.get(quote.name));
    showPanel("changes");
  };
  const lines = [...new Set([...harmed, ...slips])].map(({ name, shift, lateness }) => {
    const outcome = consequences.became_late.includes(name)
      ? ", and becomes late"
      : lateness > 0
        ? ", already late"
        : "";
    const words = `${duration(Math.round(60 * shift))} later${outcome}`;
    return element(
      "li",
      {},
      element("strong", {}, name),
      element("span", { className: outcome ? "bad" : "muted" }, words),
    );
  });
  const verdict = harmed.length
    ? `; ${harmed.length} would then be late.`
    : slips.length
      ? ", and none is late for it."
      : ".";
  return element(
    "section",
    { className: "card offer", ariaLabel: TITLES[placing] },
    element(
      "span",
      { className: "muted" },
      TITLES[placing],
      end === quote.earliest.end && placing === "harmless" && ", and the earliest possible",
    ),
    element("h3", {}, gantt.clock.moment(gantt.clock.minuteOf(end))),
    element("p", {}, `${slips.length ? counted(slips.length, "order") : "No order"} would end later${verdict}`),
    element("ul", { className: "plain scroller", tabIndex: lines.length ? 0 : -1 }, ...lines),
    element(
      "button",
      { type: "button", className: "button primary", onclick: () => attempt(accept) },
      "Accept this date",
    ),
  );
}
