// The lists of entries, classes and rules, and the search over them.

import { address } from "./data.js";
import { button, byId, counted, html, paged, span } from "./dom.js";

/** @import { Data } from "./data.js" */

/**
 * @typedef {{href: string, label: string, detail: string, keys: string[]}} Item
 * @typedef {{title: string, hint: string, items: Item[]}} Tab
 */

/** @type {(text: string) => string} */
const fold = (text) => text.normalize().toLowerCase();

/**
 * @param {Data} data
 * @returns {Record<string, Tab>}
 */
function tabsOf(data) {
  const entries = data.entries.map(({ name, stem, words }) => ({
    href: address("entry", name),
    label: stem,
    detail: name,
    keys: [stem, name, ...new Set(words.map((word) => word[0]))],
  }));
  const classes = data.members.map((members, group) => ({
    href: address("class", group + 1),
    label: `Class ${group + 1}`,
    detail: `${counted(members.length, "entry", "entries")}: ${members[0].name}`,
    keys: [String(group + 1), ...members.map((entry) => entry.name)],
  }));
  const rules = data.rules.map(({ name, spells }) => ({
    href: address("rule", name),
    label: name,
    detail: spells ? "spells" : "",
    keys: [name],
  }));
  return {
    entry: { title: "Entries", hint: "Stem, form or name", items: entries },
    class: { title: "Classes", hint: "Number or entry", items: classes },
    rule: { title: "Rules", hint: "Name", items: rules },
  };
}

/**
 * Whole matches first, then those at the start, then the others.
 * @param {Item[]} items
 * @param {string} query
 */
function search(items, query) {
  if (query === "") return items;
  /** @type {Item[][]} */
  const ranks = [[], [], []];
  for (const item of items) {
    const keys = item.keys.map(fold).filter((key) => key.includes(query));
    if (keys.includes(query)) ranks[0].push(item);
    else if (keys.some((key) => key.startsWith(query))) ranks[1].push(item);
    else if (keys.length > 0) ranks[2].push(item);
  }
  return ranks.flat();
}

export class Sidebar {
  /** @param {Data} data */
  constructor(data) {
    this.tabs = tabsOf(data);
    this.kind = "";
    this.input = /** @type {HTMLInputElement} */ (byId("search"));
    this.input.addEventListener("input", () => this.list());
    this.input.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") byId("results").querySelector("a")?.click();
    });
    for (const [kind, { title }] of Object.entries(this.tabs)) {
      byId("tabs").append(button(kind, title, () => this.open(kind)));
    }
    this.open("entry");
  }

  /** @param {string} kind */
  open(kind) {
    if (kind !== this.kind && Object.hasOwn(this.tabs, kind)) {
      this.kind = kind;
      this.input.value = "";
      this.input.placeholder = this.tabs[kind].hint;
      for (const tab of byId("tabs").children) {
        tab.ariaPressed = String(tab.className === kind);
      }
      this.list();
    }
    this.markCurrent();
  }

  list() {
    const found = search(
      this.tabs[this.kind].items,
      fold(this.input.value.trim()),
    );
    const results = byId("results");
    results.replaceChildren(
      found.length > 0 ? "" : html("p", {}, ["Nothing matches."]),
    );
    paged(results, found, ({ href, label, detail }) =>
      html("li", {}, [html("a", { href }, [label, span("faint", detail)])]),
    );
    results.scrollTop = 0;
    this.markCurrent();
  }

  markCurrent() {
    for (const link of byId("results").querySelectorAll("a")) {
      link.ariaCurrent = link.hash === location.hash ? "page" : null;
    }
  }
}
