// The analysis follows the form as it is changed.

import { ask, Refusal, sentence } from "../dss/asking.js";
import { element } from "../dss/dom.js";
import { oneAtATime } from "../dss/latest.js";
import { plot } from "../dss/plots.js";
import { Sliders } from "./sliders.js";
import { states, waits } from "./steady-charts.js";

const root = document.querySelector("#analysis");
const part = (name) => root.querySelector(`[data-part="${name}"]`);
const form = root.querySelector("form");
const sliders = new Sliders(form);

function showFaults(faults) {
  for (const setting of form.querySelectorAll("[data-setting]")) {
    const fault = faults[setting.dataset.setting];
    setting.querySelector(".errorlist")?.remove();
    setting.querySelector("input").ariaInvalid = fault ? "true" : null;
    if (fault) setting.append(element("p", { className: "errorlist", role: "alert" }, fault));
  }
  Object.assign(part("alert"), { hidden: !faults.__all__, textContent: faults.__all__ ?? "" });
  root.classList.toggle("outdated", Object.keys(faults).length > 0);
}

function show(answer) {
  const wasOpen = part("figures").querySelector("details[open]");
  part("figures").innerHTML = answer.html;
  part("figures").querySelector("details")?.toggleAttribute("open", Boolean(wasOpen));
  part("charts").hidden = !answer.result;
  if (!answer.result) return;
  for (const name of ["alarm_line", "action_line"]) sliders.offer(name, answer[name]);
  plot(part("waits"), () => waits(answer));
  plot(part("states"), () => states(answer));
}

const update = oneAtATime(async () => {
  try {
    const answer = await ask(root.dataset.url, Object.fromEntries(new FormData(form)));
    showFaults(answer.faults ?? {});
    if (answer.html) show(answer);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    showFaults({ __all__: sentence(error.errors[0].message) });
  }
});

form.addEventListener("input", update);
update();
