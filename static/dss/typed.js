// Numbers as people type them.

/** With a decimal point or comma, except that 1,500 is as the pages write thousands. NaN unless it is at least 0. */
export function readTyped(text) {
  const closed = text.trim().replace(/(?<=\d)\s(?=\d{3}\b)/g, "");
  const isGrouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(closed);
  const isGroupedByPoints = /^[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(closed);
  const plain = (isGroupedByPoints ? closed.replaceAll(".", "") : closed).replaceAll(",", isGrouped ? "" : ".");
  return /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

export const readSigned = (text) => (/^\s*[-−]/.test(text) ? -readTyped(text.trim().slice(1)) : readTyped(text));

/** Where only a whole number makes sense, 1.500 has thousands too. */
export const readCount = (text) =>
  readSigned(/^[1-9]\d{0,2}(\.\d{3})+$/.test(text.trim()) ? text.replaceAll(".", "") : text);

/** What a field holds, by its input mode. */
export const readField = ({ value, inputMode }) => (inputMode === "numeric" ? readCount : readSigned)(value);
