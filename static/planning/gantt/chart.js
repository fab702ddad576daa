// The canvas: it holds the view and the rows, and paints only what is in view, at most once a frame.

import { onThemeChange } from "../../dss/theme.js";
import { ticks } from "./axis.js";
import { paintBars, paintDueDates, paintRoute } from "./paint-bars.js";
import { paintDrag, paintFrozen } from "./paint-desk.js";
import { paintAxis, paintGround, paintLabels, paintScrollbar } from "./paint-frame.js";
import { readPalette } from "./palette.js";
import { firstIndex } from "./plan.js";
import { TRACK_HEIGHT } from "./rows.js";
import { AXIS_HEIGHT, Viewport } from "./viewport.js";

const REACH = 3; // pixels by which a pointer may miss a thin bar

export class Chart {
  selected = null; // an order
  focused = null; // one of its bars
  chain = null; // a set of bars to outline
  drag = null;
  isLit = () => true;
  #frame = 0;

  constructor(canvas) {
    Object.assign(this, { canvas, pen: canvas.getContext("2d"), view: new Viewport() });
    this.palette = readPalette(this.pen);
    this.measure();
    new ResizeObserver(() => {
      this.measure();
      this.#paint();
    }).observe(canvas);
    onThemeChange(() => {
      this.palette = readPalette(this.pen);
      this.repaint();
    });
  }

  /** The view stays on the same dates, though the plan's minutes may now count from another start. */
  setPlan(plan, clock) {
    const from = this.plan ? this.view.from + this.plan.origin - plan.origin : plan.midnights[0];
    Object.assign(this.view, { first: plan.midnights[0], last: plan.midnights.at(-1), from });
    Object.assign(this, { plan, clock });
  }

  measure() {
    Object.assign(this.view, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    this.view.pan(0, 0);
  }

  setLayout(layout) {
    this.layout = layout;
    this.view.contentHeight = layout.height;
    this.view.pan(0, 0);
    this.repaint();
  }

  reveal(bars) {
    const tops = bars.map((bar) => this.layout.topOf.get(bar)).filter((top) => top !== undefined);
    if (!tops.length) return;
    const [from, to] = [Math.min(...bars.map((bar) => bar.start)), Math.max(...bars.map((bar) => bar.end))];
    this.measure();
    this.view.reveal(from, to, Math.min(...tops), Math.max(...tops) + TRACK_HEIGHT);
    this.repaint();
  }

  /** The row and bar at a point of the canvas. */
  hit(x, y) {
    const { view, layout } = this;
    const top = view.topAt(y);
    const row = y < AXIS_HEIGHT ? undefined : layout.rows[firstIndex(layout.rows, (r) => r.top + r.height > top)];
    const track = (x > view.labelWidth && row?.tracks[Math.floor((top - row.top) / TRACK_HEIGHT)]) || [];
    const minute = view.minuteAt(x);
    const next = firstIndex(track.reaches ?? [], (reach) => reach >= minute);
    const miss = (bar) => Math.max((row.order ? bar.start : bar.changeoverStart) - minute, minute - bar.end);
    const near = [track[next], track[next - 1]].filter((bar) => bar && miss(bar) * view.scale <= REACH);
    return { row, bar: near.sort((a, b) => miss(a) - miss(b))[0] };
  }

  repaint() {
    if (!this.#frame) this.#frame = requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    this.#frame = 0;
    const { canvas, pen, view, layout, plan, clock } = this;
    const [width, height] = [view.width, view.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.textBaseline = "middle";
    const rows = layout.rows.slice(
      firstIndex(layout.rows, (row) => row.top + row.height > view.scrollTop),
      firstIndex(layout.rows, (row) => row.top > view.scrollTop + view.plotHeight),
    );
    const scene = { ...this, rows, topOf: layout.topOf, ticks: ticks(view, plan.midnights, clock) };
    paintGround(scene);
    paintFrozen(scene);
    const painted = paintBars(scene);
    for (const paint of [paintRoute, paintDueDates, paintDrag, paintLabels, paintAxis, paintScrollbar]) paint(scene);
    Object.assign(canvas.dataset, {
      version: plan.version,
      barsInView: painted,
      from: Math.round(view.from),
      to: Math.round(view.to),
    });
  }
}
