// Which part of the plan is in view, and where that is on the canvas.

export const AXIS_HEIGHT = 42;
export const SCROLLBAR_WIDTH = 12;
const MOST_PIXELS_A_MINUTE = 40;

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export class Viewport {
  width = 0;
  height = 0;
  labelWidth = 164;
  contentHeight = 0;
  scrollTop = 0;
  scale = 1; // pixels a minute
  first = 0; // the minutes that can be panned to
  last = 0;
  from = 0;

  get plotWidth() {
    return Math.max(1, this.width - this.labelWidth);
  }

  get plotHeight() {
    return this.height - AXIS_HEIGHT;
  }

  get to() {
    return this.minuteAt(this.width);
  }

  x(minute) {
    return this.labelWidth + (minute - this.from) * this.scale;
  }

  y(top) {
    return AXIS_HEIGHT + top - this.scrollTop;
  }

  minuteAt(x) {
    return this.from + (x - this.labelWidth) / this.scale;
  }

  topAt(y) {
    return y - AXIS_HEIGHT + this.scrollTop;
  }

  pan(right, down) {
    const latest = Math.max(this.first, this.last - this.plotWidth / this.scale);
    this.from = clamp(this.from + right / this.scale, this.first, latest);
    this.scrollTop = clamp(this.scrollTop + down, 0, Math.max(0, this.contentHeight - this.plotHeight));
  }

  /** Zoom, keeping the minute under x in place. */
  zoom(factor, x = this.labelWidth + this.plotWidth / 2) {
    const anchor = this.minuteAt(x);
    this.scale = clamp(this.scale * factor, this.plotWidth / (this.last - this.first), MOST_PIXELS_A_MINUTE);
    this.pan(this.x(anchor) - x, 0);
  }

  show(from, to) {
    this.zoom(this.plotWidth / Math.max(1, to - from) / this.scale);
    this.pan(this.x(from) - this.labelWidth, 0);
  }

  /** Bring a stretch of time and rows into view, moving only if need be. */
  reveal(from, to, top, bottom) {
    if (from < this.from || to > this.to) {
      const span = Math.max((to - from) * 1.2, this.to - this.from);
      this.show((from + to - span) / 2, (from + to + span) / 2);
    }
    if (this.y(top) < AXIS_HEIGHT || this.y(bottom) > this.height) {
      this.pan(0, Math.min(top, (top + bottom - this.plotHeight) / 2) - this.scrollTop);
    }
  }

  /** The vertical scrollbar's thumb, if the rows do not all fit. */
  get thumb() {
    const hidden = this.contentHeight - this.plotHeight;
    if (hidden <= 0) return null;
    const height = Math.max(28, this.plotHeight ** 2 / this.contentHeight);
    const pace = hidden / (this.plotHeight - height);
    return { y: AXIS_HEIGHT + this.scrollTop / pace, height, pace };
  }
}
