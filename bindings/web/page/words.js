// What the page says of results.

/** @import { Answer, Description, Question, Report, Source, Upload } from "./types.js" */

/** @type {Record<string, string | undefined>} */
const STOPS = { cancelled: "stopped", "time-limit": "out of time", "memory-limit": "out of memory" };

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** @param {string} text */
export const sentence = (text) => text[0].toUpperCase() + text.slice(1);

/**
 * @param {number} size
 * @param {number | string | null} cost
 */
export const priced = (size, cost) => counted(size, "guard") + (cost === null ? "" : ` at a cost of ${cost}`);

/** @param {number | string | undefined} radius */
export const within = (radius = "") => (radius === "" ? "" : ` within ${radius}`);

/** @param {Source} source */
function origin({ name, flags = [] }) {
  return flags.length ? `${name} (${flags.filter(Boolean).join(" ")})` : name;
}

/**
 * All that a result depends on beside the problem, since some of the fields may be out of sight.
 * @param {Description & { source: Source }} graph
 * @param {Upload | null | undefined} table
 * @param {Question} question
 */
export function heading({ source, names, edges, sites, countsSteps }, table, { radius, budget, require, forbid }) {
  const parts = [
    `${origin(source)}: ${counted(names.length, "vertex", "vertices")}, ${counted(edges.length / 2, "edge")}`,
    radius && `radius ${radius}`,
    budget && `budget ${budget}`,
    (radius || budget) && countsSteps && "distance counts edges",
    sites && `${counted(sites.length, "site")} from ${source.sites?.name}`,
    table && `costs from ${origin(table)}`,
    require.length && `${require.length} required`,
    forbid.length && `${forbid.length} forbidden`,
  ];
  return parts.filter(Boolean).join("; ");
}

/**
 * @param {Answer} answer
 * @param {number} vertex
 * @param {string[]} names
 * @param {boolean} guardsMove
 */
export function answerToAttack({ reason, guard, distance }, vertex, names, guardsMove) {
  if (reason) return sentence(reason);
  if (guard === null) return `A guard already stands on ${names[vertex]}.`;
  const target = names[vertex] + (distance === null ? "" : `, at a distance of ${Number(distance.toPrecision(6))}`);
  if (guardsMove) return `The guard at ${names[guard]} steps to ${target}, and all is still watched.`;
  return `No guard moves in this problem. The guard at ${names[guard]} watches ${target}.`;
}

/**
 * @param {Report} report
 * @param {boolean} isRunning
 */
export function conclusion(report, isRunning) {
  if (report.status === "infeasible") return `No solution: ${report.reason}`;
  const set = priced(report.size, report.cost ?? null) + within(report.radius);
  const hasBudget = report.radius_lower_bound !== undefined;
  if (report.status === "optimal") return `${set}, proved ${hasBudget ? "the least radius" : "optimal"}`;
  let bound = `at least ${report.lower_bound} are needed`;
  if (hasBudget) bound = `no radius below ${report.radius_lower_bound} suffices`;
  else if (report.cost !== undefined) bound = `no set costs less than ${report.cost_lower_bound}`;
  if (isRunning) return `Solving: ${set} so far; ${bound}`;
  return `${set}, not proved (${STOPS[report.stopped ?? ""] ?? "too large"}); ${bound}`;
}
