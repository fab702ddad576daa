// What the pages of formulas and models share.

export const picture = JSON.parse(document.querySelector("#picture")?.textContent ?? "null");
export const chart = (name) => document.querySelector(`[data-chart="${name}"]`);
export const part = (name) => document.querySelector(`[data-part="${name}"]`);
export const COLOURS = ["chart-0", "chart-1", "chart-2", "chart-3", "chart-4", "chart-5", "muted"];
export const LOGARITHMIC = { type: "log", exponentformat: "power" };

export function short(value, digits = 3) {
  if (value === null || value === undefined) return "–";
  const isPlain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
  return (isPlain ? String(Number(value.toPrecision(digits))) : value.toExponential(digits - 1)).replaceAll("-", "−");
}

// A refused formula opens with its fault selected.
const faulty = document.querySelector("[data-fault]");
if (faulty) {
  const at = [...faulty.value.trim().replaceAll("\n", "\r\n")]
    .slice(0, faulty.dataset.fault)
    .join("")
    .replaceAll("\r", "");
  const start = at.length + faulty.value.length - faulty.value.trimStart().length;
  faulty.focus();
  faulty.setSelectionRange(start, start + 1);
}
