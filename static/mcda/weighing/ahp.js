// AHP: for each two that stand side by side in the hierarchy, a slider towards the more important.

import { element } from "../../dss/dom.js";
import { brief } from "../live/numbers.js";
import { iconButton, pairsOf, step } from "./parts.js";

const WORDS = { 3: "moderately", 5: "strongly", 7: "very strongly", 9: "extremely" };
const ACCEPTABLE = 0.1;

export function askAhp(root, { hierarchy }, given = [], changed) {
  const nodes = hierarchy.map(({ path, children }) => {
    const rows = pairsOf(children).map(([first, second]) => pairRow(first, second, given, changed));
    const badge = element("span", { className: "badge" });
    const title = path.length ? `Within ${path.join(" > ")}` : "At the top";
    const card = step(
      title,
      "Slide towards the one that matters more, or click the middle (or press Enter) if they are equal.",
      ...rows.map((row) => row.element),
    );
    card.querySelector("h2").append(" ", badge);
    return { path, rows, badge, card };
  });
  root.append(...nodes.map(({ card }) => card));
  if (!nodes.length) root.append(step("Nothing to compare", "The study has only one criterion."));
  return {
    judgements() {
      const answered = nodes.flatMap(({ rows }) => rows).filter(({ ratio }) => ratio);
      return answered.length ? answered.map(({ first, second, ratio }) => ({ first, second, ratio })) : null;
    },
    show(found) {
      for (const { path, rows, badge } of nodes) {
        const node = found?.nodes.find((own) => JSON.stringify(own.path) === JSON.stringify(path));
        const isDoubtful = node?.consistency_ratio > ACCEPTABLE;
        const answered = `${rows.filter(({ ratio }) => ratio).length} of ${rows.length} answered`;
        badge.textContent =
          answered + (node && rows.length > 1 ? ` · consistency ratio ${node.consistency_ratio.toFixed(2)}` : "");
        badge.className = `badge ${isDoubtful ? "high" : node ? "done" : ""}`;
        for (const row of rows) {
          row.element.classList.toggle(
            "doubtful",
            isDoubtful && node.revisit.first === row.first && node.revisit.second === row.second,
          );
        }
      }
    },
  };
}

function pairRow(first, second, given, changed) {
  const earlier = (one, other) => given.find((own) => own.first === one && own.second === other)?.ratio;
  const row = { first, second, ratio: earlier(first, second) ?? 1 / earlier(second, first) };
  const label = `${first} against ${second}`;
  const range = element("input", { type: "range", min: -8, max: 8, step: 1, ariaLabel: label });
  const words = element("small", { className: "muted" });
  const set = (ratio) => {
    row.ratio = ratio;
    draw();
    changed();
  };
  const forget = iconButton("close", `Forget ${label}`, () => set(null));
  const answer = () => set(range.value <= 0 ? 1 - range.value : 1 / (1 + Number(range.value)));
  function draw() {
    const { ratio } = row;
    const times = Math.max(ratio, 1 / ratio);
    const [greater, how] = [ratio > 1 ? first : second, WORDS[Math.round(times)]];
    range.value = ratio ? (ratio > 1 ? 1 - times : times - 1) : 0;
    words.textContent = range.ariaValueText = !ratio
      ? "Not answered"
      : times === 1
        ? "Equally important"
        : `${greater} is ${brief(times, 2)} times as important${how ? ` (${how})` : ""}`;
    row.element.classList.toggle("unanswered", !ratio);
  }
  // A click or Enter on the middle fires no input, and yet it is an answer.
  Object.assign(range, {
    oninput: answer,
    onclick: () => row.ratio || answer(),
    onkeydown: ({ key }) => key === "Enter" && answer(),
  });
  row.element = element(
    "div",
    { className: "pair-row" },
    element("strong", {}, first),
    range,
    element("strong", {}, second),
    forget,
    words,
  );
  draw();
  return row;
}
