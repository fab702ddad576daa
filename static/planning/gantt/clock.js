// Minutes from the shop's start as the shop's own wall clock, wherever the browser is.

export const HOUR = 60;
export const DAY = 24 * HOUR;

export function shopClock({ origin, timeZone }) {
  const formatter = (options) => {
    const format = new Intl.DateTimeFormat("en-GB", { timeZone, hourCycle: "h23", ...options });
    return (minute) => format.format((origin + minute) * 60_000).replace(",", "");
  };
  const day = formatter({ weekday: "short", day: "numeric", month: "short" });
  const time = formatter({ hour: "2-digit", minute: "2-digit" });
  const moment = (minute) => `${day(minute)}, ${time(minute)}`;
  const local = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" }); // as in ISO 8601
  const date = (minute) => new Date((origin + minute) * 60_000);
  return {
    zone: timeZone.replaceAll("_", " "),
    day,
    time,
    moment,
    span: (from, to) => `${moment(from)} – ${day(from) === day(to) ? time(to) : moment(to)}`,
    month: formatter({ month: "long", year: "numeric" }),
    dayOfMonth: formatter({ day: "numeric" }),
    weekday: formatter({ weekday: "short" }),
    local: (minute) => local.format(date(minute)).replace(" ", "T"),
    stamp: (minute) => date(minute).toISOString(),
    minuteOf: (stamp) => Date.parse(stamp) / 60_000 - origin,
    now: () => Date.now() / 60_000 - origin,
  };
}

export function duration(minutes) {
  if (minutes >= 2 * DAY) return `${(minutes / DAY).toFixed(1)} days`;
  return workingTime(minutes);
}

export function workingTime(minutes) {
  const [hours, rest] = [Math.floor(minutes / HOUR), minutes % HOUR];
  return [hours && `${hours} h`, (rest || !hours) && `${rest} min`].filter(Boolean).join(" ");
}
