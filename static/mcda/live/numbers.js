// Numbers as the page shows them.

/** To four significant digits, or whole if it has more before the point. */
export function brief(value, digits = 4) {
  const options = Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return value.toLocaleString("en", options).replace("-", "−");
}

export const percent = (share) => `${(100 * share).toFixed(share > 0 && share < 0.095 ? 1 : 0)}%`;

/** For a field: without thousands separators, so that it reads back the same. */
export const typed = (value) => String(Number(value.toPrecision(10)));

/** A round step of which a range has some hundreds. */
export const stepFor = (high) => 10 ** Math.floor(Math.log10(high / 100));
