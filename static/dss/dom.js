/** An element whose string children are always text, never markup. Falsy children are left out. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function icon(name) {
  const [svg, use] = ["svg", "use"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  use.setAttribute("href", new URL(`icons.svg#${name}`, import.meta.url));
  svg.classList.add("icon");
  svg.ariaHidden = "true";
  svg.append(use);
  return svg;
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
