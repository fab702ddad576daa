// UTA: rank a few alternatives as wholes.

import { element } from "../../dss/dom.js";
import { chooser, iconButton, movers, redraw, step } from "./parts.js";

const SHAPES = [1, 2, 3, 4, 5].map((count) => [count, count === 1 ? "a straight line" : `${count} straight pieces`]);

export function askUta(root, { criteria, alternatives }, given = { ranking: [] }, changed) {
  const performances = new Map(alternatives.map(({ name, performances }) => [name, performances]));
  const ranked = given.ranking.flatMap((names) =>
    names.filter((name) => performances.has(name)).map((name, at) => ({ name, isTied: at > 0 })),
  );
  let segments = given.segments ?? 2;

  const ranking = () => {
    const ranks = [];
    for (const { name, isTied } of ranked)
      (isTied && ranks.length ? ranks.at(-1) : ranks[ranks.push([]) - 1]).push(name);
    return ranks;
  };
  const table = (label, first, rows) => {
    const head = element(
      "tr",
      {},
      ...[...first, "Alternative", ...criteria.map(({ name }) => name)].map((text) =>
        element("th", { scope: "col" }, text),
      ),
    );
    const whole = element(
      "table",
      { className: "compact references", ariaLabel: label },
      element("thead", {}, head),
      element("tbody", {}, ...rows),
    );
    return rows.length && element("div", { className: "scroller short" }, whole);
  };
  const row = (name, ...cells) =>
    element(
      "tr",
      {},
      ...cells.map((parts) => element("td", {}, ...parts)),
      element("th", { scope: "row" }, name),
      ...performances.get(name).map((text) => element("td", {}, text)),
    );
  const change = (action) => (event) => {
    action(event);
    draw();
    changed();
  };

  function draw() {
    const ranks = ranking();
    const chosen = ranked.map((entry, at) => {
      const { name } = entry;
      const onchange = change(({ target }) => Object.assign(entry, { isTied: target.checked }));
      const tie =
        at > 0 &&
        element("input", {
          type: "checkbox",
          checked: entry.isTied,
          onchange,
          ariaLabel: `${name} ties with the one above`,
        });
      const tools = [
        ...movers(
          ranked,
          at,
          name,
          change(() => {}),
        ),
        iconButton(
          "close",
          `Leave ${name} out`,
          change(() => ranked.splice(at, 1)),
        ),
      ];
      return row(name, [String(ranks.findIndex((names) => names.includes(name)) + 1)], tools, [tie]);
    });
    const rest = alternatives
      .filter(({ name }) => !ranked.some((entry) => entry.name === name))
      .map(({ name }) =>
        row(name, [
          element(
            "button",
            { className: "link", ariaLabel: `Add ${name}`, onclick: change(() => ranked.push({ name })) },
            "Add",
          ),
        ]),
      );
    const shape = chooser(
      "Pieces in each value function",
      SHAPES,
      segments,
      change((count) => {
        segments = Number(count);
      }),
    );
    redraw(
      root,
      step(
        "Your ranking",
        "The best first. Five or more that differ widely say the most.",
        table("Your ranking", ["Rank", "Move", "Tie"], chosen),
        element("label", { className: "inline-form" }, "Each value function is", shape),
      ),
      rest.length &&
        step(
          "Alternatives to add",
          "Add those that you know well, starting with the one that you like best.",
          table("Alternatives to add", ["Add"], rest),
        ),
    );
  }

  draw();
  return { judgements: () => (ranked.length ? { ...given, ranking: ranking(), segments } : null), show() {} };
}
