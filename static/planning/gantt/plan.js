// The server's columns as orders and bars that refer to each other. Times are minutes from the shop's start.

export const SERIES = 9;

export function readPlan(data) {
  const products = byFrequency(data.orders.map((order) => order.product).filter(Boolean)).slice(0, SERIES);
  let next = 0;
  const orders = data.orders.map((fields, index) => {
    const order = { ...fields };
    order.bars = Array.from({ length: order.steps }, () => readBar(data, next++, order));
    for (const bar of order.bars) bar.after = bar.after.map((position) => order.bars[position]);
    order.start = Math.min(...order.bars.map((bar) => bar.start));
    order.end = Math.max(...order.bars.map((bar) => bar.end));
    order.late = order.due !== null && order.end > order.due;
    // By product; a shop without products gets a colour for each order in turn.
    order.series = products.length ? products.indexOf(order.product) : index % SERIES;
    order.searchText = [order.name, order.customer, order.product].join("\n").toLowerCase();
    return order;
  });
  return { ...data, orders, products, bars: orders.flatMap((order) => order.bars) };
}

function readBar(data, index, order) {
  const bar = { order };
  for (const key in data.bars) bar[key] = data.bars[key][index];
  bar.centre = data.centres[bar.centre];
  bar.closed = data.closed[bar.centre.timeline];
  return bar;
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
