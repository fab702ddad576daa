// What the guided pages share.

import { element, icon } from "../../dss/dom.js";

export function step(title, help, ...children) {
  const head = element("header", {}, element("h2", {}, title), help && element("p", { className: "muted" }, help));
  return element("section", { className: "card padded stack" }, head, ...children);
}

/** `choices` are pairs of a value and its words. */
export function chooser(label, choices, value, onChoose) {
  const options = choices.map(([own, text]) => new Option(text, own, false, String(own) === String(value)));
  return element("select", { ariaLabel: label, onchange: ({ target }) => onChoose(target.value) }, ...options);
}

export function iconButton(name, label, onclick, disabled = false) {
  return element("button", { className: "icon-button", title: label, ariaLabel: label, onclick, disabled }, icon(name));
}

/** Buttons that swap an entry with its neighbours. */
export function movers(list, at, name, onMove) {
  const swap = (other) => () => {
    [list[at], list[other]] = [list[other], list[at]];
    onMove();
  };
  return [
    iconButton("up", `Move ${name} up`, swap(at - 1), at === 0),
    iconButton("down", `Move ${name} down`, swap(at + 1), at === list.length - 1),
  ];
}

/** Replace the children, and give the focus back to the control of the same label. */
export function redraw(root, ...children) {
  const focused = root.contains(document.activeElement) && document.activeElement.ariaLabel;
  root.replaceChildren(...children.filter(Boolean));
  if (focused) [...root.querySelectorAll("[aria-label]")].find((control) => control.ariaLabel === focused)?.focus();
}

export const pairsOf = (list) => list.flatMap((one, at) => list.slice(at + 1).map((other) => [one, other]));

export const swingText = ({ low, high }) => `from ${low.text} to ${high.text}`;
