// Choosing the method and whose settings to use, and saving the sliders.

import { ask } from "../../dss/asking.js";

// The settings that a member cannot have of their own.
const SHARED = {
  excluded: "the alternatives switched off",
  discrimination: "the discrimination threshold",
  cuts: "the cut levels",
  categories: "the categories",
};

/** As on the chooser's options: `key` is study, scenario, group or member, and a scenario of voices is `joint`. */
function viewpointOf(method, { key, joint } = {}, name) {
  return {
    method,
    group: key === "group" || Boolean(joint),
    ...(["scenario", "member"].includes(key) && { [key]: name }),
  };
}

export function askedViewpoint(root, query) {
  const methods = [...root.querySelectorAll("[data-method]")].map((button) => button.dataset.method);
  const options = [...root.querySelector('[name="viewpoint"]').options];
  const option = options.find(
    ({ dataset, value }) => query.get(dataset.key) === (dataset.key === "group" ? "" : value),
  );
  return viewpointOf(
    methods.find((method) => method === query.get("method")) ?? root.dataset.ownMethod,
    option?.dataset,
    option?.value,
  );
}

export function addressOf(root, { method, group, scenario, member }, tab) {
  const fields = {
    method: method !== root.dataset.ownMethod && method,
    scenario,
    member,
    group: group && "",
    tab: tab !== "ranking" && tab,
  };
  const query = new URLSearchParams(Object.entries(fields).filter(([, value]) => typeof value === "string"));
  return location.pathname + (query.size ? `?${query}` : "");
}

export function offerViewpoints(root, analysis, shownTab) {
  const chooser = root.querySelector('[name="viewpoint"]');
  const form = root.querySelector('[data-part="keep"]');
  const button = (into) => form.querySelector(`[value="${into}"]`);
  const reset = root.querySelector("[data-reset]");
  const purpose = root.querySelector('[name="purpose"]');
  let version = root.dataset.version;

  const whose = ({ scenario, member, group } = analysis.viewpoint) =>
    scenario ? ["scenario", scenario] : member ? ["member", member] : [group ? "group" : "study"];

  function draw() {
    const [key, name] = whose();
    chooser.selectedIndex = [...chooser.options].findIndex((o) => o.dataset.key === key && (!name || o.value === name));
    for (const method of root.querySelectorAll("[data-method]")) {
      method.ariaPressed = String(method.dataset.method === analysis.viewpoint.method);
    }
    purpose.value = analysis.stance.purpose;
    for (const own of root.querySelectorAll(".segmented[data-purpose]"))
      own.hidden = own.dataset.purpose !== purpose.value;
    for (const way of document.querySelectorAll("[data-way]")) {
      way.search = key === "scenario" ? new URLSearchParams({ scenario: name }) : "";
    }
    button("here").textContent = name ? `Save to “${name}”` : "Save to the study";
    Object.assign(button("nowhere"), { hidden: !name, textContent: `Delete this ${key}` });
    button("member").hidden = analysis.viewpoint.group;
  }

  for (const method of root.querySelectorAll("[data-method]")) {
    method.addEventListener("click", () => analysis.useMethod(method.dataset.method));
  }
  purpose.addEventListener("change", () => {
    analysis.useMethod(root.querySelector(`[data-purpose="${purpose.value}"] [data-method]`).dataset.method);
  });
  chooser.addEventListener("change", () => {
    const [{ dataset, value }] = chooser.selectedOptions;
    if (analysis.isChanged && !confirm("The sliders have not been saved. Leave them?")) draw();
    else analysis.load(viewpointOf(analysis.viewpoint.method, dataset, value), {});
  });
  reset.addEventListener("click", () => analysis.reset());
  analysis.addEventListener("load", draw);
  for (const name of ["load", "change"]) {
    analysis.addEventListener(name, () => Object.assign(reset, { disabled: !analysis.isChanged }));
  }

  async function keep(into) {
    let [key, name] = whose();
    if (into === "nowhere") {
      if (!confirm(`Delete “${name}”? You can bring it back from the history.`)) return;
      await ask(`${analysis.url}remove`, { section: `${key}s`, name }, version);
      [key, name] = ["study"];
    } else {
      if (into !== "here") [key, name] = [into, form.elements.name.value.trim()];
      const shared = Object.entries(SHARED).map(([setting, words]) => analysis.settings[setting] && words);
      const warning = `All members share ${shared.filter(Boolean).join(" and ")}. Save that change to the whole study?`;
      if (key === "member" && shared.some(Boolean) && !confirm(warning)) return;
      const keeping = {
        into: name === undefined ? "study" : key,
        name,
        is_new: into !== "here",
        viewpoint: analysis.question,
      };
      await ask(`${analysis.url}keep`, keeping, version);
    }
    location.assign(addressOf(root, viewpointOf(analysis.viewpoint.method, { key }, name), shownTab()));
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.closest("details").open = false;
    analysis.attempt(() =>
      keep(event.submitter.value).catch((error) => {
        if (error.stale) {
          version = undefined; // now that they have been told, their next save goes through
          error.errors[0].message += ". Your sliders are as you left them; save again to lay them over that";
        }
        throw error;
      }),
    );
  });
}

/** Unsaved sliders come back with the page, after a reload or Back, unless the study has changed meanwhile. */
export function settingsLeft(root, analysis) {
  const key = `sliders ${root.dataset.url}`;
  const stamp = () => JSON.stringify([root.dataset.version, analysis.viewpoint]);
  addEventListener("pagehide", () => sessionStorage.setItem(key, JSON.stringify([stamp(), analysis.settings])));
  const [was, settings] = JSON.parse(sessionStorage.getItem(key) ?? "[]");
  return was === stamp() && performance.getEntriesByType("navigation")[0]?.type !== "navigate" ? settings : {};
}
