// Adds, moves and removes the rows of a Django formset inside a [data-rows] section.

for (const section of document.querySelectorAll("[data-rows]")) {
  const prefix = section.dataset.rows;
  const body = section.querySelector("tbody");
  const blankRow = () => section.querySelector("template").content.firstElementChild.cloneNode(true);

  // Each action returns the element to focus.
  const actions = {
    add: () => body.appendChild(blankRow()).querySelector("input, select"),
    below: (row) => row.insertAdjacentElement("afterend", blankRow()).querySelector("input, select"),
    up: (row) => row.previousElementSibling?.before(row),
    down: (row) => row.nextElementSibling?.after(row),
    remove: (row) => row.remove(),
    clear: () => body.replaceChildren(),
  };

  function renumber() {
    const number = new RegExp(`${prefix}-(\\d+|__prefix__)-`);
    for (const [index, row] of [...body.rows].entries()) {
      for (const attribute of ["name", "id", "for"]) {
        for (const element of row.querySelectorAll(`[${attribute}]`)) {
          element.setAttribute(attribute, element.getAttribute(attribute).replace(number, `${prefix}-${index}-`));
        }
      }
    }
    section.querySelector(`[name="${prefix}-TOTAL_FORMS"]`).value = body.rows.length;
    // The rows sent replace the stored ones, so none counts as initial, and a blank one is passed over.
    section.querySelector(`[name="${prefix}-INITIAL_FORMS"]`).value = 0;
  }

  section.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-row]");
    if (!button) return;
    const next = actions[button.dataset.row](button.closest("tr"));
    renumber();
    (next ?? (button.isConnected ? button : section.querySelector('[data-row="add"]'))).focus();
  });
}
