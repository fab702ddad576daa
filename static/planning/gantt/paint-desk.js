// Paints what the planner has done or is doing: frozen hours, marks on bars, and a bar being dragged.

import { fill } from "./paint-frame.js";
import { TRACK_HEIGHT } from "./rows.js";
import { AXIS_HEIGHT } from "./viewport.js";

export function paintFrozen({ pen, view, palette, plan }) {
  if (plan.frozenUntil === null || plan.frozenUntil < view.from) return;
  const x = view.x(plan.frozenUntil);
  pen.globalAlpha = 0.09;
  fill(pen, palette.accent, 0, AXIS_HEIGHT, x, view.plotHeight);
  pen.globalAlpha = 1;
  fill(pen, palette.accent, x, AXIS_HEIGHT, 1, view.plotHeight);
  pen.font = `600 11px ${palette.font}`;
  pen.fillText("Frozen", x - pen.measureText("Frozen").width - 5, AXIS_HEIGHT + 11);
}

/** For a bar whose top left corner is at x and y. */
export function paintMarks({ pen, view, palette, chain }, bar, x, y, height) {
  const width = Math.max(2, (bar.end - bar.start) * view.scale - 1);
  if (chain?.has(bar)) {
    pen.strokeStyle = palette.warn;
    pen.lineWidth = 2;
    pen.strokeRect(x, y - 1, width, height + 2);
  }
  if (bar.moved) fill(pen, palette.accent, x, y + height + 0.5, width, 2);
  if (bar.progress && bar.progress.state !== "done") {
    pen.fillStyle = palette[bar.progress.state === "running" ? "good" : "warn"];
    pen.fill(new Path2D(`M${x - 5} ${y + 3}l6 ${height / 2 - 3}l-6 ${height / 2 - 3}z`));
    pen.fillRect(x, y + height - 3, (width * bar.progress.percent) / 100, 3);
  }
  if (bar.pinned) {
    pen.fillStyle = palette.ink;
    pen.fill(new Path2D(`M${x - 4.5} ${y - 3}h9l-4.5 8z`));
    pen.fillRect(x - 0.75, y, 1.5, height);
  }
}

export function paintDrag({ pen, view, palette, rows, drag, clock }) {
  if (!drag) return;
  const { bar, row, before, behind, start } = drag;
  pen.globalAlpha = 0.72;
  for (const other of rows) {
    if (!bar.able.includes(other.centre)) fill(pen, palette.surface, 0, view.y(other.top), view.width, other.height);
  }
  const y = row ? view.y(row.top) : drag.y - TRACK_HEIGHT / 2;
  pen.beginPath();
  pen.roundRect(view.x(start), y + 2, Math.max(4, bar.minutes * view.scale), TRACK_HEIGHT - 5, 3);
  pen.fillStyle = palette.series.get(bar.order.series);
  pen.fill();
  pen.globalAlpha = 1;
  pen.strokeStyle = palette[row ? "ink" : "bad"];
  pen.lineWidth = 1.5;
  pen.stroke();
  const caret = row && (before?.changeoverStart ?? behind?.end);
  if (caret !== null && caret !== undefined) fill(pen, palette.accent, view.x(caret) - 1.5, y - 5, 3, TRACK_HEIGHT + 9);
  const place = before ? `Ahead of ${before.order.name}` : "Last";
  const words = row
    ? `${place} · about ${clock.moment(Math.max(start, behind?.end ?? 0))}`
    : `Only on ${bar.able.map((c) => c.name).join(" or ")}`;
  pen.font = `600 11.5px ${palette.font}`;
  const width = pen.measureText(words).width + 14;
  const x = Math.max(view.labelWidth, Math.min(view.x(start), view.width - width));
  const top = y + TRACK_HEIGHT + 28 < view.height ? y + TRACK_HEIGHT + 6 : y - 27;
  fill(pen, palette.ink, x, top, width, 21);
  pen.fillStyle = palette.surface;
  pen.fillText(words, x + 7, top + 11);
}
