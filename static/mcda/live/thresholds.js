// A criterion's thresholds: a number, or { alpha, beta } for a share of the performance.

export const FUNCTIONS = {
  usual: ["Usual: any difference counts in full", ""],
  u_shape: ["U-shape: in full beyond q", "q"],
  v_shape: ["V-shape: rising to p", "p"],
  level: ["Level: half beyond q, in full beyond p", "qp"],
  linear: ["Linear: rising from q to p", "qp"],
  gaussian: ["Gaussian: rising smoothly around s", "s"],
};
export const THRESHOLD_NAMES = { q: "Indifference", p: "Preference", s: "Gaussian s", v: "Veto" };

export const isProportional = (threshold) => Boolean(threshold?.alpha);
const isGiven = (threshold) => threshold !== undefined && threshold !== false;

/** What its slider shows. Without a p of its own, p is q. */
export function sliderValue(criterion, key) {
  const threshold = criterion[key] ?? (key === "p" ? criterion.q : 0) ?? 0;
  return isProportional(threshold) ? Math.abs(threshold.alpha) : (threshold.beta ?? threshold);
}

/** The thresholds with this one moved. It pushes those of its own kind along, to keep q ≤ p ≤ v. */
export function moved(criterion, key, value, isShare) {
  const make = (old, size) => (isShare ? { ...old, alpha: (Math.sign(old?.alpha) || 1) * size } : size);
  const fields = { [key]: make(criterion[key], value) };
  for (const other of key === "s" ? [] : ["q", "p", "v"].filter((other) => other !== key)) {
    const isInTheWay = "qpv".indexOf(other) < "qpv".indexOf(key) ? (own) => own > value : (own) => own < value;
    const isAlike = isGiven(criterion[other]) && (typeof criterion[other] === "object") === isShare;
    if (!isAlike) continue;
    fields[other] = isInTheWay(sliderValue(criterion, other)) ? make(criterion[other], value) : criterion[other];
  }
  return fields;
}

/** The fields to set for a function or a veto, with the suggested value for any threshold that it lacks. */
export function completed(criterion, keys) {
  const draft = { ...criterion };
  for (const key of [...keys].filter((key) => !isGiven(criterion[key]))) {
    const lower = [..."qp"].filter((other) => key !== "s" && other < key && isGiven(draft[other])).map((k) => draft[k]);
    const upper = key === "q" && isGiven(draft.p);
    const suggested = criterion.spread.suggested[key] ?? 1;
    if (lower.some(isProportional)) draft[key] = { ...lower.at(-1), alpha: lower.at(-1).alpha * (key === "v" ? 2 : 1) };
    else draft[key] = upper ? 0 : Math.max(suggested, ...lower.map((threshold) => threshold.beta ?? threshold));
    if (key !== "s" && key !== "v" && typeof draft.v === "number") draft[key] = Math.min(draft[key], draft.v);
  }
  return Object.fromEntries([...keys].map((key) => [key, draft[key]]));
}
