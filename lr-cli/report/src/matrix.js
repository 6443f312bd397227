// Takes a stored structure, gives attribute-value matrices that fold and light up their tags.
//
// A matrix is built when it is first unfolded, and only a few levels unfold at a time. So neither
// the size of a structure nor its depth matters.

import { pairs } from "./data.js";
import { button, html, span } from "./dom.js";

/** @import { Data, Structure } from "./data.js" */

const LEVELS_AT_ONCE = 6;
const ROWS_AT_ONCE = 60;
const ELEMENTS_AT_ONCE = 50;
/** In a larger structure, features stand at the top of their values. */
const MOST_CENTRED_NODES = 60;

class Matrices {
  /**
   * @param {Data} data
   * @param {number} id
   * @param {string[]} strings
   * @param {{given: number}} tags Shared with the type constraints that unfold inside it.
   */
  constructor(data, id, strings, tags) {
    /** @type {Structure} */
    const [nodes, roots, appends] = JSON.parse(data.structures[id]);
    this.data = data;
    this.strings = strings;
    this.tags = tags;
    this.nodes = nodes;
    this.roots = roots;
    this.appends = appends;
    this.uses = new Uint32Array(nodes.length);
    for (const node of [...roots, ...appends.flat()]) this.uses[node]++;
    for (const node of nodes.keys()) {
      for (const [, value] of this.features(node)) this.uses[value]++;
    }
    /** @type {Map<number, number>} */
    this.tagOf = new Map();
    /** @type {Set<number>} */
    this.open = new Set();
  }

  /** @param {number} node */
  features(node) {
    const stored = this.nodes[node];
    return Array.isArray(stored) ? pairs(stored, 1) : [];
  }

  /** @param {number} node */
  typeName(node) {
    const stored = this.nodes[node];
    return Array.isArray(stored) ? this.data.types[stored[0]] : undefined;
  }

  /** @param {number} node */
  isCons(node) {
    const isPlain = this.features(node).length === 2;
    return isPlain && this.typeName(node) === this.data.lists.cons;
  }

  /**
   * Chooses the nodes that are shown unfolded: whole levels, while there is room.
   * @param {number[]} level
   */
  plan(level) {
    let rows = 0;
    for (let depth = 0; depth < LEVELS_AT_ONCE; depth++) {
      const values = level.flatMap((node) => this.valuesOf(node));
      rows += values.length;
      if (depth > 0 && rows > ROWS_AT_ONCE) return;
      for (const node of level) this.open.add(node);
      level = values;
    }
  }

  /**
   * A list's first elements count as its values.
   * @param {number} node
   */
  valuesOf(node) {
    if (!this.isCons(node)) return this.features(node).map((pair) => pair[1]);
    const { elements, rest } = this.spine(node);
    return [...elements, rest];
  }

  /** @param {number} rest */
  spine(rest) {
    const elements = [];
    do {
      const [[, first], [, next]] = this.features(rest);
      elements.push(first);
      rest = next;
    } while (
      elements.length < ELEMENTS_AT_ONCE &&
      this.uses[rest] === 1 &&
      this.isCons(rest)
    );
    return { elements, rest };
  }

  /**
   * A shared value is shown where it is first met; at its other places a click on the tag shows it.
   * @param {number} node
   * @returns {HTMLElement}
   */
  value(node) {
    if (this.uses[node] === 1) return this.body(node);
    const known = this.tagOf.get(node);
    const tag = known ?? ++this.tags.given;
    this.tagOf.set(node, tag);
    const value = html("span", { class: "value", "data-tag": tag });
    const toggle = () => {
      if (value.children.length > 1) return value.lastChild?.remove();
      this.plan([node]);
      value.append(this.body(node));
    };
    value.append(button("tag", String(tag), toggle));
    if (known === undefined) value.append(this.body(node));
    return value;
  }

