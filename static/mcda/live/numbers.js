// Numbers as the page shows them and as people type them.

/** To four significant digits, or whole if it has more before the point. */
export function brief(value, digits = 4) {
  const options = Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return value.toLocaleString("en", options).replace("-", "−");
}

export const percent = (share) => `${(100 * share).toFixed(share > 0 && share < 0.095 ? 1 : 0)}%`;

/** For a field: without thousands separators, so that it reads back the same. */
export const typed = (value) => String(Number(value.toPrecision(10)));

/** With a decimal point or comma, except that 1,500 means what it does in `brief`. NaN unless it is at least 0. */
export function readTyped(text) {
  const isGrouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text.trim());
  const plain = text.trim().replaceAll(",", isGrouped ? "" : ".");
  return /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

export const readSigned = (text) => (/^\s*[-−]/.test(text) ? -readTyped(text.trim().slice(1)) : readTyped(text));

/** A round step of which a range has some hundreds. */
export const stepFor = (high) => 10 ** Math.floor(Math.log10(high / 100));
