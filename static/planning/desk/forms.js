// What each dialog begins with, and what it sends if that is not simply its edit.

import { element } from "../../dss/dom.js";
import { DAY, HOUR } from "../gantt/clock.js";
import { machineName } from "../gantt/plan.js";
import { rush } from "./rush.js";

const REPORTS = {
  waiting: { start: "It started", finish: "It finished" },
  running: {
    finish: "It finished",
    update: "It is partly done, and still running",
    pause: "It was taken off, partly done",
    clear: "It never started",
  },
  paused: { start: "It was put on again", finish: "It finished", clear: "It never started" },
  done: { reopen: "It is not finished after all", clear: "It never started" },
};

/** The present, or the plan's start if that is still to come. */
const now = ({ clock }) => Math.max(0, Math.floor(clock.now()));

function setTimes({ form, gantt }, minutes) {
  for (const [name, minute] of Object.entries(minutes)) form.elements[name].value = gantt.clock.local(minute);
}

function offerMachines(form, centres, chosen, wholeCentres) {
  const options = centres.flatMap((centre) => {
    const option = (label, machine) => new Option(label, JSON.stringify({ centre: centre.name, machine }));
    if (centre.machines === 1) return [option(centre.name, wholeCentres ? undefined : 1)];
    const each = Array.from({ length: centre.machines }, (_, i) =>
      option(machineName({ centre, machine: i + 1 }), i + 1),
    );
    return wholeCentres ? [...each, option(`${centre.name} · all machines`)] : each;
  });
  form.elements.place.replaceChildren(...options);
  form.elements.place.selectedIndex = Math.max(
    0,
    options.findIndex((option) => chosen && option.text === machineName(chosen)),
  );
}

function offerTicks(form, names, ticked) {
  const tick = (name) => element("input", { type: "checkbox", value: name, checked: ticked.includes(name) });
  const labels = names.map((name) => element("label", { className: "check" }, tick(name), name));
  form.querySelector("[data-choices]").replaceChildren(...labels);
}

export const FORMS = {
  rush,
  freeze: {},
  hold: {},
  breakdown: {
    fill(context) {
      const { form, gantt } = context;
      offerMachines(form, gantt.plan.centres, gantt.focused, true);
      setTimes(context, { from: now(gantt), to: now(gantt) + 8 * HOUR });
    },
  },
  overtime: {
    fill(context) {
      const { plan, clock } = context.gantt;
      const names = (centres) => centres.map((centre) => centre.name);
      offerTicks(context.form, names(plan.centres), names(plan.centres.filter((centre) => centre.bottleneck)));
      const coming = plan.midnights.filter((midnight) => midnight > now(context.gantt) - 8 * HOUR);
      const saturday = coming.find((midnight) => clock.weekday(midnight) === "Sat") ?? now(context.gantt) + DAY;
      setTimes(context, { from: saturday + 8 * HOUR, to: saturday + 16 * HOUR });
    },
  },
  pin: { fill: (context) => setTimes(context, { start: context.bar.start }) },
  move: {
    fill(context) {
      offerMachines(context.form, context.bar.able, context.bar, false);
      setTimes(context, { at: context.bar.start });
    },
  },
  rework: {
    fill: ({ form, order, gantt }) =>
      offerTicks(
        form,
        order.bars.map((bar) => bar.name),
        [gantt.focused?.name],
      ),
  },
  replan: { fill: (context) => setTimes(context, { now: now(context.gantt) }) },
  optimise: {
    async send({ server, values: { from_now, ...options } }) {
      location.assign((await server.ask(from_now ? "optimise?from-now" : "optimise", options)).url);
      return false;
    },
  },
  progress: {
    fill(context) {
      const offered = Object.entries(REPORTS[context.bar.progress?.state ?? "waiting"]);
      context.form.elements.action.replaceChildren(...offered.map(([action, text]) => new Option(text, action)));
      setTimes(context, { at: now(context.gantt) });
    },
    async send({ server, bar, values }) {
      const isBeginning = !bar.progress || values.action === "start";
      const place = isBeginning ? { centre: bar.centre.name, machine: bar.machine } : {};
      const percent = ["update", "pause"].includes(values.action) ? values.percent : undefined;
      const report = { ...values, ...place, percent };
      await server.change("progress", report).catch((error) => {
        const doubts = error.errors?.filter(({ option }) => option === "confirmed").map(({ message }) => message);
        if (!doubts?.length || !confirm(`${doubts.join(" ")} Record it all the same?`)) throw error;
        return server.change("progress?confirmed", report);
      });
    },
  },
};
