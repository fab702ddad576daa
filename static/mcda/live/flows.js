// Ranks from each criterion's flows, so that a change of weights needs no server. It mirrors mcda/engine/_orders.py.

const TIE = 1e-12;

/** `flows` maps a name to its `plus` and `minus`, and `weights` a name to its weight. */
export function rankByFlows(method, flows, weights, count) {
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
  const [plus, minus] = [new Float64Array(count), new Float64Array(count)];
  for (const [name, weight] of weights) {
    const [own, share] = [flows.get(name), weight / total];
    for (let i = 0; i < count; i++) {
      plus[i] += share * own.plus[i];
      minus[i] += share * own.minus[i];
    }
  }
  if (method === "weighted-sum") return { rank: denseRanks(plus), score: plus };
  const phi = plus.map((value, i) => value - minus[i]);
  const rank = method === "promethee1" ? layers(denseRanks(plus), denseRanks(minus.map((v) => -v))) : denseRanks(phi);
  return { rank, phi, phi_plus: plus, phi_minus: minus };
}

export const sortedBy = (count, compare) => Uint32Array.from({ length: count }, (_, i) => i).sort(compare);

function denseRanks(scores) {
  const ranks = new Uint32Array(scores.length);
  let [rank, last] = [0, Infinity];
  for (const i of sortedBy(scores.length, (a, b) => scores[b] - scores[a])) {
    if (last - scores[i] > TIE) rank++;
    [ranks[i], last] = [rank, scores[i]];
  }
  return ranks;
}

function layers(first, second) {
  const ranks = new Uint32Array(first.length);
  const lowest = []; // for each layer so far, the best rank in the second ranking
  let previous = -1;
  for (const i of sortedBy(first.length, (a, b) => first[a] - first[b] || second[a] - second[b])) {
    if (first[i] === first[previous] && second[i] === second[previous]) ranks[i] = ranks[previous];
    else {
      const depth = lowest.findLastIndex((rank) => rank <= second[i]) + 1;
      [lowest[depth], ranks[i]] = [second[i], depth + 1];
    }
    previous = i;
  }
  return ranks;
}
