// Keeps the keyboard's place when the control that has it is redrawn, hidden or disabled.

const CONTROLS = 'a[href], button, input:not([type="hidden"]), select, textarea, summary, [tabindex="0"]';
const OUT_OF_REACH = "[hidden], :disabled, dialog:not([open]), details:not([open]) > :not(summary)";
const KEY = "control that sent the form";

let place = null;

const controls = () => [...document.querySelectorAll(CONTROLS)].filter((control) => control.offsetParent);
const isUsable = (control) => control.isConnected && !control.closest(OUT_OF_REACH);
const labelOf = (control) => control.ariaLabel ?? control.href ?? control.dataset.key ?? control.textContent;
const namesakes = (all, label) => all.filter((control) => labelOf(control) === label);

function remember(control) {
  const [all, label, ancestors] = [controls(), labelOf(control), []];
  for (let own = control.parentElement; own; own = own.parentElement) ancestors.push(own);
  return { control, ancestors, index: all.indexOf(control), label: namesakes(all, label).length === 1 && label };
}

/** In the smallest part of the page that is left: the control of the same label, or else the nearest. */
function successor({ ancestors, index, label }) {
  const all = controls();
  const distance = (control) => Math.abs(all.indexOf(control) - index);
  for (const part of ancestors.filter(isUsable)) {
    const near = all.filter((control) => part.contains(control) && isUsable(control));
    if (near.length) return namesakes(near, label)[0] ?? near.reduce((a, b) => (distance(a) < distance(b) ? a : b));
  }
}

function restore() {
  if (!place || isUsable(place.control) || document.querySelector("dialog[open]")) return;
  const { activeElement: active } = document;
  if (active === document.body || !isUsable(active)) successor(place)?.focus({ preventScroll: true });
}

// Within a dialog, the place stays that of the control which opened it.
document.addEventListener("focusin", ({ target }) => {
  if (!target.closest("dialog")) place = target.matches(":focus-visible") ? remember(target) : null;
});
document.addEventListener("pointerdown", () => {
  place = null;
});
new MutationObserver(restore).observe(document.body, {
  subtree: true,
  childList: true,
  attributeFilter: ["hidden", "disabled", "open"],
});

const fieldKey = ({ name, type, value }) => JSON.stringify([location.pathname, name, type === "checkbox" && value]);

/** Give this field the focus again once its form has brought the page back. */
export const returnTo = (field) => sessionStorage.setItem(KEY, fieldKey(field));

const wanted = sessionStorage.getItem(KEY);
sessionStorage.removeItem(KEY);
if (wanted)
  controls()
    .find((control) => fieldKey(control) === wanted)
    ?.focus();
