// The page: one graph, its guards, and what a click on a vertex does.

import { Board } from "./board.js";
import { button, download, element, input, say, showNotes } from "./elements.js";
import { Engine } from "./engine.js";
import { listen } from "./gestures.js";
import { named, offerSources } from "./sources.js";
import { conclusion, counted, sentence } from "./words.js";

/** @import { Description, Outcome, Question, Report, Source } from "./types.js" */

const [canvas, problem] = [element("picture", HTMLCanvasElement), element("problem", HTMLSelectElement)];
const board = new Board(canvas);
const WITHOUT_ATTACKS = ["domination", "connected", "total"];

/** The open graph, with the worker that lays it out and checks sets on it. */
let graph = /** @type {(Description & { source: Source, engine: Engine }) | null} */ (null);
let opening = /** @type {Engine | null} */ (null);
let solver = /** @type {Engine | null} */ (null);
/** The solver's latest, until the guards are changed by hand. */
let outcome = /** @type {Outcome | null} */ (null);
/** A vertex with two guards is here twice. */
let guards = /** @type {number[]} */ ([]);
const [required, forbidden] = [new Set(guards), new Set(guards)];

/** @returns {Question} */
function question() {
  const seconds = input("limit").valueAsNumber;
  return { problem: problem.value, seconds: seconds >= 0 ? seconds : null, require: [...required], forbid: [...forbidden] };
}

/** @returns {Report | null} */
const report = () => outcome && JSON.parse(outcome.report);

/**
 * Brings the picture and the buttons up to date.
 * @param {number[]} [culprits]
 * @param {[number, number]} [step]
 */
function refresh(culprits = [], step) {
  const counts = new Uint8Array(graph?.names.length ?? 0);
  for (const vertex of guards) counts[vertex]++;
  board.setMarks({ guards: counts, required, forbidden, culprits }, step);
  button("solve").disabled = button("svg").disabled = button("clear").disabled = !graph;
  [button("stop").disabled, button("json").disabled] = [!solver, !outcome];
  const { size = 0, lower_bound, cost, cost_lower_bound } = report() ?? {};
  Object.assign(element("gap", HTMLProgressElement), { max: (cost ?? size) || 1, value: cost_lower_bound ?? lower_bound ?? 0 });
  element("status", HTMLElement).ariaBusy = String(Boolean(solver));
}

/** @param {Outcome} latest */
function accept(latest) {
  [outcome, guards] = [latest, latest.guards];
  const shown = /** @type {Report} */ (report());
  say("status", conclusion(shown, Boolean(solver)));
  say("effort", `${shown.seconds.toFixed(2)} s`);
  showNotes([...(graph?.notes ?? []), ...latest.notes]);
  refresh();
}

function stop() {
  solver?.end();
  solver = null;
}

/** @param {unknown} error @param {string} [place] */
function fail(error, place) {
  stop();
  const cause = error instanceof Error ? error.message : String(error);
  say("error", place ? `${place}: ${cause}` : sentence(cause));
  if (outcome) return accept(outcome);
  say("status", "No result");
  refresh();
}

/** Forgets the solver's result. */
function reset() {
  stop();
  outcome = null;
  for (const id of ["error", "effort", "event"]) say(id, "");
}

async function solve() {
  if (!graph) return;
  reset();
  remember();
  guards = [];
  const [{ source }, asked, engine] = [graph, question(), new Engine(accept)];
  solver = engine;
  say("status", "Solving…");
  refresh();
  try {
    await engine.call("load", source);
    const last = await engine.call("solve", asked);
    stop();
    accept(last);
  } catch (error) {
    fail(error);
  }
}

/** Puts the graph and its options in the address, unless the graph is the user's own. */
function remember() {
  const address = new URLSearchParams();
  if (graph && !graph.source.flags) {
    const { names, source } = graph;
    address.set("graph", source.name);
    address.set("problem", problem.value);
    if (input("limit").value !== input("limit").defaultValue) address.set("limit", input("limit").value);
    for (const vertex of required) address.append("require", names[vertex]);
    for (const vertex of forbidden) address.append("forbid", names[vertex]);
  }
  history.replaceState(null, "", `?${address}`.replaceAll("%3A", ":").replaceAll("%2C", ","));
}

/**
 * @param {Promise<Source>} pending
 * @param {URLSearchParams} [address] May name vertices that are required or forbidden.
 */
async function open(pending, address) {
  reset();
  opening?.end();
  const engine = (opening = new Engine());
  [graph, guards] = [null, []];
  [required, forbidden].forEach((set) => set.clear());
  board.setShape({ names: [], edges: new Uint32Array(), points: new Float64Array(), isFamily: false });
  remember();
  say("status", "Reading…");
  say("title", "");
  showNotes([]);
  refresh();
  let place;
  try {
    const source = await pending;
    place = source.bytes && source.name;
    const { names, edges, notes } = await engine.call("load", source);
    for (const [key, set] of Object.entries({ require: required, forbid: forbidden })) {
      for (const name of address?.getAll(key) ?? []) {
        if (!names.includes(name)) throw new Error(`the address names ${name}, which is no vertex`);
        set.add(names.indexOf(name));
      }
    }
    // The site's own examples leave no doubt.
    graph = { names, edges, notes: source.flags ? notes : [], source, engine };
    say("title", `${source.name}: ${counted(names.length, "vertex", "vertices")}, ${counted(edges.length / 2, "edge")}`);
    showNotes(graph.notes);
    solve();
    board.setShape({ names, edges, points: await engine.call("positions"), isFamily: !source.bytes });
  } catch (error) {
    if (opening === engine) fail(error, place);
  }
}

