// Takes the block that `lr report` has embedded, gives the lexicon's data. Rules, entries, types,
// features and structures refer to each other by their positions.

/**
 * A string, the number of one of an entry's own strings, or a type followed by pairs of a feature
 * and a node.
 * @typedef {string | number | number[]} StoredNode
 * @typedef {[nodes: StoredNode[], roots: number[], appends: number[][]]} Structure
 * @typedef {[path: string, species: string[], keepsType: boolean, features: string[]]} Transfer
 * @typedef {{structure: number, shared: string[][], transfers: Transfer[]}} Alternative
 * @typedef {[form: string, rules: number[], structure?: number]} Word
 */

/**
 * @typedef {object} Rule
 * @property {string} name
 * @property {string} place
 * @property {Alternative[]} alternatives
 * @property {string[][]} prefixes
 * @property {string[][]} suffixes
 * @property {string[][]} irregulars
 * @property {boolean} spells
 * @property {number[]} followers
 */

/**
 * @typedef {object} Entry
 * @property {string} name
 * @property {string} stem
 * @property {number} group Its natural class.
 * @property {number} shape
 * @property {string[]} strings
 * @property {Word[]} words The first ones.
 * @property {boolean} more Whether it has further words.
 */

/**
 * @typedef {object} Stored
 * @property {string} title
 * @property {number} typeCount
 * @property {{list: string, cons: string, null: string}} lists
 * @property {number[]} starts The initial state of each class.
 * @property {number[][]} states For each, pairs of a rule and the next state.
 * @property {Rule[]} rules
 * @property {number[][]} shapes For each, its structures.
 * @property {Entry[]} entries
 * @property {[type: number, structure: number][]} constraints
 * @property {string[]} types
 * @property {string[]} features
 * @property {string[]} structures Each a `Structure` as JSON.
 */

/** @typedef {Stored & {members: Entry[][], constraintOf: Map<number, number>}} Data */

/**
 * @param {string} encoded
 * @returns {Promise<Data>}
 */
export async function decode(encoded) {
  const binary = atob(encoded);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream();
  const plain = stream.pipeThrough(new DecompressionStream("gzip"));
  /** @type {Stored} */
  const stored = await new Response(plain).json();
  /** @type {Entry[][]} */
  const members = stored.starts.map(() => []);
  for (const entry of stored.entries) members[entry.group].push(entry);
  return { ...stored, members, constraintOf: new Map(stored.constraints) };
}

/**
 * @param {number[]} numbers
 * @param {number} [first] Where the pairs begin.
 */
export function pairs(numbers, first = 0) {
  const found = [];
  for (let at = first; at < numbers.length; at += 2) {
    found.push([numbers[at], numbers[at + 1]]);
  }
  return found;
}

/**
 * The states that `start` leads to, and the rules on the way.
 * @param {Data} data
 * @param {number} start
 */
export function reach(data, start) {
  const states = new Set([start]);
  /** @type {Set<number>} */
  const rules = new Set();
  for (const state of states) {
    for (const [rule, next] of pairs(data.states[state])) {
      rules.add(rule);
      states.add(next);
    }
  }
  return { states, rules };
}

/**
 * @param {"entry" | "rule" | "class"} kind
 * @param {string | number} name
 */
export function address(kind, name) {
  return `#${kind}/${encodeURIComponent(name)}`;
}
