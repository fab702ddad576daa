// Lays bars out in rows. A row has tracks, whose bars overlap only where reported times do.

import { machineName } from "./plan.js";

export const TRACK_HEIGHT = 24;
const HEADING_HEIGHT = 22;

export function machineRows(plan) {
  const queues = new Map(plan.centres.map((centre) => [centre, Array.from({ length: centre.machines }, () => [])]));
  for (const bar of plan.bars) queues.get(bar.centre)[bar.machine - 1].push(bar);
  const sectors = new Map(plan.centres.map((centre) => [centre.sector ?? "", []]));
  for (const [centre, machines] of queues) {
    for (const [index, bars] of machines.entries()) {
      sectors.get(centre.sector ?? "").push({
        label: machineName({ centre, machine: index + 1 }),
        flag: centre.bottleneck && "warn",
        centre,
        machine: index + 1,
        closed: plan.closed[centre.timelines[index]],
        stops: centre.stops.filter((stop) => (stop.machine ?? index + 1) === index + 1),
        tracks: [bars.sort(byTime)],
      });
    }
  }
  const heading = (sector) => (sectors.size > 1 ? [{ label: sector || "Other", tracks: [] }] : []);
  return stack([...sectors].flatMap(([sector, rows]) => [...heading(sector), ...rows]));
}

/** Those of the machine rows that an order passes through. */
export function routeRows({ rows, topOf }, order) {
  const used = new Set(order.bars.map((bar) => topOf.get(bar)));
  return stack(rows.filter((row) => used.has(row.top)).map((row) => ({ ...row })));
}

export function orderRows(plan, orders) {
  const closed = plan.shopClosed; // a row mixes centres, so it is shaded where none of them works
  return stack(
    orders.map((order) => ({ label: order.name, flag: order.late && "bad", order, closed, tracks: tracksOf(order) })),
  );
}

function tracksOf(order) {
  const tracks = [];
  for (const bar of order.bars.toSorted(byTime)) {
    const free = tracks.find((track) => track.at(-1).end <= bar.start);
    if (free) free.push(bar);
    else tracks.push([bar]);
  }
  return tracks;
}

/** For each bar, the latest end so far, which unlike the ends themselves can be searched by halving. */
function reachesOf(track) {
  const reaches = [];
  for (const bar of track) reaches.push(Math.max(bar.end, reaches.at(-1) ?? -Infinity));
  return reaches;
}

function byTime(a, b) {
  return a.start - b.start || a.end - b.end;
}

function stack(rows) {
  const topOf = new Map();
  let height = 0;
  for (const row of rows) {
    row.top = height;
    row.height = row.tracks.length * TRACK_HEIGHT || HEADING_HEIGHT;
    for (const [index, track] of row.tracks.entries()) {
      for (const bar of track) topOf.set(bar, row.top + index * TRACK_HEIGHT);
      track.reaches ??= reachesOf(track);
    }
    height += row.height;
  }
  return { rows, height, topOf };
}