/** Checks the guards as they stand. Resolves to nothing if they have changed meanwhile. */
async function judge() {
  const judged = guards;
  const verdict = await graph?.engine.call("judge", question(), judged);
  return judged === guards ? verdict : undefined;
}

/** @param {number[]} placed */
async function placeByHand(placed) {
  reset();
  guards = placed;
  refresh();
  const verdict = await judge();
  if (!verdict) return;
  say("status", `${counted(guards.length, "guard")} by hand: ${verdict.reason ? "not a solution" : "a solution"}`);
  say("event", verdict.reason ? sentence(verdict.reason) : "");
  refresh(verdict.culprits);
}

/**
 * @param {number} vertex
 * @param {Set<number>} set
 * @param {Set<number>} opposite
 */
function constrain(vertex, set, opposite) {
  opposite.delete(vertex);
  if (!set.delete(vertex)) set.add(vertex);
  solve();
}

/** What choosing a vertex does, by the mode. @type {Record<string, (vertex: number) => void>} */
const ACTIONS = {
  async attack(vertex) {
    const verdict = await judge();
    if (!verdict || !graph) return;
    const [guard, { names }] = [new Map(verdict.plan).get(vertex), graph];
    const moves = guard !== undefined && !WITHOUT_ATTACKS.includes(problem.value);
    if (verdict.reason) say("event", sentence(verdict.reason));
    else if (guard === undefined) say("event", `A guard already stands on ${names[vertex]}.`);
    else if (moves) say("event", `The guard at ${names[guard]} steps to ${names[vertex]}, and all is still watched.`);
    else say("event", `No guard moves in this problem. The guard at ${names[guard]} watches ${names[vertex]}.`);
    refresh(verdict.culprits, moves ? [guard, vertex] : undefined);
  },
  require: (vertex) => constrain(vertex, required, forbidden),
  forbid: (vertex) => constrain(vertex, forbidden, required),
  place(vertex) {
    const others = guards.filter((guard) => guard !== vertex);
    const isFull = guards.length - others.length >= (problem.value === "weak-roman" ? 2 : 1);
    placeByHand(isFull ? others : [...guards, vertex]);
  },
};

/** @param {number} vertex */
function choose(vertex) {
  board.point(vertex);
  ACTIONS[String(new FormData(element("tools", HTMLFormElement)).get("mode"))](vertex);
}

/** @param {number} vertex */
function visit(vertex) {
  board.point(vertex);
  const held = guards.filter((guard) => guard === vertex).length;
  const rule = required.has(vertex) ? ", required" : forbidden.has(vertex) ? ", forbidden" : "";
  say("event", `Vertex ${graph?.names[vertex]}: ${held ? counted(held, "guard") : "no guard"}${rule}`);
}

const fileName = () => `${graph?.source.name}-${problem.value}`.replace(/[^\p{L}\p{N}._-]+/gu, "-");

listen(canvas, board, { choose, visit });
offerSources(open);
problem.onchange = input("limit").onchange = button("solve").onclick = solve;
button("stop").onclick = () => {
  stop();
  if (outcome) accept(outcome);
  else say("status", "Stopped before any set was found");
  refresh();
  button("solve").focus();
};
button("clear").onclick = () => {
  [required, forbidden].forEach((set) => set.clear());
  remember();
  placeByHand([]);
};
element("tools", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  const name = input("vertex").value;
  const vertex = graph?.names.indexOf(name) ?? -1;
  if (vertex < 0) say("event", `There is no vertex named ${name}`);
  else choose(vertex);
};
button("zoom-in").onclick = () => board.move(1.5);
button("zoom-out").onclick = () => board.move(1 / 1.5);
button("fit").onclick = () => board.fit();
button("json").onclick = () => download(`${fileName()}.json`, "application/json", outcome?.report ?? "");
button("svg").onclick = async () => {
  const picture = await graph?.engine.call("svg", question(), guards, report()?.status ?? "").catch(fail);
  if (picture) download(`${fileName()}.svg`, "image/svg+xml", picture);
};

const address = new URLSearchParams(location.search);
problem.value = address.get("problem") ?? "secure";
input("limit").value = address.get("limit") ?? input("limit").defaultValue;
if (problem.value) open(named(address.get("graph") ?? "grid:9"), address);
else {
  fail(`the address names the problem ${address.get("problem")}, and there is none of that name`);
  problem.value = "secure";
}
