import { token } from "../../dss/theme.js";
import { SERIES } from "./plan.js";

const TOKENS = ["surface", "raised", "line", "line-strong", "ink", "muted", "accent", "accent-soft", "bad", "warn"];

export function seriesToken(series) {
  return series < 0 ? "series-other" : `series-${series}`;
}

export function readPalette(context) {
  const palette = Object.fromEntries(
    [...TOKENS, "good", "closed", "on-bar", "font"].map((name) => [name, token(name)]),
  );
  palette.series = new Map(Array.from({ length: SERIES + 1 }, (_, i) => [i - 1, token(seriesToken(i - 1))]));
  palette.stripes = stripes(context, palette.bad);
  return palette;
}

function stripes(context, colour) {
  const tile = new OffscreenCanvas(7, 7);
  const pen = tile.getContext("2d");
  pen.strokeStyle = colour;
  pen.lineWidth = 1.4;
  pen.globalAlpha = 0.55;
  pen.stroke(new Path2D("M-1 8L8 -1M-1 1L1 -1M6 8L8 6"));
  return context.createPattern(tile, "repeat");
}
