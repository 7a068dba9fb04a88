// The page: one graph, its guards, and what a click on a vertex does.

import { clearAddress, namedVertices, writeAddress } from "./address.js";
import { Board } from "./board.js";
import { button, download, element, input, say, showNotes } from "./elements.js";
import { Engine } from "./engine.js";
import { listen } from "./gestures.js";
import { showMap } from "./map.js";
import { askedReach } from "./reach.js";
import { markReachUsed, offerSources, showNamed } from "./sources.js";
import { ReadFailure, Subject } from "./subject.js";
import { answerToAttack, conclusion, counted, heading, priced, sentence, within } from "./words.js";

/** @import { Outcome, Part, Question, Report } from "./types.js" */

const [canvas, problem] = [element("picture", HTMLCanvasElement), element("problem", HTMLSelectElement)];
const [board, subject] = [new Board(canvas), new Subject()];
const WITHOUT_ATTACKS = ["domination", "connected", "total"];
const CHANGES = { graph: "The graph has", sites: "The sites have", costs: "The costs have", reach: "The reach has" };
const FILE_TYPES = { svg: "image/svg+xml", geojson: "application/geo+json", csv: "text/csv" };

let solver = /** @type {Engine | null} */ (null);
/** The solver's latest on this graph and these costs, and the rest of what it was asked. */
let best = /** @type {{ key: string, outcome: Outcome } | null} */ (null);
/** The same, while its guards are the ones shown. */
let outcome = /** @type {Outcome | null} */ (null);
/** A vertex with two guards is here twice. */
let guards = /** @type {number[]} */ ([]);
const [required, forbidden] = [new Set(guards), new Set(guards)];

/** @returns {Question} */
function question() {
  const seconds = input("limit").valueAsNumber;
  return { problem: problem.value, seconds: seconds >= 0 ? seconds : null, require: [...required], forbid: [...forbidden], ...askedReach() };
}

/** With a budget, any guards are judged at the radius that it has given. @returns {Question} */
function questionSoFar() {
  const { radius, radius_lower_bound: bound } = JSON.parse(best?.outcome.report ?? "{}");
  return { ...question(), interval: bound === undefined ? undefined : [bound, radius] };
}

/** @returns {Report | null} */
const report = () => outcome && JSON.parse(outcome.report);

/** The guards that are shown, as a file. @param {string} format */
const written = async (format) => subject.graph?.engine.call("write", format, questionSoFar(), guards, report()?.status ?? "").catch(complain);

/**
 * Brings the picture and the buttons up to date.
 * @param {number[]} [culprits]
 * @param {[number, number]} [step]
 */
function refresh(culprits = [], step) {
  const [{ graph, costs }, asked] = [subject, question()];
  say("title", graph ? heading(graph, costs?.table, asked) : "");
  const counts = new Uint8Array(graph?.names.length ?? 0);
  for (const vertex of guards) counts[vertex]++;
  board.setMarks({ guards: counts, required, forbidden, culprits }, step);
  button("svg").disabled = button("clear").disabled = !graph;
  [button("stop").disabled, button("json").disabled] = [!solver, !outcome];
  button("csv").disabled = !guards.length;
  button("geojson").disabled = !guards.length || !graph?.hasCoordinates;
  const hasMap = Boolean(graph && (asked.radius || asked.budget || graph.hasCoordinates));
  showMap(hasMap, !solver && guards.length ? outcome : null, () => written("svg"));
  element("no-site", HTMLElement).hidden = !graph?.sites;
  const { size = 0, lower_bound, cost, cost_lower_bound, radius, radius_lower_bound } = report() ?? {};
  const [value, max] = asked.budget ? [radius_lower_bound, radius] : [cost_lower_bound ?? lower_bound, cost ?? size];
  Object.assign(element("gap", HTMLProgressElement), { max: max || 1, value: max === 0 && guards.length ? 1 : (value ?? 0) });
  element("status", HTMLElement).ariaBusy = String(Boolean(solver));
}

/** @param {Outcome} latest */
function accept(latest) {
  if (String(guards) !== String(latest.guards)) say("event", "");
  [outcome, guards] = [latest, latest.guards];
  const shown = /** @type {Report} */ (report());
  say("status", conclusion(shown, Boolean(solver)));
  say("effort", `${shown.seconds.toFixed(2)} s`);
  showNotes([...subject.notes, ...latest.notes]);
  refresh();
}

function stop() {
  solver?.end();
  solver = null;
}

/** @param {unknown} error */
function complain(error) {
  const cause = error instanceof Error ? error.message : String(error);
  say("error", error instanceof ReadFailure ? cause : sentence(cause));
}

/** @param {unknown} error */
function fail(error) {
  stop();
  complain(error);
  if (outcome) return accept(outcome);
  say("status", "No result");
  refresh();
}

/** Takes the solver's result off the page, and shows other guards. @param {number[]} placed */
function reset(placed = []) {
  stop();
  [outcome, guards] = [null, placed];
  for (const id of ["error", "effort", "event"]) say(id, "");
  showNotes(subject.notes);
}

/** Puts the question in the address, unless the graph, the sites or the costs are the user's own. */
function remember() {
  if (subject.graph && subject.isPublic) writeAddress(subject.graph.source.name, subject.graph.names, question());
  else clearAddress();
}

/** No result outlives the input that it is for. @param {Part} part */
function withdraw(part) {
  subject.forget(part);
  best = null;
  if (part === "graph") [required, forbidden].forEach((set) => set.clear());
  if (!subject.graph) board.setShape({ names: [], edges: new Uint32Array(), points: new Float64Array(), isFamily: false });
  reset();
  if (location.search) clearAddress();
  say("status", `${CHANGES[part]} changed: press Solve`);
  refresh();
}

