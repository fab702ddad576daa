// Paints what surrounds the bars: rows, closed time, the axis and the labels.

import { closedSpans } from "./plan.js";
import { TRACK_HEIGHT } from "./rows.js";
import { AXIS_HEIGHT, SCROLLBAR_WIDTH } from "./viewport.js";

export function paintGround({ pen, view, palette, rows, ticks, selected }) {
  fill(pen, palette.surface, 0, 0, view.width, view.height);
  for (const row of rows) {
    const y = view.y(row.top);
    if (row.order && row.order === selected) fill(pen, palette["accent-soft"], 0, y, view.width, row.height);
    for (const [from, to] of row.closed ? closedSpans(row.closed, view.from, view.to) : []) {
      fill(pen, palette.closed, view.x(from), y, (to - from) * view.scale, row.height);
    }
    pen.globalAlpha = 0.22;
    for (const { from, to } of row.stops ?? [])
      fill(pen, palette.bad, view.x(from), y, (to - from) * view.scale, row.height);
    pen.globalAlpha = 1;
    if (!row.tracks.length) fill(pen, palette.raised, 0, y, view.width, row.height);
    fill(pen, palette.line, 0, y + row.height - 1, view.width, 1);
  }
  const height = Math.min(view.plotHeight, view.contentHeight);
  pen.globalAlpha = 0.6;
  for (const { minute } of ticks.minor) fill(pen, palette.line, Math.round(view.x(minute)), AXIS_HEIGHT, 1, height);
  for (const { minute } of ticks.major) {
    fill(pen, palette["line-strong"], Math.round(view.x(minute)), AXIS_HEIGHT, 1, height);
  }
  pen.globalAlpha = 1;
}

export function paintLabels({ pen, view, palette, rows, selected }) {
  fill(pen, palette.surface, 0, 0, view.labelWidth, view.height);
  for (const row of rows) {
    const [y, isHeading] = [view.y(row.top), !row.tracks.length];
    if (isHeading) fill(pen, palette.raised, 0, y, view.labelWidth, row.height);
    if (row.order && row.order === selected) fill(pen, palette["accent-soft"], 0, y, view.labelWidth, row.height);
    fill(pen, palette.line, 0, y + row.height - 1, view.labelWidth, 1);
    const middle = y + Math.min(row.height, TRACK_HEIGHT) / 2;
    pen.font = isHeading ? `600 10.5px ${palette.font}` : `12.5px ${palette.font}`;
    pen.fillStyle = isHeading ? palette.muted : palette.ink;
    const room = view.labelWidth - 20 - (row.flag ? 22 : 0) - (row.centre?.imposed ? 16 : 0);
    pen.fillText(shorten(pen, isHeading ? row.label.toUpperCase() : row.label, room), 12, middle);
    if (row.flag) paintWarning(pen, view.labelWidth - 17, middle, palette[row.flag], palette);
    if (row.centre?.imposed) paintLock(pen, view.labelWidth - (row.flag ? 35 : 17), middle, palette.accent);
  }
  fill(pen, palette["line-strong"], view.labelWidth - 1, 0, 1, view.height);
}

export function paintAxis({ pen, view, palette, ticks, clock }) {
  fill(pen, palette.raised, 0, 0, view.width, AXIS_HEIGHT);
  pen.font = `600 12px ${palette.font}`;
  for (const [index, { minute, label }] of ticks.major.entries()) {
    const x = Math.max(view.labelWidth - 1, Math.round(view.x(minute)));
    const next = ticks.major[index + 1];
    fill(pen, palette["line-strong"], x, 0, 1, AXIS_HEIGHT);
    pen.fillStyle = palette.ink;
    if (!next || view.x(next.minute) - x > pen.measureText(label).width + 10) pen.fillText(label, x + 6, 13);
  }
  pen.font = `11px ${palette.font}`;
  pen.fillStyle = palette.muted;
  for (const { minute, label } of ticks.minor) {
    if (view.x(minute) >= view.labelWidth - 1) pen.fillText(label, view.x(minute) + 5, 31);
  }
  pen.fillText(shorten(pen, clock.zone, view.labelWidth - 20), 12, 31);
  fill(pen, palette["line-strong"], 0, AXIS_HEIGHT - 1, view.width, 1);
  const now = view.x(clock.now());
  if (now > view.labelWidth) {
    fill(pen, palette.accent, now - 1, AXIS_HEIGHT - 4, 1.5, view.height);
    pen.fill(new Path2D(`M${now - 5} ${AXIS_HEIGHT - 6}h9.5l-4.75 6z`));
  }
}

export function paintScrollbar({ pen, view, palette }) {
  const { thumb } = view;
  if (!thumb) return;
  pen.fillStyle = palette.muted;
  pen.globalAlpha = 0.55;
  pen.beginPath();
  pen.roundRect(view.width - SCROLLBAR_WIDTH + 3, thumb.y + 2, SCROLLBAR_WIDTH - 6, thumb.height - 4, 3);
  pen.fill();
  pen.globalAlpha = 1;
}

function paintWarning(pen, x, y, colour, palette) {
  pen.fillStyle = colour;
  pen.fill(new Path2D(`M${x} ${y - 7}l7.5 13h-15z`));
  fill(pen, palette.surface, x - 0.8, y - 2.5, 1.6, 4.2);
  pen.fillRect(x - 0.8, y + 3, 1.6, 1.6);
}

function paintLock(pen, x, y, colour) {
  fill(pen, colour, x - 4.5, y - 1.5, 9, 7.5);
  pen.strokeStyle = colour;
  pen.lineWidth = 1.5;
  pen.stroke(new Path2D(`M${x - 2.6} ${y - 1}v-2.4a2.6 2.6 0 0 1 5.2 0v2.4`));
}

export function fill(pen, colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

function shorten(pen, text, room) {
  const letters = [...text];
  if (pen.measureText(text).width <= room) return text;
  // The end stays, since it is what tells machines and orders apart.
  const ending = `…${letters.splice(-4).join("")}`;
  letters.length = Math.min(letters.length, 40);
  while (letters.length && pen.measureText(letters.join("") + ending).width > room) letters.pop();
  return letters.join("") + ending;
}
