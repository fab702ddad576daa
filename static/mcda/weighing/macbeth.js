// MACBETH: put things in order, then judge the differences between them in words.

import { element } from "../../dss/dom.js";
import { brief } from "../live/numbers.js";
import { chooser, movers, pairsOf, redraw, step, swingText } from "./parts.js";

const DIFFERENCES = ["none", "very weak", "weak", "moderate", "strong", "very strong", "extreme"];
const CHOICES = [
  ["", "?"],
  ...DIFFERENCES.map((words, category) => [`${category},${category}`, words]),
  ...[1, 2, 3, 4, 5].map((low) => [`${low},${low + 1}`, `${DIFFERENCES[low]} or ${DIFFERENCES[low + 1]}`]),
  ["1,6", "some, but unsure"],
];
const NOTHING = undefined; // no improvement at all, which stands last among the weights

const keyOf = (better, worse) => JSON.stringify([better, worse]);
const rangeOf = (difference) =>
  [difference].flat().map((end) => (typeof end === "string" ? DIFFERENCES.indexOf(end) : end));

export function askMacbeth(root, { criteria }, given = [], changed) {
  const varying = criteria.filter(({ levels }) => levels?.length > 1);
  const scales = [undefined, ...varying].map((criterion) => scaleOf(criterion, varying, given));
  let [shown, sent, conflict] = [scales[0], [], []];

  function differencesOf({ criterion, order, answers }) {
    return pairsOf(criterion ? order : [...order, NOTHING])
      .map(([better, worse]) => ({ better, worse, difference: answers.get(keyOf(better, worse)) }))
      .filter(({ difference }) => difference);
  }

  function draw() {
    const { criterion, order } = shown;
    const choices = scales.map((scale, at) => {
      const count = differencesOf(scale).length;
      return [
        at,
        (scale.criterion ? `The levels of ${scale.criterion.name}` : "The weights") +
          (count ? ` (${count} judged)` : ""),
      ];
    });
    const subject = chooser("What to judge", choices, scales.indexOf(shown), (at) => {
      shown = scales[at];
      draw();
    });
    const label = (item) =>
      criterion
        ? typeof item === "string"
          ? item
          : `${brief(item, 10)} ${criterion.unit ?? ""}`.trim()
        : (item ?? "Nothing");
    const entries = order.map((item, at) => {
      const swing =
        !criterion && element("span", { className: "muted" }, swingText(varying.find(({ name }) => name === item)));
      return element("li", {}, element("strong", {}, label(item)), swing, ...movers(order, at, label(item), update));
    });
    const ordering = criterion
      ? "The most attractive first."
      : "Think of an alternative that is at its worst on everything. Which one improvement would you want most? Put that first.";
    const judging = `How much more attractive is the row than the column? Start with the shaded cells; each further answer is a check.`;
    redraw(
      root,
      step("What to judge", "Judging a criterion’s levels gives its value function, and is optional.", subject),
      step("Put them in order", ordering, element("ol", { className: "ordered" }, ...entries)),
      step("Judge the differences", judging, element("div", { className: "scroller" }, matrix(label))),
    );
    markConflict();
  }

  function matrix(label) {
    const { criterion, order, answers } = shown;
    const items = criterion ? order : [...order, NOTHING];
    const cell = (row, column) => {
      if (column <= row) return element("td");
      const key = keyOf(items[row], items[column]);
      const value = answers.get(key)?.join() ?? "";
      const own = CHOICES.some(([known]) => known === value)
        ? []
        : [
            [
              value,
              answers
                .get(key)
                .map((end) => DIFFERENCES[end])
                .join(" to "),
            ],
          ];
      const select = chooser(
        `${label(items[row])} over ${label(items[column])}`,
        [...CHOICES, ...own],
        value,
        (chosen) => {
          if (chosen) answers.set(key, chosen.split(",").map(Number));
          else answers.delete(key);
          update();
        },
      );
      select.dataset.pair = key;
      return element("td", { className: column === row + 1 ? "needed" : "" }, select);
    };
    const columns = [...items.keys()].slice(1);
    const head = element(
      "tr",
      {},
      element("td"),
      ...columns.map((at) => element("th", { scope: "col" }, label(items[at]))),
    );
    const rows = [...items.keys()]
      .slice(0, -1)
      .map((row) =>
        element(
          "tr",
          {},
          element("th", { scope: "row" }, label(items[row])),
          ...columns.map((column) => cell(row, column)),
        ),
      );
    return element(
      "table",
      { className: "compact differences" },
      element("thead", {}, head),
      element("tbody", {}, ...rows),
    );
  }

  function update() {
    draw();
    changed();
  }

  function markConflict() {
    for (const select of root.querySelectorAll("[data-pair]")) {
      select.ariaInvalid = String(
        conflict.some(([name, pair]) => name === shown.criterion?.name && pair === select.dataset.pair),
      );
    }
  }

  if (varying.length) draw();
  else root.append(step("Nothing to judge", "The alternatives differ on no criterion."));
  return {
    judgements() {
      sent = scales
        .map((scale) => ({
          ...scale.anchors,
          criterion: scale.criterion?.name,
          order: scale.order,
          differences: differencesOf(scale),
        }))
        .filter(({ differences }) => differences.length);
      return sent.length ? sent : null;
    },
    show(_, problems) {
      conflict = problems
        .filter(({ path }) => path?.[3] === "differences")
        .map(({ path: [, , scale, , at] }) => [
          sent[scale].criterion,
          keyOf(sent[scale].differences[at].better, sent[scale].differences[at].worse),
        ]);
      markConflict();
    },
  };
}

/** As it was left, or else the criteria by their present weights, or a criterion's levels. */
function scaleOf(criterion, varying, given) {
  const {
    order = [],
    differences = [],
    good,
    neutral,
  } = given.find((scale) => scale.criterion === criterion?.name) ?? {};
  const names = varying.toSorted((a, b) => b.weight - a.weight).map(({ name }) => name);
  const items = criterion
    ? order.length && order.every((level) => typeof level !== "string" || criterion.levels.includes(level))
      ? order
      : criterion.levels
    : new Set([...order.filter((name) => names.includes(name)), ...names]);
  const answers = differences.map(({ better, worse, difference }) => [
    keyOf(better, worse),
    [rangeOf(difference)[0], rangeOf(difference).at(-1)],
  ]);
  return { criterion, order: [...items], answers: new Map(answers), anchors: items === order ? { good, neutral } : {} };
}
