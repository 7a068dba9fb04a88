// Where the graph, its sites and its costs come from. The fields are the only record of that, and
// hold one of each at a time, so what is read is what the user sees.

import { button, element, input } from "./elements.js";
import { FileFields } from "./fields.js";
import { measureFlags, measures, offerReach, reaches } from "./reach.js";
import { heldIn, Shelf, typedIn } from "./shelf.js";

/** @import { Part, Source, Upload } from "./types.js" */

const [picker, family] = [element("example", HTMLSelectElement), input("graph")];
const [graph, costs] = [new FileFields("", "pasted text"), new FileFields("cost-", "pasted table")];
const sites = new FileFields("site-", "pasted list");
const [graphFlags, tableFlags] = [input("flags"), input("cost-flags")];
const shelf = new Shelf();
const [graphOptions, tableOptions] = [typedIn(graphFlags), typedIn(tableFlags)];
const [table, list] = [heldIn(costs, "the costs in "), heldIn(sites, "the sites in ")];

/** Ties the radius or the budget to the present graph. */
export const markReachUsed = () => shelf.markUsed(...reaches);

/** Shows a family or an example as the graph, or none. @param {string} name */
export function showNamed(name) {
  family.value = picker.value = name;
}

/** Brings into sight the box where a reader's advice is to be typed. @param {Part} part */
export function unfoldOptions(part) {
  (part === "graph" ? graphFlags : tableFlags).closest("details")?.setAttribute("open", "");
}

/** @returns {Promise<Source>} */
export async function readGraph() {
  const source = graph.isEmpty ? await readNamed() : await readOwn();
  shelf.markUsed(list);
  return sites.isEmpty ? source : { ...source, sites: await sites.read() };
}

async function readOwn() {
  shelf.markUsed(graphOptions, ...measures);
  const upload = await graph.read(graphFlags.value);
  return { ...upload, flags: [...upload.flags, ...measureFlags()] };
}

async function readNamed() {
  const name = family.value.trim();
  if (!name) throw new Error("there is no graph yet: choose an example, a family or a file, or paste one");
  if (graphOptions.describe()) {
    throw new Error(`options for reading do not apply to ${name}: give your file or text, or remove ${graphOptions.describe()}`);
  }
  if (measureFlags().length) throw new Error(`there are no lengths or points in ${name}: give your file or text, or do without them`);
  if (!picker.value || name.includes(":")) return { name };
  const response = await fetch(new URL(`examples/${name}.txt`, import.meta.url));
  if (!response.ok) throw new Error(`the example ${name} is missing from this site`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

/** @returns {Promise<Upload | null>} */
export async function readTable() {
  shelf.markUsed(table);
  if (!costs.isEmpty) {
    shelf.markUsed(tableOptions);
    return costs.read(tableFlags.value);
  }
  if (!tableOptions.describe()) return null;
  throw new Error(`there is no table of costs: give one, or remove ${tableOptions.describe()}`);
}

/**
 * @param {(part: Part) => void} changed Hears at once of each change to the fields.
 * @param {() => void} submit Hears when a change is complete.
 */
export function offerSources(changed, submit) {
  /** @param {boolean} isNew */
  const changeGraph = (isNew) => {
    if (isNew) shelf.setAside(graphOptions, ...measures, ...reaches, list, table, tableOptions);
    changed("graph");
  };
  /** @param {boolean} isNew */
  const changeTable = (isNew) => {
    shelf.forget(table);
    if (isNew) shelf.setAside(tableOptions);
    changed("costs");
  };
  const changeSites = () => {
    shelf.forget(list);
    changed("sites");
  };
  /** @param {File | undefined} file */
  const takeGraph = (file) => {
    showNamed("");
    graph.hold(file);
    changeGraph(true);
    submit();
  };
  /** @param {File} [file] */
  const takeTable = (file) => {
    costs.hold(file);
    changeTable(true);
    submit();
  };
  /** @param {File} [file] */
  const takeSites = (file) => {
    sites.hold(file);
    changeSites();
    submit();
  };

  picker.onchange = () => {
    showNamed(picker.value);
    graph.hold();
    changeGraph(true);
    submit();
  };
  family.oninput = () => {
    picker.value = family.value.trim();
    graph.hold();
    changeGraph(true);
  };
  family.onchange = () => family.value.trim() && submit();
  graph.listen({
    chosen: takeGraph,
    typed(isNew) {
      showNamed("");
      changeGraph(isNew);
    },
  });
  costs.listen({ chosen: takeTable, typed: changeTable });
  sites.listen({ chosen: takeSites, typed: changeSites });
  offerReach(shelf, changed, submit);
  graphFlags.oninput = () => {
    shelf.forget(graphOptions);
    changed("graph");
  };
  tableFlags.oninput = () => {
    shelf.forget(tableOptions);
    changed("costs");
  };
  graphFlags.onchange = tableFlags.onchange = () => submit();
  for (const id of ["read", "read-sites", "read-costs"]) button(id).onclick = () => submit();
  button("drop-sites").onclick = () => takeSites();
  button("drop-costs").onclick = () => {
    tableFlags.value = "";
    takeTable();
  };
  button("put-back").onclick = () => {
    const back = shelf.putBack();
    if ([graphOptions, ...measures].some((it) => back.includes(it))) changed("graph");
    else changed(back.includes(list) ? "sites" : "costs");
    submit();
    button("solve").focus();
  };
  document.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    const section = event.target instanceof Element && event.target.closest("section")?.id;
    if (section === "costs") takeTable(file);
    else if (section === "sites") takeSites(file);
    else takeGraph(file);
  };
}
