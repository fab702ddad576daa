// The ticks of the time axis, in two tiers whose units follow the zoom.

import { DAY, HOUR } from "./clock.js";
import { firstIndex } from "./plan.js";

const STEPS = [5, 15, 30, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const LABEL_WIDTH = 46;

export function ticks(view, midnights, clock) {
  const first = Math.max(0, firstIndex(midnights, (midnight) => midnight > view.from) - 1);
  const days = midnights.slice(
    first,
    firstIndex(midnights, (midnight) => midnight > view.to),
  );
  const step = STEPS.find((minutes) => minutes * view.scale >= LABEL_WIDTH);
  return step ? daysAndHours(view, days, step, clock) : monthsAndDays(view, days, clock);
}

function daysAndHours(view, days, step, clock) {
  const minor = [];
  // Stepping by the hour and reading the clock keeps the labels right on the day it changes.
  const pace = Math.min(step, HOUR);
  for (let minute = days[0] + pace * Math.floor((view.from - days[0]) / pace); minute < view.to; minute += pace) {
    const label = clock.time(minute);
    const [hours, minutes] = label.split(":").map(Number);
    if ((hours * HOUR + minutes) % step < pace) minor.push({ minute, label });
  }
  return { major: days.map((minute) => ({ minute, label: clock.day(minute) })), minor };
}

function monthsAndDays(view, days, clock) {
  const dayWidth = DAY * view.scale;
  const dated = days.map((minute) => ({ minute, label: clock.dayOfMonth(minute) }));
  const major = dated.filter(({ label }, index) => label === "1" || index === 0);
  let minor = dated;
  if (dayWidth >= LABEL_WIDTH)
    minor = dated.map((day) => ({ ...day, label: `${clock.weekday(day.minute)} ${day.label}` }));
  else if (dayWidth < 20) minor = dayWidth < 3 ? [] : dated.filter(({ minute }) => clock.weekday(minute) === "Mon");
  return { major: major.map(({ minute }) => ({ minute, label: clock.month(minute) })), minor };
}
