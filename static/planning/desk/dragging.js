// Dragging a bar to another place in a queue. The chart paints `chart.drag`.

import { isMovable, nameOf } from "../gantt/plan.js";
import { AXIS_HEIGHT } from "../gantt/viewport.js";

const EDGE = 28; // pixels from the plot's edge within which the chart pans
const MOST_PIXELS_A_FRAME = 14;

/** Returns what the gestures call as the pointer moves and lets go, or null if this bar cannot be dragged. */
export function grabBar({ gantt, edit, showPanel }, bar, grabbedX) {
  const { chart, plan } = gantt;
  const { view } = chart;
  if (!plan.editable || gantt.rowsBy !== "machine" || !isMovable(bar)) return null;
  const held = view.minuteAt(grabbedX) - bar.start;
  let pointer = null;

  function aim() {
    const { row } = chart.hit(pointer.x, pointer.y);
    const minute = view.minuteAt(pointer.x);
    const target = pointer.x > view.labelWidth && bar.able.includes(row?.centre) ? row : null;
    const queue = target?.tracks[0].filter((other) => other !== bar && isMovable(other)) ?? [];
    const before = queue.find((other) => (other.start + other.end) / 2 > minute);
    const behind = target?.tracks[0].findLast((other) => other !== bar && (!before || other.start < before.start));
    chart.drag = { bar, row: target, before, behind, start: Math.max(0, minute - held), y: pointer.y };
    chart.repaint();
  }

  function panAtEdges() {
    if (!pointer) return;
    const push = (at, low, high) => Math.min(0, at - low - EDGE) + Math.max(0, at - high + EDGE);
    const [right, down] = [
      push(pointer.x, view.labelWidth, view.width),
      push(pointer.y, AXIS_HEIGHT - EDGE, view.height),
    ];
    const paced = (pixels) => Math.max(-1, Math.min(1, pixels / (2 * EDGE))) * MOST_PIXELS_A_FRAME;
    if (right || down) {
      view.pan(paced(right), paced(down));
      aim();
    }
    requestAnimationFrame(panAtEdges);
  }

  function cancel() {
    pointer = chart.drag = null;
    chart.repaint();
  }

  return {
    cancel,
    move(x, y) {
      if (!pointer) requestAnimationFrame(panAtEdges);
      pointer = { x, y };
      aim();
    },
    async drop() {
      pointer = null;
      const { row, before, behind, start } = chart.drag ?? {};
      if (row) {
        const at = Math.round(before || !behind ? start : Math.max(start, behind.end));
        const place = { centre: row.centre.name, machine: row.machine, before: before && nameOf(before) };
        const made = await edit({ kind: "move", ...nameOf(bar), ...place, at: gantt.clock.stamp(at) });
        if (made) showPanel("changes");
      }
      if (chart.drag?.bar === bar) cancel();
    },
  };
}
