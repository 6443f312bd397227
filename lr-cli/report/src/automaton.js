// Takes a state, gives a drawing of the automaton around it.
//
// States stand in columns by their distance from the first. The label of each edge has a place of
// its own in the gap after its source, so labels never overlap. An edge to an earlier state ends at
// a faint copy of it, and so crosses no labels.

import { address, pairs } from "./data.js";
import { button, html, svg } from "./dom.js";

/** @import { Data } from "./data.js" */

/**
 * @typedef {{state: number, column: number, isOpen: boolean, isCopy: boolean, x: number, y: number}} Spot
 * @typedef {{from: Spot, to: Spot, rules: number[], y: number}} Edge
 */

/** No further column is opened where the drawing would have more edges. */
const MOST_EDGES = 26;
const MOST_LINES = 6;
const LINE = 14;
const LETTER = 6.6;
const STATE_WIDTH = 44;
const STATE_HEIGHT = 24;
const BEND = 30;

/**
 * @param {Data} data
 * @param {number} start
 */
function explore(data, start) {
  /** @type {(state: number, column: number, isCopy: boolean) => Spot} */
  const newSpot = (state, column, isCopy) => {
    const isOpen = isCopy || data.states[state].length === 0;
    return { state, column, isOpen, isCopy, x: 0, y: 0 };
  };
  const spots = [newSpot(start, 0, false)];
  /** @type {Edge[]} */
  const edges = [];
  for (let column = 0; column === spots[spots.length - 1].column; column++) {
    const sources = spots.filter(
      (spot) => spot.column === column && !spot.isOpen,
    );
    const leaving = sources.flatMap((from) => {
      const targets = Map.groupBy(
        pairs(data.states[from.state]),
        (pair) => pair[1],
      );
      return [...targets].map(([next, all]) => ({
        from,
        next,
        rules: all.map((pair) => pair[0]),
      }));
    });
    if (column > 0 && edges.length + leaving.length > MOST_EDGES) break;
    for (const { from, next, rules } of leaving) {
      const known = spots.findLast((spot) => spot.state === next);
      let to = next === from.state ? from : known;
      if (!to || (to !== from && to.column <= column)) {
        to = newSpot(next, column + 1, known !== undefined);
        spots.push(to);
      }
      from.isOpen = true;
      edges.push({ from, to, rules, y: 0 });
    }
  }
  return { spots, edges };
}

/**
 * @param {Data} data
 * @param {Edge} edge
 */
function labelLines(data, { rules }) {
  const names = rules.map((rule) => data.rules[rule].name);
  if (names.length <= MOST_LINES) return names;
  return [
    ...names.slice(0, MOST_LINES - 1),
    `${names.length - MOST_LINES + 1} more`,
  ];
}

/**
 * Stacks things as near to their `y` as their heights allow.
 * @template {{y: number}} T
 * @param {T[]} things
 * @param {(thing: T) => number} heightOf
 */
function stack(things, heightOf) {
  let bottom = -Infinity;
  let pushed = 0;
  for (const thing of things.toSorted((one, other) => one.y - other.y)) {
    const y = Math.max(thing.y, bottom + heightOf(thing) / 2);
    pushed += y - thing.y;
    thing.y = y;
    bottom = y + heightOf(thing) / 2;
  }
  for (const thing of things) thing.y -= pushed / things.length;
}

/**
 * Sets all coordinates, and gives the width of the labels after each column.
 * @param {Data} data
 * @param {Spot[]} spots
 * @param {Edge[]} edges
 */
function layOut(data, spots, edges) {
  const widths = [];
  let x = STATE_WIDTH / 2 + 2;
  for (const [column, members] of Map.groupBy(spots, (spot) => spot.column)) {
    for (const spot of members) {
      const into = edges.filter(
        ({ from, to }) => to === spot && from.column < column,
      );
      spot.x = x;
      spot.y = into.reduce((sum, edge) => sum + edge.y / into.length, 0);
    }
    stack(members, () => STATE_HEIGHT + 6);
    const leaving = edges.filter((edge) => edge.from.column === column);
    for (const edge of leaving) edge.y = edge.from.y;
    stack(leaving, (edge) => labelLines(data, edge).length * LINE + 12);
    const lines = leaving.flatMap((edge) => labelLines(data, edge));
    const width = Math.max(0, ...lines.map((line) => line.length * LETTER));
    widths.push(width);
    x += STATE_WIDTH + width + 2 * BEND + 8;
  }
  return widths;
}

/**
 * @param {Data} data
 * @param {Edge} edge
 * @param {number} width
 */
