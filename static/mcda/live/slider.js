// A slider with a field beside it, and under it the interval in which the lead holds.

import { element } from "../../dss/dom.js";
import { readSigned } from "../../dss/typed.js";
import { brief, stepFor, typed } from "./numbers.js";

export class Slider {
  /** Values are shown times `scale`. `onInput` is given each new one; `read` gives the present one. */
  constructor({ label, fullLabel, low = 0, high, unit = "", scale = 1, least = low, most = Infinity, read, onInput }) {
    Object.assign(this, { low, high, most, scale, read, unit });
    this.range = element("input", { type: "range", ariaLabel: fullLabel });
    this.field = element("input", { inputMode: "decimal", ariaLabel: `${fullLabel}, typed`, autocomplete: "off" });
    this.band = element("i", { className: "holds" });
    this.words = element("small", { className: "muted" });
    this.range.oninput = () => onInput(Number(this.range.value) / scale);
    this.field.oninput = () => {
      const value = readSigned(this.field.value) / scale;
      const isAllowed = least <= value && value <= most;
      this.field.ariaInvalid = String(!isAllowed);
      if (isAllowed) onInput(value);
    };
    this.field.onblur = () => this.draw(true);
    const track = element(
      "span",
      { className: "track" },
      this.range,
      element("span", { className: "band" }, this.band),
    );
    const name = element("span", { className: "label", title: fullLabel }, label);
    this.element = element("div", { className: "slider" }, name, track, this.field, this.words);
    this.draw();
  }

  draw(evenIfTyping = false) {
    const value = this.read() * this.scale;
    [this.low, this.high] = [Math.min(this.low, this.read()), Math.max(this.high, this.read())];
    const step = stepFor((this.high - this.low) * this.scale);
    this.bottom = step * Math.floor((this.low * this.scale) / step + 1e-9);
    this.top = step * Math.ceil((this.high * this.scale) / step - 1e-9);
    Object.assign(this.range, { step: typed(step), min: typed(this.bottom), max: typed(this.top), value });
    if (evenIfTyping || document.activeElement !== this.field) {
      const short = Math.abs(value) < 100 ? Number(value.toPrecision(5)) : value; // found weights have no end of digits
      Object.assign(this.field, { value: typed(short), ariaInvalid: null });
    }
  }

  markOutdated() {
    this.element.classList.toggle("outdated", true);
  }

  showInterval({ low, high, exact, searched_to }) {
    const [from, to] = [low, high ?? Infinity].map((end) =>
      Math.min(1, (end * this.scale - this.bottom) / (this.top - this.bottom)),
    );
    Object.assign(this.band.style, { left: `${100 * from}%`, right: `${100 * (1 - to)}%` });
    this.band.classList.toggle("sampled", !exact);
    const words = (end) => `${brief(end * this.scale, 3)}${this.unit}`;
    const last = high !== null ? words(high) : !exact && searched_to < this.most && `at least ${words(searched_to)}`;
    const ends =
      low > this.low ? `from ${words(low)} ${last ? `to ${last}` : "up"}` : last ? `up to ${last}` : "throughout";
    this.words.textContent = `Holds ${ends}${exact ? "" : " (sampled)"}`;
    this.element.classList.remove("outdated");
  }
}