/**
 * Answers what the fields now ask.
 * @param {URLSearchParams} [address] May name vertices that are required or forbidden.
 */
async function submit(address) {
  if (subject.isReading) return;
  if (subject.costs) return solve();
  reset();
  say("status", "Reading…");
  refresh();
  try {
    await subject.read();
    if (address) constrainAs(address);
    solve();
  } catch (error) {
    showNotes(subject.notes);
    fail(error);
  }
  const { graph } = subject;
  if (!graph || board.shape.names === graph.names) return;
  const points = await graph.engine.call("positions").catch(fail);
  const sites = graph.sites ? new Set(graph.sites) : undefined;
  if (points) board.setShape({ names: graph.names, edges: graph.edges, points, isFamily: !graph.source.bytes, sites });
}

/** @param {URLSearchParams} address */
function constrainAs(address) {
  const names = subject.graph?.names ?? [];
  const [require, forbid] = [namedVertices(address, "require", names), namedVertices(address, "forbid", names)];
  require.forEach((vertex) => required.add(vertex));
  forbid.forEach((vertex) => forbidden.add(vertex));
}

/** The same question as before goes on from the best set and the proved bound. */
async function solve() {
  const [{ graph, costs }, asked, shownGuards] = [subject, question(), guards];
  if (!graph || !costs) return;
  const key = JSON.stringify({ ...asked, seconds: null });
  if (best?.key !== key) best = null;
  const known = best?.outcome;
  const isSettled = (/** @type {Outcome} */ it) => JSON.parse(it.report).status !== "feasible";
  reset();
  remember();
  markReachUsed();
  if (known && isSettled(known)) return accept(known);
  /** @param {Outcome} latest @param {boolean} isLast */
  const hear = (latest, isLast) => {
    if (isLast) stop();
    best = { key, outcome: latest };
    accept(latest);
  };
  // The run does not know the earlier bound, so it would go on after its set has met that.
  const engine = (solver = new Engine((latest) => hear(latest, Boolean(known) && isSettled(latest))));
  say("status", "Solving…");
  if (known) accept(known);
  else refresh();
  try {
    await engine.call("load", graph.source);
    await engine.call("price", costs.table);
    const resumed = known && { starts: [known.guards, shownGuards], bound: known.bound, interval: questionSoFar().interval };
    hear(await engine.call("solve", { ...asked, ...resumed }), true);
  } catch (error) {
    fail(error);
  }
}

/** @param {number[]} placed */
async function placeByHand(placed) {
  if (subject.isReading) return;
  reset(placed);
  say("status", `${counted(placed.length, "guard")} by hand`);
  refresh();
  const asked = questionSoFar();
  const verdict = await subject.graph?.engine.call("judge", asked, placed).catch(complain);
  if (!verdict || placed !== guards) return;
  const set = priced(placed.length, verdict.cost) + within(asked.interval?.[1] ?? asked.radius);
  const excess = asked.budget && Number(verdict.cost ?? placed.length) > Number(asked.budget) ? ", and over the budget" : "";
  say("status", `${set} by hand: ${verdict.reason ? "not a solution" : "a solution"}${excess}`);
  say("event", verdict.reason ? sentence(verdict.reason) : "");
  refresh(verdict.culprits);
}

/** @param {number} vertex */
async function attack(vertex) {
  const [{ graph }, attacked] = [subject, guards];
  const answer = await graph?.engine.call("attack", questionSoFar(), attacked, vertex).catch(complain);
  if (!graph || !answer || attacked !== guards) return;
  const guardsMove = !WITHOUT_ATTACKS.includes(problem.value);
  say("event", answerToAttack(answer, vertex, graph.names, guardsMove));
  refresh(answer.culprits, guardsMove && answer.guard !== null ? [answer.guard, vertex] : undefined);
}

/**
 * @param {number} vertex
 * @param {Set<number>} set
 * @param {Set<number>} opposite
 */
function constrain(vertex, set, opposite) {
  opposite.delete(vertex);
  if (!set.delete(vertex)) set.add(vertex);
  submit();
}

/** What choosing a vertex does, by the mode. @type {Record<string, (vertex: number) => void>} */
const ACTIONS = {
  attack,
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
  say("event", `Vertex ${subject.graph?.names[vertex]}: ${held ? counted(held, "guard") : "no guard"}${rule}`);
}

const fileName = () => `${subject.graph?.source.name}-${problem.value}`.replace(/[^\p{L}\p{N}._-]+/gu, "-");

listen(canvas, board, { choose, visit });
offerSources(withdraw, submit);
problem.onchange = input("limit").onchange = button("solve").onclick = () => submit();
button("solve").disabled = false;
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
  const vertex = subject.graph?.names.indexOf(name) ?? -1;
  if (vertex < 0) say("event", `There is no vertex named ${name}`);
  else choose(vertex);
};
button("zoom-in").onclick = () => board.move(1.5);
button("zoom-out").onclick = () => board.move(1 / 1.5);
button("fit").onclick = () => board.fit();
button("json").onclick = () => download(`${fileName()}.json`, "application/json", outcome?.report ?? "");
for (const [format, type] of Object.entries(FILE_TYPES)) {
  button(format).onclick = async () => {
    const content = await written(format);
    if (content) download(`${fileName()}.${format}`, type, content);
  };
}

const address = new URLSearchParams(location.search);
problem.value = address.get("problem") ?? "secure";
for (const id of ["limit", "radius", "budget"]) input(id).value = address.get(id) ?? input(id).defaultValue;
if (problem.value) {
  showNamed(address.get("graph") ?? "grid:9");
  submit(address);
} else {
  fail(`the address names the problem ${address.get("problem")}, and there is none of that name`);
  problem.value = "secure";
}
