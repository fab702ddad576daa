// Paints the bars in view, and the route of the selected order.

import { paintMarks } from "./paint-desk.js";
import { fill } from "./paint-frame.js";
import { firstIndex, openSpans } from "./plan.js";
import { TRACK_HEIGHT } from "./rows.js";

const INSET = 3;
const BAR_HEIGHT = TRACK_HEIGHT - 2 * INSET - 1;
const DIMMED = 0.25;

/** Returns how many bars were painted. */
export function paintBars(scene) {
  const { pen, view, palette, rows, isLit } = scene;
  pen.font = `500 11px ${palette.font}`;
  let painted = 0;
  for (const row of rows) {
    if (row.order) paintDates(scene, row);
    for (const [index, track] of row.tracks.entries()) {
      const y = view.y(row.top + index * TRACK_HEIGHT) + INSET;
      for (let i = firstIndex(track.reaches, (end) => end >= view.from); track[i]?.changeoverStart <= view.to; i++) {
        paintBar(scene, track[i], y, isLit(track[i]) && track[i] !== scene.drag?.bar ? 1 : DIMMED, row.order);
        painted++;
      }
    }
  }
  pen.globalAlpha = 1;
  return painted;
}

function paintBar(scene, bar, y, opacity, inOrderRow) {
  const { pen, view, palette, focused } = scene;
  const isDone = bar.progress?.state === "done";
  const colour = palette.series.get(isDone ? -1 : bar.order.series);
  pen.globalAlpha = opacity;
  if (bar.changeover && !inOrderRow) {
    for (const [from, to] of openSpans(bar.closed, bar.changeoverStart, bar.start)) {
      fill(pen, palette.ink, view.x(from), y + BAR_HEIGHT / 2 - 2.5, Math.max(1, (to - from) * view.scale), 5);
    }
  }
  const pieces = openSpans(bar.closed, bar.start, bar.end);
  if (pieces.length > 1) {
    // A thin link shows that the job stays on its machine while the centre is closed.
    fill(pen, colour, view.x(bar.start), y + BAR_HEIGHT / 2 - 1.5, (bar.end - bar.start) * view.scale, 3);
  }
  let widest = { x: 0, width: 0 };
  for (const [from, to] of pieces) {
    const x = Math.max(view.labelWidth - 4, view.x(from));
    const right = Math.min(view.width + 4, view.x(to));
    if (right < x) continue;
    const width = Math.max(1.5, right - x - 1);
    paintPiece(pen, palette, colour, x, y, width, bar.order.late && !isDone, bar === focused);
    if (width > widest.width) widest = { x: Math.max(x, view.labelWidth), width };
  }
  if (bar.moved || bar.progress || bar.pinned || scene.chain) paintMarks(scene, bar, view.x(bar.start), y, BAR_HEIGHT);
  if (widest.width > 24 && opacity === 1) {
    const { order } = bar;
    const names = inOrderRow
      ? [`${bar.name} · ${bar.centre.name}`, bar.name]
      : [`${order.name} · ${bar.name}`, order.name];
    const labels = [...names, inOrderRow ? "" : (order.name.match(/\d+$/)?.[0] ?? "")];
    const label = labels
      .map((text) => (isDone ? `✓ ${text}` : text))
      .find((text) => pen.measureText(text).width <= widest.width - 7);
    pen.fillStyle = palette["on-bar"];
    if (label) pen.fillText(label, widest.x + 4, y + BAR_HEIGHT / 2 + 0.5);
  }
}

function paintPiece(pen, palette, colour, x, y, width, late, focused) {
  if (width < 4 && !focused) {
    // Too thin for stripes, so a late bar stands out by its height.
    fill(pen, late ? palette.bad : colour, x, y - 2 * late, width, BAR_HEIGHT + 4 * late);
    return;
  }
  pen.beginPath();
  pen.roundRect(x, y, width, BAR_HEIGHT, 3);
  pen.fillStyle = colour;
  pen.fill();
  if (late) {
    pen.fillStyle = palette.stripes;
    pen.fill();
  }
  if (late || focused) {
    pen.strokeStyle = focused ? palette.ink : palette.bad;
    pen.lineWidth = focused ? 2 : 1.25;
    pen.stroke();
  }
}

/** In an order's row: a line from its release to its end, heavier past the due date. */
function paintDates({ pen, view, palette }, { order, top }) {
  const y = view.y(top) + INSET + BAR_HEIGHT / 2;
  const release = Math.max(0, order.release ?? 0);
  pen.globalAlpha = 1;
  fill(pen, palette["line-strong"], view.x(release), y - 0.5, (order.end - release) * view.scale, 1);
  pen.fillRect(view.x(release), y - 5, 1.5, 10);
  if (order.late) fill(pen, palette.bad, view.x(order.due), y - 1, (order.end - order.due) * view.scale, 2);
}

export function paintDueDates({ pen, view, palette, rows }) {
  for (const { order, top } of rows) {
    if (!order || order.due === null) continue;
    const diamond = new Path2D(
      `M${view.x(order.due)} ${view.y(top) + TRACK_HEIGHT / 2 - 6}l5.5 5.5l-5.5 5.5l-5.5-5.5z`,
    );
    pen.strokeStyle = palette.surface;
    pen.lineWidth = 2;
    pen.stroke(diamond);
    pen.fillStyle = order.late ? palette.bad : palette.ink;
    pen.fill(diamond);
  }
}

export function paintRoute({ pen, view, palette, selected, topOf }) {
  if (!selected || !topOf.has(selected.bars[0])) return;
  const middle = (bar) => view.y(topOf.get(bar)) + INSET + BAR_HEIGHT / 2;
  pen.strokeStyle = palette.accent;
  pen.lineWidth = 1.5;
  pen.beginPath();
  for (const bar of selected.bars) {
    for (const earlier of bar.after) {
      const [fromX, toX] = [view.x(earlier.end), view.x(bar.start)];
      const bend = Math.min(40, Math.max(8, (toX - fromX) / 2));
      pen.moveTo(fromX, middle(earlier));
      pen.bezierCurveTo(fromX + bend, middle(earlier), toX - bend, middle(bar), toX, middle(bar));
    }
  }
  pen.stroke();
  if (selected.due === null) return;
  const x = view.x(selected.due);
  pen.strokeStyle = pen.fillStyle = selected.late ? palette.bad : palette.ink;
  pen.setLineDash([4, 4]);
  pen.stroke(new Path2D(`M${x} 0V${view.height}`));
  pen.setLineDash([]);
  pen.font = `600 11px ${palette.font}`;
  pen.fillText("Due", x + 5, view.y(view.scrollTop) + 11);
}