function drawEdge(data, edge, width) {
  const { from, to, rules } = edge;
  const lines = labelLines(data, edge);
  const start = from.x + STATE_WIDTH / 2;
  const left = start + BEND;
  const right = left + width;
  const y = edge.y + (lines.length * LINE) / 2;
  const isLoop = to === from;
  const end = to.x + (isLoop ? STATE_WIDTH / 2 : -STATE_WIDTH / 2);
  const onward = isLoop
    ? `c12 0 12 7 0 7H${left}C${left - BEND} ${y + 7} ${end + BEND} ${to.y + 18} ${end - 2} ${to.y + 8}`
    : `C${right + 20} ${y} ${end - 24} ${to.y} ${end} ${to.y}`;
  const d = `M${start} ${from.y}C${start + 18} ${from.y} ${left - 18} ${y} ${left} ${y}H${right}${onward}`;
  const label = lines.map((line, index) => {
    const at = {
      x: left + width / 2,
      y: y - (lines.length - index - 0.3) * LINE,
    };
    const text = svg("text", at, [line]);
    const { name, spells } = data.rules[rules[index]];
    if (line !== name) return text;
    return svg(
      "a",
      { href: address("rule", name), class: spells ? "spells" : "" },
      [text],
    );
  });
  return svg("g", { class: isLoop ? "edge loop" : "edge" }, [
    svg("title", {}, [rules.map((rule) => data.rules[rule].name).join("\n")]),
    svg("path", { d, "marker-end": "url(#arrow)" }),
    svg("g", { class: "label" }, label),
  ]);
}

/**
 * @param {Spot} spot
 * @param {(state: number) => void} choose
 */
function drawState({ state, column, isOpen, isCopy, x, y }, choose) {
  const kinds = {
    state: true,
    start: column === 0,
    closed: !isOpen,
    copy: isCopy,
  };
  const kind = Object.entries(kinds)
    .flatMap(([name, holds]) => (holds ? [name] : []))
    .join(" ");
  const corner = { x: x - STATE_WIDTH / 2, y: y - STATE_HEIGHT / 2 };
  const group = svg("g", { class: kind, tabindex: 0, role: "button" }, [
    svg("rect", {
      ...corner,
      width: STATE_WIDTH,
      height: STATE_HEIGHT,
      rx: 12,
    }),
    svg("text", { x, y }, [`q${state}`]),
  ]);
  group.addEventListener("click", () => choose(state));
  group.addEventListener("keydown", (event) => {
    if (event instanceof KeyboardEvent && event.key === "Enter") choose(state);
  });
  return group;
}

/**
 * @param {Data} data
 * @param {number} start
 * @param {(state: number) => void} choose
 */
function draw(data, start, choose) {
  const { spots, edges } = explore(data, start);
  const widths = layOut(data, spots, edges);
  const heights = [
    ...spots.map((spot) => spot.y),
    ...edges.flatMap((edge) => {
      const half = (labelLines(data, edge).length * LINE) / 2;
      return [edge.y - half, edge.y + half];
    }),
  ];
  const margin = STATE_HEIGHT / 2 + 4;
  const top = Math.min(...heights) - margin;
  const height = Math.max(...heights) + margin - top;
  const last = spots[spots.length - 1];
  const width = last.x + widths[last.column] + STATE_WIDTH + BEND;
  const size = {
    markerWidth: 8,
    markerHeight: 8,
    markerUnits: "userSpaceOnUse",
  };
  const arrow = { id: "arrow", refX: 8, refY: 4, orient: "auto", ...size };
  return svg("svg", { width, height, viewBox: `0 ${top} ${width} ${height}` }, [
    svg("marker", arrow, [svg("path", { d: "M0 0L8 4L0 8z" })]),
    ...edges.map((edge) => drawEdge(data, edge, widths[edge.from.column])),
    ...spots.map((spot) => drawState(spot, choose)),
  ]);
}

/**
 * A click on a state draws what follows it.
 * @param {Data} data
 * @param {number} start
 */
export function automaton(data, start) {
  const container = html("div");
  /** @param {number[]} trail The states that have been chosen so far. */
  const show = (trail) => {
    const state = trail[trail.length - 1];
    const choose = (/** @type {number} */ next) => {
      if (next !== state) show([...trail, next]);
    };
    const back = trail
      .slice(0, -1)
      .map((earlier, index) =>
        button("more", `← q${earlier}`, () => show(trail.slice(0, index + 1))),
      );
    container.replaceChildren(
      html("div", { class: "links" }, back),
      html("div", { class: "drawing" }, [draw(data, state, choose)]),
    );
  };
  show([start]);
  return container;
}
