// The planner's desk: joins the server, the panels, the dialogs and dragging.

import { Refusal } from "../../dss/asking.js";
import { element } from "../../dss/dom.js";
import { Dialogs } from "./dialogs.js";
import { grabBar } from "./dragging.js";
import { OrderPanel } from "./order-panel.js";
import { QueuePanel } from "./queue-panel.js";
import { Server } from "./server.js";
import { refusalWords } from "./words.js";

const OUTDATED = "The shop has changed since this plan was made. ";

export function openDesk(root, gantt) {
  const part = (name) => root.querySelector(`[data-part="${name}"]`);
  const server = new Server(root, showState);
  const desk = { root, part, gantt, server, edit, report, showPanel, showQueue };
  const dialogs = new Dialogs(desk);
  desk.openDialog = (name, subject) => dialogs.open(name, subject);
  const panels = { details: new OrderPanel(desk), queue: new QueuePanel(desk) };
  let shown = "";

  function showState(state) {
    server.version = state.version;
    for (const field of document.querySelectorAll('input[name="version"]')) field.value = state.version;
    // These are the server's own templates, in which users' text has been escaped.
    for (const place of document.querySelectorAll("[data-html]")) place.innerHTML = state.html[place.dataset.html];
    for (const button of root.querySelectorAll("[data-history]")) {
      const summary = state[button.dataset.history];
      Object.assign(button, { disabled: !summary, title: summary ? `${button.ariaLabel}: ${summary}` : "" });
    }
    const publishing = document.querySelector("[data-publish]")?.dataset;
    if (publishing) publishing.confirm = (state.outdated ? OUTDATED : "") + publishing.confirm.replace(OUTDATED, "");
    gantt.load(state);
    panels[shown]?.draw();
  }

  function showPanel(name) {
    shown = name;
    part("side").hidden = !name;
    for (const section of part("side").querySelectorAll(":scope > section")) section.hidden = section !== part(name);
    for (const tab of part("side").querySelectorAll(".segmented button")) {
      tab.ariaPressed = String(tab.dataset.panel === name);
    }
    panels[name]?.draw();
  }

  function showQueue(row) {
    panels.queue.choose(row);
    showPanel("queue");
  }

  /** Make an edit from outside a dialog. Resolves to whether it was made. */
  async function edit(fields, path = "edit") {
    part("toast").hidden = true;
    try {
      await server.change(path, fields);
    } catch (error) {
      report(error, path === "edit" && (() => edit(fields)));
      return false;
    }
    if (!shown) showPanel("changes");
    return true;
  }

  function report(error, again) {
    if (!(error instanceof Refusal)) throw error;
    const button = (label, onclick) => element("button", { className: "button small", onclick }, label);
    const toast = part("toast");
    const buttons = [
      error.stale && again && gantt.plan.editable && button("Make my change now", again),
      button("Dismiss", () => Object.assign(toast, { hidden: true })),
    ];
    toast.replaceChildren(...refusalWords(error), element("div", { className: "actions" }, ...buttons));
    toast.hidden = false;
    const cycle = error.errors.map(({ path }) => path && gantt.plan.barOf(...path)).filter(Boolean);
    if (cycle.length) gantt.lightChain(cycle);
  }

  function onClick(event) {
    const control = event.target.closest("[data-panel], [data-dialog], [data-history], [data-edit], [data-order]");
    if (!control) return;
    const { panel, dialog, history, edit: kind, ...fields } = control.dataset;
    event.preventDefault();
    if (panel !== undefined) {
      showPanel(panel);
      // The toolbar is a dozen tab stops away from the panel that it opens.
      part("side").querySelector(`.segmented [data-panel="${panel}"]`)?.focus();
    } else if (dialog) dialogs.open(dialog);
    else if (history) edit({}, history);
    else if (fields.without) edit({ kind, without: [fields.without] });
    else if (kind) edit(kind === "thaw" ? { kind: "freeze", hours: 0 } : { kind, ...fields });
    else if (gantt.plan.orderNamed.has(fields.order)) gantt.goTo(gantt.plan.orderNamed.get(fields.order));
  }

  function onKey(event) {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.closest("input, dialog")) return;
    event.preventDefault();
    root.querySelector(`[data-history="${key === "y" || event.shiftKey ? "redo" : "undo"}"]`)?.click();
  }

  function begin(state, asked) {
    showState(state);
    document.addEventListener("click", onClick);
    document.addEventListener("keydown", onKey);
    gantt.addEventListener("select", () => {
      if (gantt.selected && shown === "queue") panels.queue.draw();
      else if (gantt.selected) showPanel("details");
      else if (shown === "details") showPanel("");
    });
    // The server loads its planner only for those who come near the chart, and before they have let go of a bar.
    const prepare = () => state.editable && server.ask("prepare", {}).catch(() => {});
    for (const type of ["pointermove", "keydown"]) root.addEventListener(type, prepare, { once: true });
    if (gantt.plan.orderNamed.has(asked.get("order"))) gantt.goTo(gantt.plan.orderNamed.get(asked.get("order")));
    if (asked.get("panel") === "changes") showPanel("changes");
    if (asked.get("dialog") === "replan" && state.editable) dialogs.open("replan");
    if (asked.has("panel") || asked.has("dialog")) history.replaceState(null, "", location.pathname);
  }

  return { begin, showQueue, grab: (bar, x) => grabBar(desk, bar, x) };
}
