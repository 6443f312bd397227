// Makes elements. Strings become text nodes, so nothing from a grammar is ever read as markup.

/** @typedef {Node | string} Child */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  for (const child of children) element.append(child);
  return element;
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} [children]
 */
export function html(name, attributes = {}, children = []) {
  return filled(document.createElement(name), attributes, children);
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} [children]
 */
export function svg(name, attributes = {}, children = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  return filled(element, attributes, children);
}

/**
 * @param {string} kind
 * @param {Child[]} children
 */
export function span(kind, ...children) {
  return html("span", { class: kind }, children);
}

/**
 * @param {string} kind
 * @param {string} label
 * @param {() => void} act
 */
export function button(kind, label, act) {
  const element = html("button", { class: kind }, [label]);
  element.addEventListener("click", act);
  return element;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Adds the first items to a container, and a button for the next ones.
 * @template T
 * @param {HTMLElement} container
 * @param {T[]} items
 * @param {(item: T) => Child} render
 * @param {number} [batch]
 */
export function paged(container, items, render, batch = 100) {
  container.append(...items.slice(0, batch).map(render));
  if (items.length > batch) {
    const rest = items.slice(batch);
    const more = html("p", {}, [
      button("more", `${rest.length.toLocaleString("en")} more`, () => {
        more.remove();
        paged(container, rest, render, batch);
      }),
    ]);
    container.append(more);
  }
  return container;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} several
 */
export function counted(count, one, several) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : several}`;
}
