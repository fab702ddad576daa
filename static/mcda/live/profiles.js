// A criterion's profiles under ELECTRE TRI: a slider for where each category but the worst begins.

import { pushed } from "./levels.js";
import { Slider } from "./slider.js";

export function profileSliders(analysis, criterion) {
  const { categories, profiles: all } = analysis.stance;
  let profiles = all?.find(({ name }) => name === criterion.name)?.profiles;
  if (!profiles) return [];
  const sign = criterion.direction === "max" ? 1 : -1;
  const { least = profiles[0], span } = criterion.spread;
  const { scale = [] } = criterion;
  const levels = Array.isArray(scale) ? scale.map((level, at) => [level, at + 1]) : Object.entries(scale);
  const draw = () => {
    for (const [at, slider] of sliders.entries()) {
      slider.draw();
      slider.words.textContent = levels.find(([, number]) => number === profiles[at])?.[0] ?? "";
    }
  };
  const sliders = categories.slice(1).map((category, place) => {
    const onInput = (value) => {
      profiles = pushed(
        profiles.map((own) => sign * own),
        place,
        sign * value,
      ).map((own) => sign * own);
      analysis.setProfiles(criterion, profiles);
      draw();
    };
    const words = {
      label: `${category} ${sign > 0 ? "from" : "up to"}`,
      fullLabel: `Limit of ${category} on ${criterion.name}`,
    };
    const range = { low: least, high: least + (span || 1), least: -Infinity };
    const slider = new Slider({ ...words, ...range, read: () => profiles[place], onInput });
    slider.element.classList.add("profile");
    return slider;
  });
  draw();
  return sliders.map((slider) => slider.element);
}
