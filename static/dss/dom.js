/** An element whose string children are always text, never markup. Falsy children are left out. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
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
