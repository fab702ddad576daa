// Earlier judgements on what is switched off are not shown, and are kept for when it is switched on again.

export function withPassedOver(given, { judgements, passed_over: names }, key) {
  const mentions = (entry) => Object.values(entry).some((value) => names.includes(value));
  const earlier = judgements[key];
  if (!Array.isArray(earlier)) return given;
  const kept = [...given, ...earlier.filter(mentions)];
  const isOfWeights = ({ order, criterion }) => order && !criterion;
  const before = earlier.find(isOfWeights);
  return kept.map((entry) => {
    if (!before || !isOfWeights(entry)) return entry;
    const order = [...entry.order];
    for (const [at, name] of before.order.entries()) if (names.includes(name)) order.splice(at, 0, name);
    return { ...entry, order, differences: [...entry.differences, ...(before.differences ?? []).filter(mentions)] };
  });
}
