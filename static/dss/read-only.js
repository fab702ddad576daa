// For a role that may not edit: the buttons that the server would refuse are greyed out, and say why.

const { role } = document.body.dataset;
const allowed = role === "operator" ? "[data-reads], .report" : "[data-reads]";

function disable() {
  for (const form of document.querySelectorAll(`form[method="post"]:not(${allowed})`)) {
    for (const button of [...form.elements].filter(({ type }) => type === "submit")) {
      Object.assign(button, { disabled: true, title: `Your role here is ${role}.` });
    }
  }
}

disable();
document.addEventListener("htmx:afterSwap", disable);
