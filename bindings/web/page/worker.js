// Runs the library off the page's thread. The first message is the compiled module.

import { Graph, initSync } from "./wasm/secdom.js";

/** @type {Graph} */
let graph;

/** @type {import("./types.js").Calls} */
const calls = {
  load({ name, bytes, flags, sites }) {
    graph = bytes ? Graph.read(name, bytes, flags ?? [], sites?.bytes) : Graph.family(name, sites?.bytes);
    return { ...JSON.parse(graph.describe()), edges: graph.edges() };
  },
  price(table) {
    if (table) return graph.readCosts(table.name, table.bytes, table.flags);
    graph.dropCosts();
    return [];
  },
  positions: () => graph.positions(),
  solve(question) {
    const listener = { hear: (/** @type {string} */ it) => postMessage({ interim: JSON.parse(it) }) };
    return JSON.parse(graph.solve(JSON.stringify(question), listener));
  },
  judge: (question, guards) => JSON.parse(graph.judge(JSON.stringify(question), Uint32Array.from(guards))),
  attack: (question, guards, vertex) => JSON.parse(graph.attack(JSON.stringify(question), Uint32Array.from(guards), vertex)),
  write: (format, question, guards, status) => graph.write(format, JSON.stringify(question), Uint32Array.from(guards), status),
};

onmessage = ({ data }) => {
  try {
    if (data.module) initSync({ module: data.module });
    else postMessage({ result: Reflect.apply(Reflect.get(calls, data.name), calls, data.values) });
  } catch (error) {
    // WebAssembly traps when its memory cannot grow.
    const cause = error instanceof Error ? error.message : String(error);
    const isTrap = error instanceof WebAssembly.RuntimeError;
    postMessage({ error: isTrap ? `the solver failed, probably for lack of memory (${cause})` : cause });
  }
};
