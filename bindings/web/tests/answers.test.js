// WebAssembly gives the native build's answers.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { open, secdom, solve } from "./library.js";

const PROBLEMS = ["secure", "secure-connected", "domination", "connected", "weak-roman", "total", "secure-total"];
const answer = ({ status, size, lower_bound }) => [status, size, lower_bound];

test("the paper's 66 values", () => {
  const table = readFileSync(new URL("../../../instances/values/table1.tsv", import.meta.url), "utf8");
  const [header, ...rows] = table.trim().split("\n").map((line) => line.split("\t"));
  const known = rows.map((row) => [row[0], Number(row[header.indexOf("size")])]).filter(([, size]) => size);
  assert.equal(known.length, 66);
  for (const [name, size] of known) assert.deepEqual(answer(solve(open(name))), ["optimal", size, size], name);
});

test("seeded random graphs in every problem", () => {
  let state = 16;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  for (let round = 0; round < 40; round++) {
    const n = 5 + below(36);
    const edges = Array.from({ length: n - 1 }, (_, v) => `${v + 2} ${1 + below(v + 1)}`);
    for (let extra = below(2 * n); extra > 0; extra--) edges.push(`${1 + below(n)} ${1 + below(n)}`);
    const [text, forbid] = [`p ds ${n} ${edges.length}\n${edges.join("\n")}\n`, round % 2 ? [below(n)] : []];
    for (const problem of PROBLEMS) {
      const constraint = forbid.flatMap((vertex) => ["--forbid", String(vertex + 1)]);
      const native = JSON.parse(secdom(["solve", "-", "--problem", problem, "--format", "json", ...constraint], text));
      assert.deepEqual(answer(solve(open("random.gr", text), { problem, forbid })), answer(native), text);
    }
  }
});

test("a radius and a budget in every problem", () => {
  const text = `from,to,km\n${Array.from({ length: 30 }, (_, at) => `${1 + (at % 14)},${1 + ((at * at + 3) % 15)},${(at % 7) + 0.5}\n`).join("")}`;
  const graph = open("roads.csv", text, ["--length", "km"]);
  for (const problem of PROBLEMS) {
    for (const [key, value, field] of [["radius", "7", "size"], ["budget", "4", "radius"]]) {
      const native = JSON.parse(secdom(["solve", "-", "--problem", problem, "--format", "json", "--length", "km", `--${key}`, value], text));
      const report = solve(graph, { problem, [key]: value });
      assert.deepEqual([report.status, report[field]], [native.status, native[field]], `${problem} ${key}`);
    }
  }
});

test("a search for a radius tells of each narrower interval, and keeps an earlier one's", () => {
  const [graph, heard] = [open("grid:12"), []];
  const best = solve(graph, { problem: "domination", budget: "4" }, (outcome) => heard.push(JSON.parse(JSON.parse(outcome).report)));
  assert.ok(heard.length > 0);
  for (const it of heard) assert.ok(it.size <= 4 && it.radius_lower_bound <= best.radius && best.radius <= it.radius);
  const [starts, interval] = [[best.guards.map((name) => name - 1)], [best.radius, best.radius]];
  const resumed = solve(graph, { problem: "domination", budget: "4", seconds: 0, starts, interval });
  assert.deepEqual([resumed.status, resumed.radius], ["optimal", best.radius]);
});

test("degrees are drawn north up, in true proportions", () => {
  const [x, y, eastX, , , northY] = open("masts.csv", "name,lon,lat\na,10,60\nb,10.02,60\nc,10,60.01\n", ["--points", ""]).positions();
  assert.ok(Math.abs((eastX - x) / (y - northY) - 1) < 0.01);
});

test("a time limit ends the run, after interim sets that pass the checker", () => {
  const heard = [];
  const report = solve(open("grid:30"), { seconds: 0.5 }, (outcome) => heard.push(JSON.parse(outcome).report));
  assert.deepEqual([report.status, report.stopped], ["feasible", "time-limit"]);
  assert.ok(heard.length > 1);
  assert.match(secdom(["verify", "grid:30", "--solution", "-"], heard.at(-1)), /valid/);
});

test("more vertices than 32 bits can square", () => {
  assert.deepEqual(answer(solve(open("cycle:70000"), { problem: "secure-connected" })), ["optimal", 69999, 69999]);
  assert.equal(solve(open("path:70000")).size, 30000);
});

test("a run takes the best start that is a solution, and keeps the greater bound", () => {
  const graph = open("grid:9");
  const best = solve(graph).guards.map((name) => name - 1);
  const starts = [[0], [...Array(81).keys()], best];
  assert.deepEqual(answer(solve(graph, { seconds: 0, starts, bound: 27 })), ["feasible", 28, 27]);
  assert.deepEqual(answer(solve(graph, { seconds: 0, starts, bound: 28 })), ["optimal", 28, 28]);
  assert.throws(() => solve(graph, { seconds: 0, starts, bound: 29 }), /above a solution/);
  graph.readCosts("costs", Buffer.from(Array.from({ length: 81 }, (_, v) => `${v + 1},0.5\n`).join("")), []);
  const { status, cost, cost_lower_bound } = solve(graph, { seconds: 0, starts, bound: 135 });
  assert.deepEqual([status, cost, cost_lower_bound], ["feasible", 14, 13.5]);
});

test("the site is at most 1.5 MiB gzipped", () => {
  const bytes = execSync("find . -type f -exec gzip -c {} + | wc -c", { cwd: new URL("../dist", import.meta.url) });
  assert.ok(Number(bytes) <= 1.5 * 2 ** 20, String(bytes));
});
