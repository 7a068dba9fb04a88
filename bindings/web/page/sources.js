// Where the graph and its costs come from. The fields are the only record of that, and hold one
// graph and one table at a time, so what is read is what the user sees.

import { button, element, input } from "./elements.js";
import { FileFields } from "./fields.js";
import { Shelf } from "./shelf.js";

/** @import { Belonging } from "./shelf.js" */
/** @import { Part, Source, Upload } from "./types.js" */

const [picker, family] = [element("example", HTMLSelectElement), input("graph")];
const [graph, costs] = [new FileFields("", "pasted text"), new FileFields("cost-", "pasted table")];
const shelf = new Shelf();

/** @param {FileFields} fields @returns {Belonging} */
const optionsOf = ({ options }) => ({
  describe: () => options.value.trim(),
  remove() {
    const { value } = options;
    options.value = "";
    return () => (options.value = value);
  },
});
const [graphOptions, tableOptions] = [optionsOf(graph), optionsOf(costs)];
/** @type {Belonging} */
const table = {
  describe: () => (costs.isEmpty ? "" : `the costs in ${costs.file?.name ?? "the pasted table"}`),
  remove() {
    const content = costs.file ?? costs.box.value;
    costs.hold();
    return () => costs.hold(content);
  },
};

/** Shows a family or an example as the graph, or none. @param {string} name */
export function showNamed(name) {
  family.value = picker.value = name;
}

/** Brings into sight the box where a reader's advice is to be typed. @param {Part} part */
export function unfoldOptions(part) {
  (part === "graph" ? graph : costs).options.closest("details")?.setAttribute("open", "");
}

/** @returns {Promise<Source>} */
export async function readGraph() {
  if (!graph.isEmpty) {
    shelf.markUsed(graphOptions);
    return graph.read();
  }
  const name = family.value.trim();
  if (!name) throw new Error("there is no graph yet: choose an example, a family or a file, or paste one");
  if (graphOptions.describe()) {
    throw new Error(`options for reading do not apply to ${name}: give your file or text, or remove ${graphOptions.describe()}`);
  }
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
    return costs.read();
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
    if (isNew) shelf.setAside(graphOptions, table, tableOptions);
    changed("graph");
  };
  /** @param {boolean} isNew */
  const changeTable = (isNew) => {
    shelf.forget(table);
    if (isNew) shelf.setAside(tableOptions);
    changed("costs");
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
  graph.options.oninput = () => {
    shelf.forget(graphOptions);
    changed("graph");
  };
  costs.options.oninput = () => {
    shelf.forget(tableOptions);
    changed("costs");
  };
  graph.options.onchange = costs.options.onchange = button("read").onclick = button("read-costs").onclick = () => submit();
  button("drop-costs").onclick = () => {
    costs.options.value = "";
    takeTable();
  };
  button("put-back").onclick = () => {
    changed(shelf.putBack().includes(graphOptions) ? "graph" : "costs");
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
    if (event.target instanceof Element && event.target.closest("#costs")) takeTable(file);
    else takeGraph(file);
  };
}
