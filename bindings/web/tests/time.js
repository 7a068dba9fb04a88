// For the benchmark: `node time.js GRAPH SECONDS` solves for that long, and prints the JSON reports of
// the first solve and the last.

import { existsSync, readFileSync } from "node:fs";
import { open, solve } from "./library.js";

const [name, seconds] = process.argv.slice(2);
const graph = open(name, existsSync(name) && readFileSync(name));
console.log(JSON.stringify(solve(graph)));
while (performance.now() < 1000 * Number(seconds)) solve(graph);
console.log(JSON.stringify(solve(graph)));
