// The server's columns as orders and bars that refer to each other. Times are minutes from the shop's start.

export const SERIES = 9;

/** `coloured` are products that already have their colours. */
export function readPlan(data, coloured = []) {
  const used = byFrequency(data.orders.map((order) => order.product).filter(Boolean));
  const products = [...new Set([...coloured, ...used])].slice(0, SERIES);
  let next = 0;
  const orders = data.orders.map((fields, index) => {
    const order = { ...fields };
    order.bars = Array.from({ length: order.steps }, () => readBar(data, next++, order));
    for (const bar of order.bars) bar.after = bar.after.map((position) => order.bars[position]);
    order.start = Math.min(...order.bars.map((bar) => bar.start));
    order.end = Math.max(...order.bars.map((bar) => bar.end));
    order.late = order.due !== null && order.end > order.due;
    order.isHeld = Boolean(order.hold) || order.hold_until !== null;
    // By product; a shop without products gets a colour for each order in turn.
    order.series = products.length ? products.indexOf(order.product) : index % SERIES;
    const details = [order, ...order.bars].flatMap((own) => Object.values(own.details ?? {}));
    order.searchText = [order.name, order.customer, order.product, ...details].join("\n").toLowerCase();
    return order;
  });
  const orderNamed = new Map(orders.map((order) => [order.name, order]));
  const barOf = (order, operation) => orderNamed.get(order)?.bars.find((bar) => bar.name === operation) ?? null;
  return { ...data, orders, products, orderNamed, barOf, bars: orders.flatMap((order) => order.bars) };
}

/** Mark the bars that stand elsewhere than in an earlier state of the plan, or are new. */
export function markMoved(plan, earlier) {
  for (const bar of plan.bars) {
    const old = earlier.barOf(bar.order.name, bar.name);
    const isElsewhere = old?.centre.name !== bar.centre.name || old.machine !== bar.machine;
    bar.moved = !bar.state && (isElsewhere || old.start + earlier.origin !== bar.start + plan.origin);
  }
}

export const nameOf = (bar) => ({ order: bar.order.name, operation: bar.name });
export const isMovable = (bar) =>
  !bar.frozen && [bar.state, bar.progress?.state].every((state) => !state || state === "paused");

function readBar(data, index, order) {
  const bar = { order };
  for (const key in data.bars) bar[key] = data.bars[key][index];
  bar.centre = data.centres[bar.centre];
  bar.able = bar.able.map((centre) => data.centres[centre]);
  bar.closed = data.closed[bar.centre.timelines[bar.machine - 1]];
  return Object.assign(bar, data.marks[index]);
}

function byFrequency(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
}

export function machineName({ centre, machine }) {
  return centre.machines > 1 ? `${centre.name} · ${machine}` : centre.name;
}

/** The first index whose item passes the test, given that all later items pass too. */
export function firstIndex(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The closed spans that reach into [from, to], cut to it. */
export function* closedSpans(closed, from, to) {
  for (let i = firstIndex(closed.to, (end) => end > from); i < closed.to.length && closed.from[i] < to; i++) {
    yield [Math.max(from, closed.from[i]), Math.min(to, closed.to[i])];
  }
}

/** The spans of [from, to] in which the centre works. */
export function openSpans(closed, from, to) {
  const spans = [];
  let start = from;
  for (const [stop, restart] of closedSpans(closed, from, to)) {
    if (stop > start) spans.push([start, stop]);
    start = restart;
  }
  return start < to || !spans.length ? [...spans, [start, to]] : spans;
}
