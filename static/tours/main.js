// Draws a tour's page, and follows a search while it runs.

import { ask } from "../dss/asking.js";
import { plot } from "../dss/plots.js";
import { closing, fractional, route } from "./charts.js";

const MILLISECONDS_BETWEEN_LOOKS = 350;

const picture = JSON.parse(document.querySelector("#picture").textContent);
const chart = (name) => document.querySelector(`[data-chart="${name}"]`);
const part = (name) => document.querySelector(`[data-part="${name}"]`);
const precise = (value) =>
  value?.toLocaleString("en", { maximumSignificantDigits: Math.abs(value) < 1e7 ? 7 : 15 }) ?? "–";

let drawnCost;

function draw(found) {
  if (chart("route") && (!found || found.cost !== drawnCost)) plot(chart("route"), () => route(picture, found?.order));
  drawnCost = found?.cost;
  if (chart("closing") && found?.curve.length) {
    chart("closing").parentElement.hidden = false;
    plot(chart("closing"), () => closing(found));
  }
}

function showFigures({ cost, lower_bound: bound, seconds }) {
  part("cost").textContent = precise(cost);
  part("bound").textContent = precise(bound);
  const gap = cost === bound ? 0 : (cost - bound) / Math.max(Math.abs(cost), Math.abs(bound));
  part("gap").textContent = cost === null || bound === null ? "–" : `${(100 * gap).toFixed(2)}%`;
  part("seconds").textContent = `${seconds.toFixed(1)} s`;
}

async function follow(box) {
  const lost = { troubles: ["The server does not answer. The job is not lost by that."] };
  const { is_finished, progress, so_far, troubles } = await ask(box.dataset.url).catch(() => lost);
  if (is_finished) return location.assign(location.href);
  Object.assign(part("troubles"), { hidden: !troubles.length, textContent: troubles.join(" ") });
  if (progress) box.querySelector("progress").value = progress;
  if (so_far) showFigures(so_far);
  if (so_far && !("outdated" in box.dataset)) draw(so_far);
  setTimeout(follow, MILLISECONDS_BETWEEN_LOOKS, box);
}

draw(picture.found);
if (part("model")) {
  const drawModel = () => plot(chart("fractional"), () => fractional(picture, picture.models[part("model").value]));
  part("model").addEventListener("change", drawModel);
  drawModel();
}
const box = document.querySelector("#progress");
if (box) follow(box);
