// Takes the lexicon, or one of its entries, classes or rules, gives the page for it.

import { automaton } from "./automaton.js";
import { address, reach } from "./data.js";
import { button, counted, html, paged, span } from "./dom.js";
import { structure } from "./matrix.js";

/** @import { Alternative, Data, Entry, Rule, Word } from "./data.js" */
/** @import { Child } from "./dom.js" */

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
const section = (title, ...children) =>
  html("section", {}, [html("h2", {}, [title]), ...children]);

/** @type {(title: string, remark: string) => HTMLElement} */
const heading = (title, remark) =>
  html("h1", {}, [title, span("faint", remark)]);

/** @type {(text: string) => HTMLElement} */
const remark = (text) => html("p", { class: "faint" }, [text]);

/** @type {(...sections: Child[]) => HTMLElement} */
const columns = (...sections) => html("div", { class: "columns" }, sections);

/** @type {(group: number) => HTMLElement} */
const classLink = (group) =>
  html("a", { href: address("class", group + 1) }, [`class ${group + 1}`]);

/**
 * @param {string[]} titles
 * @param {Child[][]} rows
 */
function table(titles, rows) {
  /** @type {(cell: string, cells: Child[]) => HTMLElement} */
  const row = (cell, cells) =>
    html(
      "tr",
      {},
      cells.map((content) => html(cell, {}, [content])),
    );
  return paged(html("table", {}, [row("th", titles)]), rows, (cells) =>
    row("td", cells),
  );
}

/**
 * @param {Data} data
 * @param {number[]} rules
 */
function ruleLinks(data, rules) {
  const links = rules.map((rule) => {
    const { name, spells } = data.rules[rule];
    return html(
      "a",
      { href: address("rule", name), class: spells ? "spells" : "" },
      [name],
    );
  });
  return span("links", ...(links.length > 0 ? links : [span("faint", "none")]));
}

/** @param {Entry[]} entries */
function entryLinks(entries) {
  return paged(html("div", { class: "links" }), entries, ({ name }) =>
    html("a", { href: address("entry", name) }, [name]),
  );
}

/**
 * @param {Data} data
 * @param {number} group
 */
function automatonSection(data, group) {
  const start = data.starts[group];
  const { states, rules } = reach(data, start);
  const size = `${counted(states.size, "state", "states")} and ${counted(rules.size, "rule", "rules")}.`;
  const help =
    "Spelling rules are brown. A faint state repeats an earlier one; a dashed one goes on when clicked.";
  return section(
    `Automaton of class ${group + 1}`,
    automaton(data, start),
    remark(`${size} ${help}`),
  );
}

/** @param {Data} data */
export function overviewPage(data) {
  const rows = data.members.map((entries, group) => [
    classLink(group),
    entries.length.toLocaleString("en"),
    entryLinks(entries.slice(0, 6)),
  ]);
  return [
    heading("Natural classes", ""),
    remark("The entries of a class take the same sequences of lexical rules."),
    table(["", "entries", "such as"], rows),
  ];
}

/**
 * @param {Data} data
 * @param {number} group
 */
export function classPage(data, group) {
  const entries = data.members[group];
  const { rules } = reach(data, data.starts[group]);
  return [
    heading(`Class ${group + 1}`, counted(entries.length, "entry", "entries")),
    automatonSection(data, group),
    section("Entries", entryLinks(entries)),
    section(
      "Rules",
      ruleLinks(
        data,
        [...rules].sort((one, other) => one - other),
      ),
    ),
  ];
}

/**
 * @param {Data} data
 * @param {Entry} entry
 */
export function entryPage(data, entry) {
  const bases = data.shapes[entry.shape].map((id) =>
    structure(data, id, entry.strings),
  );
  const shown = html("div", { id: "structure" }, bases);
  /** @type {(word: Word) => HTMLElement} */
  const form = ([text, , id]) => {
    if (id === undefined) return span("form", text);
    const chooser = button("form", text, () => {
      for (const other of forms) other.ariaPressed = String(other === chooser);
      shown.replaceChildren(structure(data, id));
    });
    return chooser;
  };
  const forms = entry.words.map(form);
  const rows = entry.words.map(([, rules], index) => [
    forms[index],
    ruleLinks(data, rules),
  ]);
  const words = section(
    counted(rows.length, "word", "words"),
    html("div", { class: "words" }, [table(["form", "rules"], rows)]),
  );
  if (entry.more)
    words.append(
      remark("These are only the first; lr expand lists the others."),
    );
  const title = heading(entry.stem, `${entry.name}, in `);
  title.lastElementChild?.append(classLink(entry.group));
  const derivation = html("section", { class: "derivation" }, [
    words,
    automatonSection(data, entry.group),
  ]);
  return [title, columns(derivation, section("Structure", shown))];
}

/**
 * @param {Data} data
 * @param {Alternative} alternative
 */
function alternativeSections(data, { structure: id, shared, transfers }) {
  const sections = [section("Input and output", structure(data, id))];
  if (transfers.length > 0) {
    const rows = transfers.map(([path, species, keepsType, features]) => [
      path || "the root",
      species.join(", "),
      [...(keepsType ? ["the type"] : []), ...features].join(", "),
    ]);
    sections.push(
      section("Handed on", table(["at", "of the species", "values"], rows)),
    );
  }
  if (shared.length > 0) {
    const rows = shared.map((paths) => paths.map((path) => path || "the root"));
    sections.push(
      section("Shared as written", table(["input", "output"], rows)),
    );
  }
  return columns(...sections);
}

/** @param {Rule} rule */
function spellingSections({ prefixes, suffixes, irregulars }) {
  /** @type {[title: string, pairs: string[][], before: string, after: string][]} */
  const kinds = [
    ["Prefixes", prefixes, "", "-"],
    ["Suffixes", suffixes, "-", ""],
    ["Irregular forms", irregulars, "", ""],
  ];
  return kinds
    .filter(([, all]) => all.length > 0)
    .map(([title, all, before, after]) => {
      const rows = all.map((pair) =>
        pair.map((text) => span("form", before + text + after)),
      );
      return section(title, table(["before", "after"], rows));
    });
}

/**
 * @param {Data} data
 * @param {number} number
 */
export function rulePage(data, number) {
  const rule = data.rules[number];
  const earlier = [...data.rules.keys()].filter((other) =>
    data.rules[other].followers.includes(number),
  );
  return [
    heading(rule.name, rule.place),
    ...rule.alternatives.map((each) => alternativeSections(data, each)),
    section("Follows", ruleLinks(data, earlier)),
    section("Followed by", ruleLinks(data, rule.followers)),
    columns(...spellingSections(rule)),
  ];
}
