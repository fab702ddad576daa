// Small behaviours that any page asks for with a data attribute.

import { returnTo } from "./focus.js";

const localZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
for (const field of document.querySelectorAll("[data-local-zone]")) {
  if (!field.options || [...field.options].some((option) => option.value === localZone)) field.value = localZone;
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter: button } = event;
  if (button?.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) {
    event.preventDefault();
  } else if (button?.dataset.busy) {
    // Not disabled, which would drop the button's name from the form.
    button.dataset.idle = button.textContent;
    button.textContent = button.dataset.busy;
    button.ariaBusy = "true";
  }
});

// The back button may bring a page back just as it was left.
addEventListener("pageshow", () => {
  for (const button of document.querySelectorAll("[aria-busy][data-idle]")) {
    button.textContent = button.dataset.idle;
    button.ariaBusy = null;
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.dataset.maxBytes) {
    const size = [...target.files].reduce((sum, file) => sum + file.size, 0);
    const limit = Number(target.dataset.maxBytes);
    target.setCustomValidity(size > limit ? `That is more than the limit of ${limit / 2 ** 20} MB.` : "");
    target.reportValidity();
  }
  const form = target.closest("[data-submit-on-change]");
  if (form && !target.closest("[data-waits]")) {
    returnTo(target);
    form.requestSubmit();
  }
});

for (const zone of document.querySelectorAll(".dropzone")) {
  zone.addEventListener("dragover", (event) => event.preventDefault());
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    const input = zone.querySelector("input");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

function closeDropdowns(except) {
  for (const dropdown of document.querySelectorAll(".dropdown[open]")) dropdown.open = dropdown === except;
}
document.addEventListener("click", ({ target }) => closeDropdowns(target.closest(".dropdown")));
document.addEventListener("keyup", ({ key, target }) => key === "Tab" && closeDropdowns(target.closest(".dropdown")));
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeDropdowns());
document.addEventListener("click", ({ target }) => target.closest("[data-print]") && print());

// Leaving a form whose changes have not been sent asks first.
for (const form of document.querySelectorAll("[data-warn-unsaved]")) {
  let isChanged = false;
  form.addEventListener("input", () => {
    isChanged = true;
  });
  document.addEventListener("submit", () => {
    isChanged = false;
  });
  addEventListener("beforeunload", (event) => isChanged && event.preventDefault());
}