  /**
   * @param {number} node
   * @returns {HTMLElement}
   */
  body(node) {
    const stored = this.nodes[node];
    if (!Array.isArray(stored)) {
      const text = typeof stored === "number" ? this.strings[stored] : stored;
      return span("string", `“${text}”`);
    }
    const name = this.data.types[stored[0]];
    if (stored.length > 1) {
      const isOpen = this.open.delete(node);
      if (isOpen && this.isCons(node)) return this.list(node);
      return isOpen ? this.matrix(node, name) : this.folded(node, name);
    }
    const constraint = this.data.constraintOf.get(stored[0]);
    if (constraint === undefined) {
      return name === this.data.lists.null
        ? span("", "⟨ ⟩")
        : span("type", name);
    }
    return folder(name, () =>
      new Matrices(this.data, constraint, [], this.tags).unfolded(0),
    );
  }

  /** @param {number} node */
  unfolded(node) {
    this.plan([node]);
    return this.body(node);
  }

  /**
   * @param {number} node
   * @param {string} name
   */
  folded(node, name) {
    return folder(this.isCons(node) ? "list" : name, () => this.unfolded(node));
  }

  /**
   * @param {number} node
   * @param {string} name
   */
  matrix(node, name) {
    const title = button("type", name, () => {
      const closed = folder(name, () => matrix);
      matrix.replaceWith(closed);
      closed.focus();
    });
    title.ariaExpanded = "true";
    const matrix = span("matrix", title);
    for (const [feature, value] of this.features(node)) {
      matrix.append(
        span("feature", this.data.features[feature]),
        this.value(value),
      );
    }
    return matrix;
  }

  /** @param {number} node */
  list(node) {
    const { elements, rest } = this.spine(node);
    const list = span("list", "⟨");
    for (const [index, element] of elements.entries()) {
      list.append(index > 0 ? "," : "", this.value(element));
    }
    const end = this.uses[rest] === 1 ? this.typeName(rest) : undefined;
    if (end === this.data.lists.null) list.append("⟩");
    else if (end === this.data.lists.list) list.append(", … ⟩");
    else list.append("⟩ ⊕", this.value(rest));
    return list;
  }
}

/**
 * A type's name, which a click replaces with what it stands for.
 * @param {string} name
 * @param {() => HTMLElement} unfold
 */
function folder(name, unfold) {
  const closed = button("type", name, () => {
    const opened = unfold();
    closed.replaceWith(opened);
    opened.querySelector("button")?.focus();
  });
  closed.ariaExpanded = "false";
  return closed;
}

/**
 * @param {HTMLElement} container
 * @param {EventTarget | null} target
 */
function light(container, target) {
  const isTag = target instanceof Element && target.matches(".tag");
  const tag = isTag ? target.parentElement?.dataset.tag : undefined;
  for (const value of container.querySelectorAll("[data-tag]")) {
    value.classList.toggle("lit", value.getAttribute("data-tag") === tag);
  }
}

/**
 * Several roots are separated by an arrow, as a rule's input and output.
 * @param {Data} data
 * @param {number} id
 * @param {string[]} [strings] An entry's own.
 */
export function structure(data, id, strings = []) {
  const matrices = new Matrices(data, id, strings, { given: 0 });
  const container = html("div", { class: "matrices" });
  container.classList.toggle(
    "tall",
    matrices.nodes.length > MOST_CENTRED_NODES,
  );
  for (const [index, root] of matrices.roots.entries()) {
    matrices.plan([root]);
    container.append(index > 0 ? span("", "↦") : "", matrices.value(root));
  }
  for (const append of matrices.appends) {
    matrices.plan(append);
    const [front, back, whole] = append.map((list) => matrices.value(list));
    container.append(span("value", "where", whole, "=", front, "⊕", back));
  }
  for (const event of ["mouseover", "focusin"]) {
    container.addEventListener(event, ({ target }) => light(container, target));
  }
  container.addEventListener("mouseleave", () => light(container, null));
  return container;
}
