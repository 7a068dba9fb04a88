// The built library under node, and the native command beside it.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Graph, initSync } from "../dist/wasm/secdom.js";

initSync({ module: readFileSync(new URL("../dist/wasm/secdom_bg.wasm", import.meta.url)) });

export const open = (name, text, flags = []) => (text ? Graph.read(name, Buffer.from(text), flags) : Graph.family(name));

export function solve(graph, question = {}, hear = () => {}) {
  const asked = JSON.stringify({ problem: "secure", seconds: null, require: [], forbid: [], ...question });
  return JSON.parse(JSON.parse(graph.solve(asked, { hear })).report);
}

export const secdom = (words, input) => execFileSync("secdom", words, { input, encoding: "utf8", stdio: "pipe" });
