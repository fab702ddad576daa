/** An element whose string children are always text, never markup. Falsy children are left out. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter(Boolean));
  return made;
}

export function icon(name) {
  const href = new URL(`icons.svg#${name}`, import.meta.url);
  return svgElement("svg", { class: "icon", "aria-hidden": true }, svgElement("use", { href }));
}

/** The JSON at a container's data-source. A failure is shown in the container. */
export async function fetchSource(container) {
  try {
    const response = await fetch(container.dataset.source);
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    return await response.json();
  } catch (error) {
    container.replaceChildren(element("p", { className: "notice error" }, "This did not load. Reload the page."));
    throw error;
  }
}

/** Writing the same text again would cost a layout. */
export function setText(target, text) {
  if (target.textContent !== String(text)) target.textContent = text;
}

const LONGEST_DETAIL = 200;

/** Texts by heading, as pairs in the order of the alphabet. */
export const detailPairs = (details) =>
  Object.entries(details ?? {})
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([heading, text]) => [heading, text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}…` : text]);

/** An element that shows them, or an empty text if there are none. */
export function detailsLine(details) {
  const parts = detailPairs(details).flatMap(([heading, text]) => [
    element("span", { className: "detail" }, element("span", { className: "muted" }, heading), ` ${text}`),
    " ",
  ]);
  return parts.length ? element("span", {}, ...parts) : "";
}
