// The chain that holds an order up, in words and lit on the chart.

import { element } from "../../dss/dom.js";
import { machineName } from "../gantt/plan.js";

export function explanation(gantt, { order, summary, chain }) {
  const { plan, chart } = gantt;
  const barsOf = (delay) => (delay.behind ?? []).map((name) => plan.barOf(name.order, name.operation)).filter(Boolean);
  const links = chain.map((link) => ({ ...link, bar: plan.barOf(order, link.operation) })).filter((link) => link.bar);
  const ahead = links.flatMap((link) => link.delays.flatMap(barsOf));
  gantt.lightChain(ahead);
  chart.reveal([...links.map((link) => link.bar), ...ahead]);
  const longest = Math.max(...links.flatMap((link) => link.delays.map((delay) => delay.minutes)));
  const steps = links.map(({ bar, delays }) => {
    const lines = delays.map(({ cause, minutes, text }) =>
      element("span", { className: `delay ${cause}`, style: `--share: ${minutes / longest}` }, text),
    );
    const onclick = () => chart.reveal([bar, ...delays.flatMap(barsOf)]);
    const title = element("strong", {}, `${bar.name} · ${machineName(bar)}`);
    return element("li", {}, element("button", { className: "step", onclick }, title, ...lines));
  });
  return [element("p", { className: "notice" }, summary), element("ol", { className: "route" }, ...steps)];
}
