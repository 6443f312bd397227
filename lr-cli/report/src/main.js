// Takes the embedded data and the address, shows the page that the address names.

import { address, decode } from "./data.js";
import { byId, counted, html } from "./dom.js";
import { classPage, entryPage, overviewPage, rulePage } from "./pages.js";
import { Sidebar } from "./sidebar.js";

/** @import { Data } from "./data.js" */

/**
 * @param {Data} data
 * @param {string} hash
 */
function pageAt(data, hash) {
  if (hash === "") return overviewPage(data);
  const entry = data.entries.find(
    ({ name }) => address("entry", name) === hash,
  );
  if (entry) return entryPage(data, entry);
  const rule = data.rules.findIndex(
    ({ name }) => address("rule", name) === hash,
  );
  if (rule >= 0) return rulePage(data, rule);
  const group = data.starts.findIndex(
    (_, index) => address("class", index + 1) === hash,
  );
  if (group >= 0) return classPage(data, group);
  return [html("p", {}, ["This lexicon has no such page."])];
}

/** @param {Data} data */
function start(data) {
  document.title = `${data.title}: lexicon report`;
  byId("title").textContent = data.title;
  byId("summary").textContent = [
    counted(data.entries.length, "entry", "entries"),
    counted(data.starts.length, "class", "classes"),
    counted(data.rules.length, "rule", "rules"),
    counted(data.states.length, "state", "states"),
    counted(data.typeCount, "type", "types"),
  ].join(" · ");
  const sidebar = new Sidebar(data);
  const show = () => {
    byId("page").replaceChildren(...pageAt(data, location.hash));
    byId("page").scrollTo(0, 0);
    sidebar.open(location.hash.slice(1).split("/")[0]);
  };
  addEventListener("hashchange", show);
  show();
}

try {
  start(await decode(byId("data").textContent ?? ""));
} catch (error) {
  byId("page").textContent = `The report cannot be shown: ${error}`;
  throw error;
}
