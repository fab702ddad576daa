// Pointer, wheel and keys on the canvas.

import { TRACK_HEIGHT } from "./rows.js";
import { SCROLLBAR_WIDTH } from "./viewport.js";

export const ZOOM_STEP = 1.5;
const DRAG_THRESHOLD = 4;
const LINE_HEIGHT = 16;

export function listen(chart, { onHover, onPick, onMachine, onGrab, onStep }) {
  const { canvas, view } = chart;
  const pointers = new Map();
  let press = null;

  const moved = (change) => {
    change();
    onHover({});
    chart.repaint();
  };

  const abandon = () => {
    press?.grabbed?.cancel();
    press = { dragging: true, abandoned: true };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    const point = { x: event.offsetX, y: event.offsetY };
    pointers.set(event.pointerId, point);
    const onScrollbar = view.thumb && point.x > view.width - SCROLLBAR_WIDTH;
    press?.grabbed?.cancel();
    press = { ...point, onScrollbar, dragging: onScrollbar || pointers.size > 1 };
    // A finger drags only the bar that it has tapped before, since it cannot easily miss them all to pan.
    const { bar } = chart.hit(point.x, point.y);
    const mayGrab = bar && !press.dragging && (event.pointerType !== "touch" || bar === chart.focused);
    press.grabbed = mayGrab ? onGrab(bar, point.x) : null;
    if (onScrollbar && Math.abs(point.y - view.thumb.y - view.thumb.height / 2) > view.thumb.height / 2) {
      moved(() => view.pan(0, (point.y - view.thumb.y - view.thumb.height / 2) * view.thumb.pace));
    }
  });

  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) {
      const { bar, row } = chart.hit(x, y);
      canvas.style.cursor = bar || ((row?.order || row?.centre) && x < view.labelWidth) ? "pointer" : "";
      onHover({ bar, x, y });
      return;
    }
    press.dragging ||= Math.hypot(x - press.x, y - press.y) > DRAG_THRESHOLD;
    if (!press.dragging || press.abandoned) return;
    const other = [...pointers.values()].find((point) => point !== last);
    pointers.set(pointerId, { x, y });
    moved(() => {
      if (press.grabbed) press.grabbed.move(x, y);
      else if (other) view.zoom((Math.abs(x - other.x) + 20) / (Math.abs(last.x - other.x) + 20), other.x);
      else if (press.onScrollbar) view.pan(0, (y - last.y) * view.thumb.pace);
      else view.pan(last.x - x, last.y - y);
    });
  });

  canvas.addEventListener("pointerup", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    const { grabbed, dragging } = press;
    const { bar, row } = chart.hit(event.offsetX, event.offsetY);
    press.grabbed = null;
    if (dragging) grabbed?.drop();
    else if (row?.centre && event.offsetX < view.labelWidth) onMachine(row);
    else onPick(bar?.order ?? row?.order ?? null, bar ?? null);
  });
  canvas.addEventListener("pointercancel", (event) => {
    pointers.delete(event.pointerId);
    abandon();
  });
  canvas.addEventListener("pointerleave", () => onHover({}));

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const [right, down] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? LINE_HEIGHT : 1));
      moved(() => {
        if (event.ctrlKey || event.metaKey)
          view.zoom(Math.exp(-Math.max(-40, Math.min(40, down)) / 130), event.offsetX);
        else if (event.shiftKey) view.pan(right || down, 0);
        else view.pan(right, down);
      });
    },
    { passive: false },
  );

  const keys = {
    ArrowLeft: () => view.pan(-view.plotWidth / 8, 0),
    ArrowRight: () => view.pan(view.plotWidth / 8, 0),
    ArrowUp: () => view.pan(0, -2 * TRACK_HEIGHT),
    ArrowDown: () => view.pan(0, 2 * TRACK_HEIGHT),
    PageUp: () => view.pan(0, -view.plotHeight),
    PageDown: () => view.pan(0, view.plotHeight),
    Home: () => view.pan(-Infinity, -Infinity),
    "+": () => view.zoom(ZOOM_STEP),
    "=": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
    n: () => onStep(1),
    p: () => onStep(-1),
    Escape: () => (press?.grabbed ? abandon() : onPick(null, null)),
  };
  canvas.addEventListener("keydown", (event) => {
    if (keys[event.key] && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      moved(keys[event.key]);
    }
  });
}
