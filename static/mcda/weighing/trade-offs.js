// Trade-offs: for each criterion, two imagined alternatives, of which one is tuned until they are equally good.

import { element } from "../../dss/dom.js";
import { readSigned } from "../../dss/typed.js";
import { brief, stepFor, typed } from "../live/numbers.js";
import { chooser, iconButton, step, swingText } from "./parts.js";

export function askTradeOffs(root, { criteria }, given = [], changed) {
  const varying = new Map(criteria.filter(({ low }) => low).map((criterion) => [criterion.name, criterion]));
  const numberOf = (against, level) => varying.get(against).scale.find(([name]) => name === level)?.[1] ?? level;
  const answers = given
    .filter(({ criterion, against }) => varying.has(criterion) && varying.has(against))
    .map((answer) => ({ ...answer, level: numberOf(answer.against, answer.level) }));
  // A number is easier to tune than a word.
  const [heaviest] = [...varying.values()].sort(
    (a, b) => Boolean(a.scale.length) - Boolean(b.scale.length) || b.weight - a.weight,
  );
  let [yardstick, questions] = [answers[0]?.against ?? heaviest?.name, []];

  function draw(earlier) {
    const others = [...varying.keys()].filter((name) => name !== yardstick);
    const own = others.map(
      (criterion) =>
        earlier.find((a) => a.criterion === criterion && a.against === yardstick) ?? { criterion, against: yardstick },
    );
    const checks = earlier.filter((answer) => !own.includes(answer));
    questions = [...own, ...checks];
    const choices = [...varying.values()].map((criterion) => [
      criterion.name,
      `${criterion.name}, ${swingText(criterion)}`,
    ]);
    const choose = chooser("The yardstick", choices, yardstick, (name) => {
      if (questions.some(isAnswered) && !confirm("The questions start again with another yardstick. Go on?")) {
        choose.value = yardstick;
        return;
      }
      yardstick = name;
      draw([]);
      changed();
    });
    const cards = (list) => list.map((question) => questionCard(question, varying, changed));
    const pair = [others[1], others[0]];
    const picks = pair.map((name, at) =>
      chooser(
        at ? "Check against" : "Check",
        others.map((other) => [other, other]),
        name,
        (chosen) => pair.splice(at, 1, chosen),
      ),
    );
    const onclick = () => pair[0] === pair[1] || draw([...questions, { criterion: pair[0], against: pair[1] }]);
    const adder = element(
      "div",
      { className: "inline-form" },
      picks[0],
      "against",
      picks[1],
      element("button", { className: "button", onclick }, "Ask me"),
    );
    root.replaceChildren(
      step("The yardstick", "Choose the improvement that you would want most. The others are priced in it.", choose),
      step(
        "The questions",
        "The two alternatives are alike on everything else. Say which you prefer until you cannot tell, or set the level yourself.",
        ...cards(own),
      ),
      ...(others.length > 1
        ? [step("Check yourself", "A further question shows whether your answers agree.", ...cards(checks), adder)]
        : []),
    );
  }

  if (varying.size > 1) draw(answers);
  else root.append(step("Nothing to trade", "The alternatives differ on fewer than two criteria."));
  return { judgements: () => (questions.some(isAnswered) ? questions.filter(isAnswered) : null), show() {} };
}

const isAnswered = ({ level }) => level !== undefined;

/** Each choice halves the stretch in which the two are equally good. */
function questionCard(question, varying, changed) {
  const [criterion, against] = [varying.get(question.criterion), varying.get(question.against)];
  const [low, high] = [against.low.number, against.high.number];
  const size = stepFor(Math.abs(high - low));
  const rounded = (level) => Number(typed(size * Math.round(level / size)));
  const label = `${against.name} that is worth the best ${criterion.name}`;
  const range = element("input", { type: "range", min: 0, max: 1, step: 0.01, ariaLabel: label });
  const field = element("input", { inputMode: "decimal", ariaLabel: `${label}, typed`, autocomplete: "off" });
  const [tuned, words] = [element("b"), element("small", { className: "muted" })];
  let stretch = [low, high];
  const level = () => question.level ?? rounded((low + high) / 2);

  function set(value, isTyped) {
    question.level = value;
    draw(isTyped);
    changed();
  }
  function draw(isTyped) {
    const nearest = against.scale.toSorted(([, a], [, b]) => Math.abs(a - level()) - Math.abs(b - level()))[0];
    tuned.textContent = nearest
      ? nearest[1] === level()
        ? nearest[0]
        : `about ${nearest[0]} (${brief(level())})`
      : `${brief(level(), 6)} ${against.unit ?? ""}`;
    range.value = (level() - low) / (high - low);
    range.ariaValueText = tuned.textContent;
    if (!isTyped) Object.assign(field, { value: typed(level()), ariaInvalid: null });
    words.textContent = isAnswered(question)
      ? `${criterion.name} ${swingText(criterion)} is worth ${against.name} from ${against.low.text} to ${tuned.textContent}`
      : "Not answered";
    card.classList.toggle("unanswered", !isAnswered(question));
  }
  const prefer = (side) => () => {
    stretch[side] = level();
    set(rounded((stretch[0] + stretch[1]) / 2));
  };
  const restart = (value, isTyped) => {
    stretch = [low, high];
    set(value, isTyped);
  };
  range.oninput = () =>
    restart(Number(range.value) % 1 ? rounded(low + range.value * (high - low)) : [low, high][range.value]);
  field.oninput = () => {
    field.ariaInvalid = String(Number.isNaN(readSigned(field.value)));
    if (field.ariaInvalid === "false") restart(readSigned(field.value), true);
  };
  const option = (side, own, other) =>
    element(
      "button",
      { className: "option", onclick: prefer(side) },
      element("small", { className: "muted" }, "I prefer"),
      element("span", {}, `${criterion.name}: `, own),
      element("span", {}, `${against.name}: `, other),
    );
  const equal = element("button", { className: "button small", onclick: () => set(level()) }, "Equally good");
  const card = element(
    "div",
    { className: "trade", role: "group", ariaLabel: `${criterion.name} against ${against.name}` },
    option(0, element("b", {}, criterion.high.text), against.low.text),
    option(1, criterion.low.text, tuned),
    element(
      "div",
      { className: "inline-form" },
      equal,
      range,
      field,
      iconButton("close", `Forget ${label}`, () => restart(undefined)),
    ),
    words,
  );
  draw();
  return card;
}
